import path from 'node:path'
import pMap from 'p-map'
import type { Rule } from '../rules/rule.js'
import type { RunOptions } from '../linter/options.js'
import { withEngine } from '../linter/start-engine.js'
import type { Workspace } from '../linter/workspace.js'
import { GptlintError } from '../text/problem.js'
import { type Case, loadCases } from './cases.js'
import { type RuleScore, computeScore } from './score.js'
import { type Trial, tryCase } from './try-case.js'

export interface TestOptions extends RunOptions {
  testsDir: string | undefined
  repeat: number
  onCase: (done: number, all: number) => void
}

/** Scores the rules that the options name, or else the project's own. */
export async function testRules(workspace: Workspace, options: TestOptions): Promise<RuleScore[]> {
  const { cwd, repeat } = options
  const rules = options.rules?.length
    ? workspace.rules
    : workspace.rules.filter(({ source }) => source !== 'built-in')
  if (rules.length === 0) {
    throw new GptlintError(
      'This project has no rule of its own to test. Add one to .gptlint/, or name a built-in rule with -r.',
    )
  }
  const findTests = (folder = '.'): string =>
    options.testsDir
      ? path.resolve(cwd, options.testsDir)
      : path.join(workspace.root, folder, '.gptlint', 'tests')
  const read = (rule: Rule): Promise<Case[]> => loadCases(rule, findTests(rule.folder), cwd)
  const cases = (await pMap(rules, read, { concurrency: 4 })).flat()
  if (cases.length === 0) {
    throw new GptlintError(
      `There is nothing to test. Give a rule Bad and Good examples, or put files in ${path.join(path.relative(cwd, findTests()), '<rule>', '{bad,good}')}.`,
    )
  }

  let done = 0
  const results = await withEngine({ ...workspace, rules }, options, ({ parts }) => {
    const run = async (test: Case): Promise<[Case, Trial[]]> => {
      const trials = Array.from({ length: repeat }, () => tryCase(parts, test, repeat > 1))
      const result = await Promise.all(trials)
      options.onCase(++done, cases.length)
      return [test, result]
    }
    return pMap(cases, run, { concurrency: parts.config.linterOptions.concurrency })
  })
  // Two packages may each have a rule of one name.
  return rules.map(({ name, folder }) =>
    computeScore(
      name,
      results.filter(([{ rule }]) => rule.name === name && rule.folder === folder),
    ),
  )
}
