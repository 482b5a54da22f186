import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { effectiveTsconfig } from '../../rules/effective-tsconfig.js'
import { createGlobFilter } from '../../src/rules/applies.js'
import { project } from '../support/project.js'

const FURTHER = {
  noUncheckedIndexedAccess: true,
  exactOptionalPropertyTypes: true,
  noImplicitReturns: true,
  noImplicitOverride: true,
  noFallthroughCasesInSwitch: true,
}
const ALL = { strict: true, ...FURTHER }
const json = (value) => JSON.stringify(value, null, 2)
const options = (compilerOptions, more = {}) => json({ ...more, compilerOptions })
const without = (name) => ({ ...ALL, [name]: undefined })
const SOURCE = { 'src/a.ts': 'export const a = 1\n' }

/** Calls the hook on the root of a scratch project. */
async function check(files, { source = SOURCE, rules = {} } = {}) {
  const all = { ...source, ...files }
  const { root } = project(all)
  const { lintErrors } = await effectiveTsconfig.processProject({
    rule: effectiveTsconfig,
    config: { rules },
    cwd: root,
    files: Object.keys(all)
      .filter(createGlobFilter(effectiveTsconfig))
      .filter((file) => !file.includes('node_modules')),
    readFile: async (file) => all[file],
  })
  return lintErrors.map(({ filePath, line, level = 'error', message }) => {
    const file = path.relative(root, filePath).replaceAll('\\', '/')
    return `${file}:${line} ${level} ${message}`
  })
}

describe('options', () => {
  it.each(Object.keys(FURTHER))('warns when %s is missing', async (name) => {
    expect(await check({ 'tsconfig.json': options(without(name)) })).toEqual([
      `tsconfig.json:2 warn Turn on "${name}"`,
    ])
  })

  it('gives each missing option a finding of its own, an error only for strict', async () => {
    expect(await check({ 'tsconfig.json': '' })).toEqual([
      'tsconfig.json:1 error Turn on "strict"',
      ...Object.keys(FURTHER).map((name) => `tsconfig.json:1 warn Turn on "${name}"`),
    ])
  })

  it('makes every option an error when the config sets the rule to error', async () => {
    const files = { 'tsconfig.json': options(without('noImplicitReturns')) }
    expect(await check(files, { rules: { 'effective-tsconfig': 'error' } })).toEqual([
      'tsconfig.json:2 error Turn on "noImplicitReturns"',
    ])
  })

  it('points at the line that turns an option off, or undoes strict', async () => {
    const files = {
      'tsconfig.json': options({ ...ALL, noImplicitReturns: false, strictNullChecks: false }),
    }
    expect(await check(files)).toEqual([
      'tsconfig.json:9 error Turn on "strictNullChecks"',
      'tsconfig.json:6 warn Turn on "noImplicitReturns"',
    ])
  })

  it('reads comments and trailing commas, and takes the later of two equal keys', async () => {
    const text = `// Checks\n{ "compilerOptions": { "strict": false, /* "x": 1, */ ${json(ALL).slice(1, -1)}, }, }`
    expect(await check({ 'tsconfig.json': text })).toEqual([])
  })

  it.each([
    [
      '5.9.3 is installed',
      { 'node_modules/typescript/package.json': json({ version: '5.9.3' }) },
      1,
    ],
    [
      '6.0.2 is installed',
      { 'node_modules/typescript/package.json': json({ version: '6.0.2' }) },
      0,
    ],
    ['^5 is asked for', { 'package.json': json({ devDependencies: { typescript: '^5' } }) }, 1],
    ['~6.0 is asked for', { 'package.json': json({ devDependencies: { typescript: '~6.0' } }) }, 0],
  ])('knows the default of strict when TypeScript %s', async (_, files, count) => {
    expect(await check({ ...files, 'tsconfig.json': options(FURTHER) })).toHaveLength(count)
  })
})

describe('extends', () => {
  it('lets a later base override an earlier one', async () => {
    const bases = { 'on.json': options(ALL), 'off.json': options({ strict: false }) }
    const extending = (...names) => ({ ...bases, 'tsconfig.json': json({ extends: names }) })
    expect(await check(extending('./off', './on'))).toEqual([])
    expect(await check(extending('./on', './off'))).toEqual(['off.json:3 error Turn on "strict"'])
  })

  it('takes null as a return to the default', async () => {
    const files = {
      'base.json': options(ALL),
      'tsconfig.json': options({ strict: null }, { extends: './base.json' }),
    }
    expect(await check(files)).toEqual(['tsconfig.json:3 error Turn on "strict"'])
  })

  it.each([
    ['@acme/base', { 'tsconfig.json': options(ALL) }],
    ['@acme/base/node', { 'node.json': options(ALL) }],
    ['@acme/base/node.json', { 'node.json': options(ALL) }],
    ['@acme/base', { 'package.json': json({ tsconfig: 'all.json' }), 'all.json': options(ALL) }],
    [
      '@acme/base/node',
      {
        'package.json': json({ exports: { './*': './lib/*.json' } }),
        'lib/node.json': options(ALL),
      },
    ],
  ])('finds the package %s', async (name, content) => {
    const files = Object.entries(content).map(([file, text]) => [
      `node_modules/@acme/base/${file}`,
      text,
    ])
    const tsconfig = json({ extends: name })
    expect(await check({ ...Object.fromEntries(files), 'tsconfig.json': tsconfig })).toEqual([])
  })

  it.each([
    ['base', 'node_modules/base/tsconfig.json'],
    ['./.svelte-kit/tsconfig.json', '.svelte-kit/tsconfig.json'],
  ])('never points into %s, which the project does not write', async (name, file) => {
    const files = {
      [file]: options({ ...ALL, strict: false }),
      'tsconfig.json': options({}, { extends: name }),
    }
    expect(await check(files)).toEqual(['tsconfig.json:3 error Turn on "strict"'])
  })

  it('reports a base that it cannot find only when that leaves an option unknown', async () => {
    expect(await check({ 'tsconfig.json': options(FURTHER, { extends: './gone' }) })).toEqual([
      'tsconfig.json:2 warn Cannot find "./gone", which tsconfig.json extends',
    ])
    expect(await check({ 'tsconfig.json': options(ALL, { extends: './gone' }) })).toEqual([])
  })

  it('reports a circle, but not a base that is reached twice', async () => {
    const circle = { 'tsconfig.json': json({ extends: './a' }), 'a.json': json({ extends: '.' }) }
    expect(await check(circle)).toEqual(['a.json:2 error tsconfig.json extends itself'])
    const diamond = {
      'tsconfig.json': json({ extends: ['./a', './b'] }),
      'a.json': options(FURTHER, { extends: './c' }),
      'b.json': json({ extends: './c' }),
      'c.json': options({ strict: true }),
    }
    expect(await check(diamond)).toEqual([])
  })
})

describe('broken files', () => {
  it.each([
    ['{\n"a": 1\n"b": 2 }', '3 error tsconfig.json is not a valid tsconfig: comma expected'],
    ['[]', '1 error tsconfig.json is not a valid tsconfig: not an object'],
    ['{\n"extends": 5 }', '2 error "extends" in tsconfig.json names no file'],
  ])('explains %j', async (text, expected) => {
    expect(await check({ 'tsconfig.json': text })).toEqual([`tsconfig.json:${expected}`])
  })

  it('survives nesting of any depth', async () => {
    expect(await check({ 'tsconfig.json': '['.repeat(200_000) })).toEqual([
      'tsconfig.json:1 error tsconfig.json is not a valid tsconfig: nested too deeply',
    ])
  })
})

describe('which tsconfigs count', () => {
  it('checks what a solution refers to, and reports their shared base once', async () => {
    const references = ['./tsconfig.app.json', './tools', '.', './gone'].map((path) => ({ path }))
    const files = {
      'tsconfig.json': json({ files: [], references }),
      'tsconfig.app.json': json({ extends: './base.json' }),
      'tools/tsconfig.json': json({ extends: '../base.json' }),
      'base.json': options(without('noImplicitOverride')),
    }
    expect(await check(files)).toEqual([
      'tsconfig.json:14 warn This reference leads to no tsconfig',
      'base.json:2 warn Turn on "noImplicitOverride"',
    ])
  })

  it('checks the tsconfig that is nearest to each source', async () => {
    const files = { 'tsconfig.json': '{}', 'src/tsconfig.json': options(without('strict')) }
    expect(await check(files)).toEqual(['src/tsconfig.json:2 error Turn on "strict"'])
  })

  it('leaves alone a JavaScript project, and TypeScript that has no tsconfig', async () => {
    const source = { 'a.js': '', 'a.d.ts': '', 'vite.config.ts': '', 'test/types.ts': '' }
    expect(await check({ 'tsconfig.json': '{}' }, { source })).toEqual([])
    expect(await check({})).toEqual([])
  })
})

describe('through the command', () => {
  const ARGS = ['--offline', '-r', 'effective-tsconfig']

  it('reports the base of a workspace once, however each package reaches it', async () => {
    const app = project({
      'package.json': json({ workspaces: ['packages/*'] }),
      'tsconfig.json': json({ extends: './packages/base/tsconfig.json' }),
      'packages/base/package.json': json({ name: 'base' }),
      'packages/base/tsconfig.json': `\uFEFF${options(without('strict')).replaceAll('\n', '\r\n')}`,
      'packages/a/package.json': '{}',
      'packages/a/tsconfig.json': json({ extends: 'base' }),
      'packages/a/a.ts': 'export {}\n',
      'packages/b/package.json': '{}',
      'packages/b/b.ts': 'export {}\n',
      'node_modules/typescript/package.json': json({ version: '5.9.3' }),
    })
    fs.symlinkSync(app.at('packages/base'), app.at('node_modules/base'), 'junction')
    const { findings, code } = await app.lint(ARGS)
    expect(findings).toEqual(['packages/base/tsconfig.json:2:3 effective-tsconfig'])
    expect(code).toBe(1)
  })

  it.each([
    ['is installed', { 'node_modules/base/tsconfig.json': options({ strict: true }) }],
    ['is not installed', {}],
  ])('warns once of a shared base that %s', async (_, installed) => {
    const packages = ['a', 'b'].flatMap((name) => [
      [`packages/${name}/package.json`, '{}'],
      [`packages/${name}/tsconfig.json`, json({ extends: 'base' })],
      [`packages/${name}/index.ts`, 'export {}\n'],
    ])
    const app = project({ ...Object.fromEntries(packages), ...installed })
    const { messages, code } = await app.lint(ARGS)
    expect(messages.map(({ file }) => file)).toEqual(['packages/a/tsconfig.json'])
    expect(code).toBe(0)
  })

  it('exits 0 when only the further checks are missing', async () => {
    const app = project({ ...SOURCE, 'tsconfig.json': options(without('noImplicitReturns')) })
    const { findings, code } = await app.lint(ARGS)
    expect(findings).toEqual(['tsconfig.json:2:3 effective-tsconfig'])
    expect(code).toBe(0)
  })
})
