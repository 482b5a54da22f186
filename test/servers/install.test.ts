import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import { expect, test } from 'vitest'
import { CHECKOUT, cleanEnv, project } from '../support/project.js'
import { createRepository } from './sample.js'

const install = (app, agent, options) => app.run(['--init', '--agent', agent], options)
const listCommands = (text) =>
  Array.from(text.matchAll(/"(?:command|bash)": (".*")/g), ([, command]) => JSON.parse(command))

const FILES = {
  claude: '.claude/settings.json',
  cursor: '.cursor/hooks.json',
  codex: '.codex/hooks.json',
  gemini: '.gemini/settings.json',
  copilot: '.github/hooks/gptlint.json',
}

test("every agent gets two hooks that call the project's own copy, and none the second time", async () => {
  const app = (await createRepository()).write({
    'src/a.ts': 'alert(1)\n',
    'node_modules/.keep': '',
  })
  fs.symlinkSync(CHECKOUT, app.at('node_modules/gptlint'), 'junction')
  const readAll = () => Object.values(FILES).map(app.read)
  const names = Object.keys(FILES).join()
  expect((await install(app, names, { cwd: 'src' })).code).toBe(0)
  const first = readAll()
  expect((await install(app, names)).stdout).not.toContain('Added')
  expect(readAll()).toEqual(first)
  expect(JSON.parse(app.read(FILES.cursor)).version).toBe(1)

  for (const [agent, file] of Object.entries(FILES)) {
    const [command, other] = listCommands(app.read(file))
    expect(command).toMatch(
      new RegExp(`^node ".*node_modules/gptlint/bin/gptlint.js" --agent-hook ${agent}$`),
    )
    expect(other).toBe(command)
    if (process.platform === 'win32') continue
    // Claude Code and Codex start a hook wherever the agent is.
    const cwd = app.at(['claude', 'codex'].includes(agent) ? 'src' : '.')
    const input = JSON.stringify({ hook_event_name: 'Stop', cwd })
    const env = cleanEnv({ CLAUDE_PROJECT_DIR: app.root })
    const answer = execFileSync('sh', ['-c', `${command} --offline`], {
      cwd,
      env,
      input,
      encoding: 'utf8',
    })
    expect(answer).toContain('src/a.ts:1:1')
  }
})

test('settings keep their hooks, comments, tabs, mark and line ends', async () => {
  const settings =
    '\uFEFF{\r\n\t// Ours.\r\n\t"hooks": {\r\n\t\t"AfterAgent": [\r\n\t\t\t{ "hooks": [{ "command": "make tidy" }] }\r\n\t\t]\r\n\t}\r\n}\r\n'
  const app = project({ [FILES.gemini]: settings })
  const { stdout } = await install(app, 'gemini')
  expect(stdout).toContain('which other machines may lack')
  const text = app.read(FILES.gemini)
  expect(text).toMatch(/^\uFEFF\{\r\n\t\/\/ Ours\.\r\n/)
  expect(text).not.toMatch(/[^\r]\n|\n +/)
  expect(listCommands(text)).toEqual([
    'make tidy',
    ...Array(2).fill(expect.stringContaining('--agent-hook gemini')),
  ])
})

test.each([
  ['{\n  "model": "x"\n  "hooks": {}\n}', 'settings.json:3  It is not valid JSON'],
  ['[]', 'must be objects'],
  ['{ "hooks": { "Stop": "make" } }', '"hooks.Stop" must be a list'],
])('damaged settings are refused, and left as they are: %j', async (text, message) => {
  const app = project({ [FILES.claude]: text })
  expect(await install(app, 'claude')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(message),
  })
  expect(app.read(FILES.claude)).toBe(text)
})

test('an unknown agent is refused with the names of the known ones', async () => {
  const app = project()
  const { code, stderr } = await install(app, 'claude,clippy')
  expect([code, app.exists('.claude')]).toEqual([2, false])
  expect(stderr).toContain('claude, cursor, codex, gemini, copilot')
})
