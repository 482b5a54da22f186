import { isMainThread } from 'node:worker_threads'
import type { SgNode, SgRoot } from '@ast-grep/napi'
import { createCode, type Code } from '../languages/code.js'
import { describeMissingGrammar, settleGrammars } from '../languages/grammars.js'
import type { Language } from '../languages/language.js'
import { cutTypeArguments } from './generic-calls.js'
import { reserveTreeMemory } from './memory.js'
import { refuseDeepNesting } from './nesting.js'
import { regroupOperators } from './regroup.js'
import { SyntaxTree, type KindIndex } from './tree.js'

export { describeMissingGrammar }
export type { SyntaxTree }

type Native = typeof import('@ast-grep/napi')

interface LoadedGrammar extends KindIndex {
  native: Native
  name: string
}

const grammars = new Map<string, LoadedGrammar>()
let loading: Promise<Native> | undefined

/**
 * Rejects, with a message for the user, when the grammar is missing or the code is nested too deeply.
 * A tree holds about 40 bytes of native memory for each character, so let go of it when done.
 */
export async function parseCode(code: Code): Promise<SyntaxTree> {
  const grammar = await loadGrammar(code.language)
  await reserveTreeMemory(code.text)
  const { native, name } = grammar
  // A worker has a core to itself, and would only wait for a further thread.
  const parse = isMainThread ? native.parseAsync : native.parse
  return createTree(grammar, code, await parse(name, getInput(code)))
}

/** Gives a parser for snippets, which are too small to be worth another thread. */
export async function loadSnippetParser(language: Language): Promise<(text: string) => SyntaxTree> {
  const grammar = await loadGrammar(language)
  return (text) => {
    const code = createCode(language, text)
    return createTree(grammar, code, grammar.native.parse(grammar.name, getInput(code)))
  }
}

async function loadGrammar(language: Language): Promise<LoadedGrammar> {
  const native = await (loading ??= import('@ast-grep/napi'))
  const { grammar } = language
  const loaded = grammar && grammars.get(grammar.name)
  if (loaded) return loaded
  const problem = describeMissingGrammar(language)
  if (problem !== undefined || !grammar) throw new Error(problem)
  // ast-grep ignores every registration but the first.
  if (grammar.package !== undefined) native.registerDynamicLanguage(settleGrammars())
  const { name } = grammar
  const hasKind = (kind: string): boolean => native.kind(name, kind) !== 0
  const created = { native, name, hasKind, wanted: new Set<string>() }
  grammars.set(name, created)
  return created
}

function getInput({ text, parserText = text }: Code): string {
  return parserText
}

/** Makes up for the faults of the grammar, by parsing again where one shows. */
function createTree(grammar: LoadedGrammar, code: Code, parsed: SgRoot): SyntaxTree {
  const { respell, misreadsGenericCalls, misgroupedOperators } = code.language.grammar ?? {}
  const parse = (text: string): SgNode => grammar.native.parse(grammar.name, text).root()
  let input = getInput(code)
  let root = parsed.root()
  let tree = new SyntaxTree(code, root, grammar)
  refuseDeepNesting(tree)

  const respelled = respell?.(input) ?? input
  if (respelled !== input && tree.findErrorNodes().length > 0) {
    const otherRoot = parse(respelled)
    const other = new SyntaxTree(code, otherRoot, grammar)
    if (measureDamage(other) < measureDamage(tree))
      [input, root, tree] = [respelled, otherRoot, other]
  }
  if (misgroupedOperators) regroupOperators(tree, misgroupedOperators)
  const cut = misreadsGenericCalls ? cutTypeArguments(input, root) : undefined
  return cut ? new SyntaxTree(code, parse(cut.text), grammar, cut.grafts) : tree
}

/** How many characters lie in errors. An error without text counts as one. */
function measureDamage(tree: SyntaxTree): number {
  return tree.findErrorNodes().reduce((sum, { span }) => sum + 1 + span.end - span.start, 0)
}
