import { FactsBuilder } from '../facts-builder.js'
import { MODULE, type ModuleFacts } from '../facts.js'
import type { FoundFile } from '../module-system.js'
import { csharp } from './csharp.js'
import { go } from './go.js'
import { java } from './java.js'
import { kotlin } from './kotlin.js'
import { php } from './php.js'
import { python } from './python.js'
import { ruby } from './ruby.js'
import { rust } from './rust.js'
import { getRange, TreeWalk } from './walk.js'

const RULES = new Map(Object.entries({ csharp, go, java, kotlin, php, python, ruby, rust }))

export async function extractFacts({ file }: FoundFile): Promise<ModuleFacts | undefined> {
  const tree = await file.parse()
  // This is thrown so that it is not remembered: the user may yet install the grammar.
  if (!tree) throw new Error(`${file.path} cannot be parsed.`)
  const rules = RULES.get(tree.language.family)
  // The code of a notebook has other offsets than its file.
  if (!rules || tree.text.length !== file.text.length) return undefined
  const builder = new FactsBuilder(tree.text)
  for (const comment of tree.comments) builder.addComment(...getRange(comment))
  TreeWalk.start(builder, rules).visitChildren(tree.root)
  return builder.finish(rules.hasPackageScope ?? builder.getBinding(MODULE).bases !== undefined)
}
