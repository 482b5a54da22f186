// An ESLint rule. The usual plugin skips imports of types, which tangle code just as well.
import { existsSync, readFileSync, statSync } from 'node:fs'
import path from 'node:path'
import ts from 'typescript'

const known = new Map()

/** The files of ours that a text imports in any way, and where it names them. */
function findImports(file, text) {
  return ts
    .preProcessFile(text)
    .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
    .map(({ fileName, pos }) => ({
      target: path.resolve(path.dirname(file), fileName.replace(/\.js$/, '.ts')),
      offset: pos,
    }))
    .filter(({ target }) => existsSync(target))
}

function readImports(file) {
  const { mtimeMs } = statSync(file)
  if (known.get(file)?.mtimeMs !== mtimeMs) {
    known.set(file, { mtimeMs, imports: findImports(file, readFileSync(file, 'utf8')) })
  }
  return known.get(file).imports
}

/** A chain of imports from one file to another. `seen` holds the files that lead nowhere. */
function findChain(from, to, seen) {
  if (from === to) return [to]
  if (seen.has(from)) return undefined
  seen.add(from)
  for (const { target } of readImports(from)) {
    const rest = findChain(target, to, seen)
    if (rest) return [from, ...rest]
  }
  return undefined
}

export const noImportCircles = {
  meta: { type: 'problem', messages: { circle: 'This import leads back here: {{chain}}.' } },
  create: (context) => ({
    Program() {
      const { cwd, filename, sourceCode } = context
      const seen = new Set()
      for (const { target, offset } of findImports(filename, sourceCode.text)) {
        const files = findChain(target, filename, seen)
        if (!files) continue
        const chain = files.map((file) => path.relative(cwd, file)).join(' -> ')
        const loc = sourceCode.getLocFromIndex(offset)
        context.report({ loc, messageId: 'circle', data: { chain } })
      }
    },
  }),
}
