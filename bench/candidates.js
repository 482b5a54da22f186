import fs from 'node:fs'
import path from 'node:path'
import { createJiti } from 'jiti'
import { sourceFiles } from './measure.js'

const jiti = createJiti(import.meta.url)
const { Document } = await jiti.import('../src/engine/document.ts')
const { cutTargets } = await jiti.import('../src/engine/questions/targets.ts')
const { findMatches } = await jiti.import('../src/gritql/find-matches.ts')
const { extractCode } = await jiti.import('../src/languages/code.ts')
const { createRuleMatcher, needsModel } = await jiti.import('../src/rules/applies.ts')
const { splitDeclarations } = await jiti.import('../src/syntax/outline.ts')
const { parseCode } = await jiti.import('../src/syntax/parse.ts')

/** A finding for the endpoint to propose in every twentieth question. */
export async function oneInTwenty(root, allRules) {
  const rules = allRules.filter((rule) => needsModel(rule) && rule.scope === 'file')
  const targets = []
  for (const name of sourceFiles(root)) {
    const file = new Document({ path: name, text: fs.readFileSync(path.join(root, name), 'utf8') })
    const code = extractCode(file)
    const tree = await parseCode(code)
    const declarations = splitDeclarations(tree)
    for (const rule of rules.filter((it) => createRuleMatcher(it)(name))) {
      const matches = rule.gritql && (await findMatches(rule.gritql, code, async () => tree, name))
      const places = (matches ?? [{ span: file.whole }]).map(({ span }) => ({ span, heads: [] }))
      const contextLines = rule.gritqlNumLinesContext ?? 0
      const selection = { file, places, isPattern: Boolean(matches), contextLines, declarations }
      targets.push(...cutTargets(selection, 6000).map(({ places }) => ({ rule, file, places })))
    }
  }
  return targets
    .filter((_, index) => index % 20 === 10)
    .map(({ rule, file, places }) => {
      const line = file.lines.findLine(places.at(-1).span.start)
      const reason = 'This looks like the mistake that the rule describes.'
      return { rule: rule.name, file: file.path, line, quote: file.lines.line(line), reason }
    })
    .filter(({ quote }) => quote.trim())
}
