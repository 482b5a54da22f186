import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, test } from 'vitest'
import { createRuleMatcher } from '../../src/rules/applies.js'
import { listBuiltInRules } from '../../src/rules/built-in.js'
import { pickExtension } from '../../src/languages/names.js'
import { estimateTokens } from '../../src/text/tokens.js'
import { CHECKOUT, start } from '../support/project.js'
import { selects } from './support.js'

const EVALS = path.join(CHECKOUT, 'fixtures/evals')
const MAX_TOKENS = { file: 340, project: 400, repo: 400 }
const rules = listBuiltInRules()

/** Lists each case as its files, with the paths that a rule sees. A case is a file or a folder. */
function listCases(rule, label) {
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
    const cases = listCases(rule, label)
    const applies = createRuleMatcher(rule)
    expect(cases.length).toBeGreaterThanOrEqual(4)
    expect(cases.filter(({ files }) => !files.some((file) => applies(file.path)))).toEqual([])
  })

  if (!rule.gritql) return

  test('has a pattern that reaches every bad case and Bad example', async () => {
    const examples = negativeExamples.map(({ code, language = 'ts' }) => ({
      path: `example.${pickExtension(language)}`,
      text: code,
    }))
    const cases = [
      ...listCases(rule, 'bad').map(({ files }) => files),
      ...examples.map((it) => [it]),
    ]
    const missed = []
    for (const files of cases) {
      const selected = await Promise.all(files.map((it) => selects(rule.name, it.text, it.path)))
      if (!selected.includes(true)) missed.push(files)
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
