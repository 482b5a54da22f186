import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { compilePattern } from '../../src/gritql/compile.js'
import { matchPattern } from '../../src/gritql/match.js'
import { appliesTo } from '../../src/rules/applies.js'
import { builtInRules } from '../../src/rules/built-in.js'
import { extensionFor } from '../../src/languages/names.js'
import { dialectOf } from '../../src/syntax/dialect.js'
import { parseSource } from '../../src/syntax/parse.js'
import { estimateTokens } from '../../src/text/tokens.js'
import { CHECKOUT, start } from '../support/project.js'

const EVALS = path.join(CHECKOUT, 'fixtures/evals')
const MAX_TOKENS = { file: 300, project: 400, repo: 400 }
const rules = builtInRules()

/** Each case as its files, with the paths that a rule sees. A case is a file or a folder. */
function casesOf(rule, label) {
  const folder = path.join(EVALS, rule.name, label)
  return fs.readdirSync(folder, { withFileTypes: true }).map((entry) => {
    const root = entry.isDirectory() ? path.join(folder, entry.name) : folder
    const names = entry.isDirectory() ? fs.readdirSync(root, { recursive: true }) : [entry.name]
    const files = names
      .filter((name) => fs.statSync(path.join(root, name)).isFile())
      .map((name) => ({
        path: name.replaceAll('\\', '/'),
        text: fs.readFileSync(path.join(root, name), 'utf8'),
      }))
    return { name: entry.name, files }
  })
}

/** Whether the rule's pattern lets any of the file through. Other languages are read whole. */
async function reaches(rule, file) {
  const dialect = dialectOf(file.path)
  if (!dialect) return true
  const compiled = await compilePattern(rule.gritql)
  expect(compiled).toMatchObject({ kind: 'pattern' })
  return matchPattern(compiled.pattern, await parseSource(file.text, dialect), file.path).length > 0
}

describe.each(rules.map((rule) => [rule.name, rule]))('%s', (_name, rule) => {
  const { negativeExamples = [], positiveExamples = [] } = rule

  test('has a description, and Bad and Good examples', () => {
    expect(rule.description).toBeTruthy()
    expect(negativeExamples).not.toEqual([])
    expect(positiveExamples).not.toEqual([])
  })

  test('is short enough to send with every request', () => {
    const examples = [...negativeExamples, ...positiveExamples].map(({ code }) => code)
    const text = [rule.title, rule.description, ...examples].join('\n')
    expect(estimateTokens(text)).toBeLessThanOrEqual(MAX_TOKENS[rule.scope])
  })

  test.each(['bad', 'good'])('has at least 4 %s cases, and applies to each', (label) => {
    const cases = casesOf(rule, label)
    const applies = appliesTo(rule)
    expect(cases.length).toBeGreaterThanOrEqual(4)
    expect(cases.filter(({ files }) => !files.some((file) => applies(file.path)))).toEqual([])
  })

  if (!rule.gritql) return

  test('has a pattern that reaches every bad case and Bad example', async () => {
    const examples = negativeExamples.map(({ code, language = 'ts' }) => ({
      path: `example.${extensionFor(language)}`,
      text: code,
    }))
    const missed = []
    for (const file of [...casesOf(rule, 'bad').flatMap(({ files }) => files), ...examples]) {
      if (!(await reaches(rule, file))) missed.push(file)
    }
    expect(missed).toEqual([])
  })
})

test('every folder of cases belongs to a built-in rule', () => {
  expect(fs.readdirSync(EVALS).sort()).toEqual(rules.map(({ name }) => name).sort())
})

test('the rule reference matches the rules', async () => {
  const args = ['scripts/rule-reference.js', '--check']
  const result = await start(process.execPath, args, { cwd: CHECKOUT }).done
  expect(result).toMatchObject({ code: 0, stderr: '' })
})
