import { globMatcher } from '../sources/globs.js'
import { languageNamed, languageOf } from '../languages/names.js'
import type { Rule } from './rule.js'

interface Selection {
  include?: readonly string[] | undefined
  exclude?: readonly string[] | undefined
}

/** An empty `include` is no restriction. */
export function selects({ include = [], exclude = [] }: Selection): (path: string) => boolean {
  const included = include.length > 0 ? globMatcher(include) : () => true
  const excluded = exclude.length > 0 ? globMatcher(exclude) : () => false
  return (path) => included(path) && !excluded(path)
}

export function appliesTo(rule: Rule): (path: string) => boolean {
  const selected = selects(rule)
  const languages = new Set(rule.languages?.map(languageNamed))
  if (languages.size === 0 || languages.has('all')) return selected
  return (path) => languages.has(languageOf(path)) && selected(path)
}

export function needsModel(rule: Rule): boolean {
  return rule.judge !== 'pattern' && !rule.processFile && !rule.processProject
}
