import { InvalidArgumentError } from 'commander'
import type { LintRuleLevel } from '../rules/rule.js'

export interface RuleSetting {
  name: string
  level: LintRuleLevel
}

export function collect(value: string, earlier: readonly string[] = []): string[] {
  return [...earlier, value]
}

export function collectRuleSetting(
  text: string,
  earlier: readonly RuleSetting[] = [],
): RuleSetting[] {
  const colon = text.lastIndexOf(':')
  const name = text.slice(0, Math.max(0, colon)).trim()
  const level = text.slice(colon + 1).trim()
  if (name && (level === 'off' || level === 'warn' || level === 'error'))
    return [...earlier, { name, level }]
  throw new InvalidArgumentError(
    'Give NAME:LEVEL with the level off, warn or error. To run one rule alone, use --rules NAME.',
  )
}

export function createIntegerParser(least: number): (text: string) => number {
  return (text) => {
    const value = /^-?\d+$/.test(text) ? Number(text) : NaN
    if (Number.isSafeInteger(value) && value >= least) return value
    throw new InvalidArgumentError(`Give a whole number, ${least} or more.`)
  }
}

export function createNumberParser(most: number, remedy: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text)
    if (Number.isFinite(value) && value >= 0 && value <= most) return value
    throw new InvalidArgumentError(remedy)
  }
}

export function parseShard(text: string): { index: number; count: number } {
  const [index = 0, count = 0] = /^\d+\/\d+$/.test(text) ? text.split('/').map(Number) : []
  if (index >= 1 && index <= count) return { index, count }
  throw new InvalidArgumentError('Give I/N with I from 1 to N, such as 1/4.')
}
