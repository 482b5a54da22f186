import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import path from 'node:path'
import { afterAll, expect, test } from 'vitest'
import { createCode } from '../../src/languages/code.js'
import { addGrammarFolder, describeMissingGrammar } from '../../src/languages/grammars.js'
import { findLanguage } from '../../src/languages/languages.js'
import { parseCode } from '../../src/syntax/parse.js'

const root = mkdtempSync(path.join(tmpdir(), 'grammars-'))
addGrammarFolder(root)
afterAll(() => rmSync(root, { recursive: true }))

/** Go, with its grammar in a package of the project that has this main file, if any. */
function createLanguage(name, main) {
  if (main !== undefined) {
    mkdirSync(path.join(root, 'node_modules', name), { recursive: true })
    writeFileSync(path.join(root, 'node_modules', name, 'index.js'), main)
  }
  return { ...findLanguage('go'), grammar: { name, package: name } }
}

const exportLibrary = (libraryPath) =>
  `module.exports = { languageSymbol: 'a', libraryPath: ${libraryPath} }`

test('a missing grammar is refused with the command that adds it, until it is installed', async () => {
  await expect(parseCode(createCode(createLanguage('lang-later'), ''))).rejects.toThrow(
    'The grammar for Go is not installed; add it with "npm install --save-dev lang-later"',
  )
  const real = createRequire(import.meta.url).resolve('@ast-grep/lang-go')
  const installed = createLanguage(
    'lang-later',
    `module.exports = require(${JSON.stringify(real)})`,
  )
  expect(describeMissingGrammar(installed)).toBeUndefined()
})

test.each([
  ['lang-without-file', exportLibrary('__dirname + "/parser.so"')],
  ['lang-for-another-system', exportLibrary('__filename')],
  ['lang-without-build', 'module.exports = { get libraryPath() { throw new Error() } }'],
])('%s is refused before it can abort the process', async (name, main) => {
  await expect(parseCode(createCode(createLanguage(name, main), ''))).rejects.toThrow(
    `does not load on this system; install it again with "npm install --save-dev ${name}"`,
  )
})
