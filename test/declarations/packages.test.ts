import fs from 'node:fs'
import path from 'node:path'
import { describe, expect, it } from 'vitest'
import { createPackageResolver } from '../../src/declarations/package-resolver.js'
import { project } from '../support/project.js'
import { lookUpMark } from './support.js'

function resolve(files, specifier) {
  const texts = Object.entries(files).map(([name, content]) => [
    name,
    typeof content === 'string' ? content : JSON.stringify(content),
  ])
  const { root, at, exists } = project({ 'src/a.ts': '', ...Object.fromEntries(texts) })
  if (exists('oven')) {
    fs.mkdirSync(at('node_modules/@home'), { recursive: true })
    fs.symlinkSync(path.join(root, 'oven'), at('node_modules/@home/oven'), 'junction')
  }
  return createPackageResolver(root).resolve('src/a.ts', specifier)
}

const ALIASES = {
  'tsconfig.json': { compilerOptions: { paths: { '~/*': ['./src/*'], util: ['./src/b.ts'] } } },
  'src/b.ts': '',
}
const BUILD = {
  'oven/tsconfig.json': { compilerOptions: { outDir: './dist' }, include: ['src/**/*'] },
  'oven/src/index.ts': '',
}
const TYPED = {
  'node_modules/bell/package.json': { types: 'b.d.ts' },
  'node_modules/bell/b.d.ts': '',
}

describe('the package resolver', () => {
  it.each([
    ['an alias', ALIASES, '~/b.js', 'src/b.ts'],
    ['an alias of a component', { ...ALIASES, 'src/C.vue': '' }, '~/C.vue', 'src/C.vue'],
    [
      'an alias in jsconfig.json',
      { 'jsconfig.json': ALIASES['tsconfig.json'], 'src/c.js': '' },
      '~/c',
      'src/c.js',
    ],
    ["an alias with a built-in module's name", ALIASES, 'util', 'src/b.ts'],
    [
      'a subpath import',
      { 'package.json': { imports: { '#b': './src/b.js' } }, 'src/b.ts': '' },
      '#b',
      'src/b.ts',
    ],
    [
      'a workspace package in JavaScript',
      { 'oven/package.json': { main: 'o.js' }, 'oven/o.js': '' },
      '@home/oven',
      'oven/o.js',
    ],
    [
      'an unbuilt package',
      { ...BUILD, 'oven/package.json': { main: './dist/index.js' } },
      '@home/oven',
      'oven/src/index.ts',
    ],
    [
      'a built package',
      { ...BUILD, 'oven/package.json': { types: 'dist/index.d.ts' }, 'oven/dist/index.d.ts': '' },
      '@home/oven',
      'oven/src/index.ts',
    ],
    [
      'an unbuilt subpath',
      {
        ...BUILD,
        'oven/package.json': { exports: { './*': { types: './dist/*.d.ts' } } },
        'oven/src/fan.ts': '',
      },
      '@home/oven/fan',
      'oven/src/fan.ts',
    ],
  ])('follows %s to first-party source', async (_, files, specifier, expected) => {
    expect(await resolve(files, specifier)).toEqual({ path: expected, isDependency: false })
  })

  it.each([
    ['its own', TYPED, 'node_modules/bell/b.d.ts'],
    [
      'those in @types',
      { 'node_modules/bell/index.js': '', 'node_modules/@types/bell/index.d.ts': '' },
      'node_modules/@types/bell/index.d.ts',
    ],
    [
      'despite a broken tsconfig.json',
      { ...TYPED, 'tsconfig.json': { extends: './gone.json' } },
      'node_modules/bell/b.d.ts',
    ],
  ])("finds a dependency's declarations: %s", async (_, files, expected) => {
    expect(await resolve(files, 'bell')).toEqual({ path: expected, isDependency: true })
  })

  it.each([
    ["a dependency's JavaScript", { 'node_modules/bell/index.js': '' }, 'bell'],
    ["a dependency's TypeScript", { 'node_modules/bell/index.ts': '' }, 'bell'],
    ['a built-in module', { 'node_modules/events/index.d.ts': '' }, 'events'],
    [
      'output whose source nothing names',
      { 'oven/package.json': { main: 'dist/index.js' }, 'oven/src/index.ts': '' },
      '@home/oven',
    ],
  ])('leaves out %s', async (_, files, specifier) => {
    expect(await resolve(files, specifier)).toBeUndefined()
  })
})

it("follows a dependency's imports to declaration files only", async () => {
  const resolver = { resolve: async () => ({ path: 'lib/index.d.ts', isDependency: true }) }
  const { declarations } = await lookUpMark(
    {
      'a.ts': "import { ring } from 'bell'\n§ring()",
      'lib/index.d.ts': "export * from './ring.js'",
      'lib/ring.ts': 'export function ring() {}',
      'lib/ring.d.ts': 'export declare function ring(): void',
    },
    { resolver },
  )
  expect(declarations.map(({ file, body }) => [file.path, body])).toEqual([
    ['lib/ring.d.ts', undefined],
  ])
})
