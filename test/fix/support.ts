import { createMemoryStore } from '../../src/cache/store.js'
import { Document } from '../../src/engine/document.js'
import { applyEdits } from '../../src/engine/fix/edits.js'
import { checkEditedFile } from '../../src/engine/fix/guards.js'
import { holdsEditedCells, toFileEdits } from '../../src/engine/fix/notebook.js'
import { resolveReplacements } from '../../src/engine/fix/replacements.js'
import { findSurroundings } from '../../src/engine/questions/verification.js'
import { createCaches, SourceCode } from '../../src/engine/source-code.js'
import { chargeProject, findCharges, PAY } from '../support/rules.js'

export const EDIT = { old: 'directCharge(fee)', new: 'billing.charge(fee)' }
export const FIXED = PAY.replace(EDIT.old, EDIT.new)

/** `pay.ts` under a fixable model rule. `edits` is a list, or a function of the request. */
export function fixable(edits = [EDIT], files = {}, judgeWith = findCharges) {
  const script = async (request) => {
    if (request.step !== 'edits') return judgeWith(request)
    return { edits: typeof edits === 'function' ? await edits(request) : edits }
  }
  return chargeProject({ 'pay.ts': PAY, ...files }, { script, fixable: true })
}

/** Puts a model's `[old, new]` pairs for the finding at `quote` through the guards, short of a lint. */
export async function tryFix(path, text, quote, ...pairs) {
  const source = new SourceCode({ path, text }, createCaches(createMemoryStore(), 'test'))
  const start = source.text.indexOf(quote)
  if (start === -1) throw new Error(`${path} does not hold ${quote}`)
  const span = { start, end: start + quote.length }
  const declarations = await source.splitDeclarations()
  const declaration = findSurroundings({ file: source.document, declarations }, span)
  const replacements = pairs.map(([old, replacement]) => ({ old, new: replacement }))
  const edits = await resolveReplacements({ source, span, declaration }, replacements)
  const fileEdits = typeof edits === 'string' ? edits : toFileEdits(source, edits)
  if (typeof fileEdits === 'string') return { refusal: fileEdits }
  const after = new Document({ path, text: applyEdits(text, fileEdits) })
  if (!holdsEditedCells(source, edits, after.text)) return { refusal: 'cell' }
  const refusal = await checkEditedFile(source.original, after)
  return refusal ? { refusal } : { text: after.text }
}
