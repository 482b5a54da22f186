import { isUtf8 } from 'node:buffer'
import { readFile, realpath, stat } from 'node:fs/promises'
import { decode } from '../sources/decode.js'
import { detectEncoding } from '../sources/encoding.js'
import { digest } from '../text/digest.js'
import { describeProblem, GptlintError, getErrorMessage, type Problem } from '../text/problem.js'
import { listBuiltInRules } from './built-in.js'
import { checkRule, listMissingGrammars, dropUnsupportedPattern } from './check.js'
import { getRelativePath } from '../sources/paths.js'
import { guessCodePage, looksWestern } from './code-pages.js'
import { MAX_BYTES, TOO_LONG } from './limits.js'
import type { ParsedRule } from './parse.js'
import type { RuleProblem } from './rule-problem.js'
import type { Rule } from './rule.js'

/** Persistent, and scoped to gptlint's version. It spares a cached run all parsing. */
export interface Memo {
  get(key: string): unknown
  set(key: string, json: unknown): void
}

export interface LoadedRule {
  rule: Rule
  warnings: string[]
}

export interface RuleBatch {
  loaded: LoadedRule[]
  problems: Problem[]
}

/** Reads each file once, however many paths lead to it. */
export async function readRuleFiles(files: string[], root: string, memo: Memo): Promise<RuleBatch> {
  const batch: RuleBatch = { loaded: [], problems: [] }
  const seen = new Set<string>()
  const real = await Promise.all(files.map((file) => realpath(file).catch(() => file)))
  for (const [index, file] of files.entries()) {
    if (seen.size === seen.add(real[index] ?? file).size) continue
    try {
      batch.loaded.push(await readRuleFile(file, getRelativePath(root, file), memo))
    } catch (error) {
      if (!(error instanceof GptlintError)) throw error
      batch.problems.push(...error.problems)
    }
  }
  return batch
}

async function readRuleFile(absolute: string, file: string, memo: Memo): Promise<LoadedRule> {
  const { text, notes } = await readText(absolute, file)
  const parse = async (): Promise<ParsedRule> =>
    (await import('./parse.js')).parseWithWarnings(text, file)
  const { rule, warnings } = await remember(memo, ['rule', file, text], parse, (it) => it.rule)
  return {
    rule: dropUnsupportedPattern(rule, warnings),
    warnings: [...notes, ...warnings].map(describeProblem),
  }
}

async function readText(
  absolute: string,
  file: string,
): Promise<{ text: string; notes: Problem[] }> {
  const refuse = (message: string): GptlintError => new GptlintError([{ file, line: 1, message }])
  const refuseUnreadable = (error: unknown): never => {
    throw refuse(
      `Cannot read the rule (${getErrorMessage(error)}); check the file and its permissions.`,
    )
  }
  const stats = await stat(absolute).catch(refuseUnreadable)
  if (stats.size > MAX_BYTES) throw refuse(TOO_LONG)
  const bytes = stats.isFile() ? await readFile(absolute).catch(refuseUnreadable) : undefined
  const text = bytes && decode(bytes)
  if (!bytes || text === undefined)
    throw refuse('This is not a text file; write the rule in markdown.')
  const isUnicode = isUtf8(bytes) || detectEncoding(bytes).name.startsWith('utf-16')
  if (isUnicode || looksWestern(bytes)) return { text, notes: [] }

  // Prose in another script would reach the model as nonsense, and the rule would find nothing.
  const guess = guessCodePage(bytes)
  if (guess) {
    const message = `The rule is not in UTF-8, and was read as ${guess.name}; save it as UTF-8 to be sure.`
    return { text: guess.text, notes: [{ file, message }] }
  }
  if (detectEncoding(bytes).name === 'utf-8') return { text, notes: [] }
  throw refuse('The rule is in a code page that gptlint cannot tell; save it as UTF-8.')
}

/** Holds rules that came as objects to the checks that a rule file gets. */
export async function checkDefinitions(rules: readonly Rule[], memo: Memo): Promise<RuleBatch> {
  const batch: RuleBatch = { loaded: [], problems: [] }
  const builtIn = new Set(listBuiltInRules())
  for (const rule of new Set(rules)) {
    const { name, source, scope, judge, gritql, languages, include } = rule
    const key = ['definition', JSON.stringify({ scope, judge, gritql, languages, include })]
    const ruleProblems = builtIn.has(rule)
      ? []
      : await remember(
          memo,
          key,
          () => checkRule(rule),
          () => rule,
        )
    const toProblem = ({ line, message }: RuleProblem): Problem => ({
      ...(source !== undefined && source !== 'built-in' && { file: source }),
      message: `Rule "${name}"${line ? `, line ${line} of its pattern` : ''}: ${message}`,
    })
    const errors = ruleProblems.filter(({ kind }) => kind === 'error')
    batch.problems.push(...errors.map(toProblem))
    if (errors.length > 0) continue
    const warnings = ruleProblems.map(toProblem).map(describeProblem)
    batch.loaded.push({ rule: dropUnsupportedPattern(rule, ruleProblems), warnings })
  }
  return batch
}

/** What a check came to, and which grammars it had to do without. */
interface Remembered<Value> {
  value: Value
  missingGrammars: string
}

/** A pattern is checked only in the installed grammars, so installing one voids the result. */
async function remember<Value>(
  memo: Memo,
  parts: string[],
  compute: () => Promise<Value>,
  getRule: (value: Value) => Rule,
): Promise<Value> {
  const key = digest(...parts)
  const listMissing = (value: Value): string => listMissingGrammars(getRule(value)).join()
  const stored = memo.get(key)
  if (isRemembered<Value>(stored) && stored.missingGrammars === listMissing(stored.value)) {
    return stored.value
  }
  const value = await compute()
  memo.set(key, { value, missingGrammars: listMissing(value) })
  return value
}

/** The memo holds only what this build wrote under the key, so a glance at the shape is enough. */
function isRemembered<Value>(stored: unknown): stored is Remembered<Value> {
  return typeof stored === 'object' && stored !== null && 'value' in stored
}
