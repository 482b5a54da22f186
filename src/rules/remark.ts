import type { Rule } from './rule.js'

/** Something amiss in a rule whose fields all have the right type. */
export interface Remark {
  /** An `unsupported` pattern is dropped, with a warning. */
  kind: 'error' | 'unsupported' | 'warning'
  /** The key concerned. */
  key: keyof Rule
  /** Within the pattern, from 1. */
  line?: number
  message: string
}
