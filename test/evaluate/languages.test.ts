import { expect, test } from 'vitest'
import { project } from '../support/project.js'
import { config, rule } from '../support/rules.js'

test.each([
  [{ languages: ['python'] }, 'py', 'print'],
  [{ include: ['app/**/*.py'] }, 'py', 'print'],
  [{ languages: ['typescript'] }, 'js', 'alert'],
])('the pattern of a rule with %j is tried on examples in %s', async (scope, fence, callee) => {
  const front = { judge: 'pattern', ...scope, grit: `\`${callee}($text)\`` }
  const show = (heading, code) => `\n### ${heading}\n\n\`\`\`${fence}\n${code}\n\`\`\`\n`
  const text = rule('Use the log', front) + show('Bad', `${callee}(a)`) + show('Good', 'log(a)')
  const app = project({ ...config(), '.gptlint/use-log.md': text })
  const { code, stdout } = await app.run(['--test-rules', '--offline'])
  expect([code, stdout]).toEqual([0, expect.stringMatching(/use-log .* 1\/1 +1\/1 .* pass/)])
})
