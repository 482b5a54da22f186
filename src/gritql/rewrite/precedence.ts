import type { Precedence } from '../../languages/patterns/pattern-facts.js'
import type { SyntaxNode } from '../../syntax/node.js'
import { isList } from '../code/parts.js'
import { createWordSet, getSyntax, splitWords } from '../code/syntax.js'
import { countOpenBrackets } from '../snippet/template.js'

/** The level of a name, a literal, a call or anything in brackets, which nothing can pull apart. */
const TIGHTEST = Infinity
const ASSOCIATIVE = createWordSet('&& || ?? and or conjunction_expression disjunction_expression')
/** Any expression can stand in these as it is. */
const UNRESTRICTED = /_statement$|^(?:parenthesized_|sequence_expression|assignment$)/

/** A language's `Precedence`, in a form that is quick to ask. */
class Ladder {
  readonly levels = new Map<string, number>()
  readonly binary: ReadonlySet<string>
  readonly postfix: ReadonlySet<string>
  readonly rightToLeft: ReadonlySet<string>
  readonly unchained: ReadonlySet<string>
  readonly neverItems: ReadonlySet<string>

  constructor(precedence: Precedence) {
    for (const [level, entries] of precedence.levels.entries()) {
      for (const entry of splitWords(entries)) this.levels.set(entry, level)
    }
    this.binary = createWordSet(precedence.binary)
    this.postfix = createWordSet(precedence.postfix)
    this.rightToLeft = createWordSet(precedence.rightToLeft)
    this.unchained = createWordSet(precedence.unchained)
    this.neverItems = createWordSet(precedence.neverItems)
  }

  /** The node's kind or its operator, whichever the ladder goes by. */
  getEntry(node: SyntaxNode): string {
    const operator = this.binary.has(node.kind) ? node.field('operator')?.kind : undefined
    if (operator === undefined) return node.kind
    // Ruby's `not` and `!` are one kind, on two levels.
    return this.levels.has(node.kind) && operator !== 'not' ? node.kind : operator
  }

  getLevel(node: SyntaxNode): number {
    if (hasBareArguments(node)) return 0
    // JavaScript's `new A` would take the arguments of a call after it.
    if (node.kind === 'new_expression' && !node.field('arguments')) return this.levels.size
    return this.levels.get(this.getEntry(node)) ?? (this.binary.has(node.kind) ? 0 : TIGHTEST)
  }
}

const ladders = new Map<Precedence, Ladder>()

function getLadder({ language }: SyntaxNode): Ladder {
  const { precedence } = getSyntax(language).facts
  const ladder = ladders.get(precedence) ?? new Ladder(precedence)
  ladders.set(precedence, ladder)
  return ladder
}

/** Whether it is a call like Ruby's `puts a`, which takes all that follows it. */
function hasBareArguments(node: SyntaxNode): boolean {
  const list = node.kind === 'call' ? node.field('arguments') : undefined
  return list !== undefined && isList(list) && list.children[0]?.kind !== '('
}

/** Whether `code` must be in parentheses to keep its meaning where `slot` stands. */
export function needsParentheses(code: SyntaxNode, slot: SyntaxNode): boolean {
  const owner = slot.parent
  if (!owner) return false
  const ladder = getLadder(slot)
  const isFirst = owner.span.start === slot.span.start
  const level = ladder.getLevel(code)
  if (!isList(owner) || getSyntax(owner.language).blocks.has(owner.kind)) {
    if (owner.kind !== 'parenthesized_expression' && wouldEndEarly(code, ladder)) return true
  }
  if (ladder.postfix.has(owner.kind) && isFirst) {
    // The dot of `1.a` would be read as a decimal point.
    return (
      level < TIGHTEST || (/^\d[\d_]*$/.test(code.text) && owner.text[slot.text.length] === '.')
    )
  }
  if (owner.kind === 'extends_clause') return level < TIGHTEST
  if (owner.kind === 'new_expression') {
    return level < TIGHTEST || (code.kind !== 'parenthesized_expression' && code.text.includes('('))
  }
  if (owner.kind === 'arrow_function' && code.kind !== 'statement_block') {
    if (code.text.startsWith('{')) return true
  }
  const isTypeOperand = code.kind.endsWith('_type') && owner.kind.endsWith('_expression')
  if (ladder.levels.has(ladder.getEntry(owner)) && !isTypeOperand) {
    return isTooLoose(code, owner, isFirst, ladder)
  }
  if (UNRESTRICTED.test(owner.kind) || getSyntax(slot.language).blocks.has(owner.kind)) return false
  return ladder.neverItems.has(ladder.getEntry(code)) || hasBareArguments(code)
}

/** An expression that was broken over lines inside brackets may fall apart once it leaves them. */
function wouldEndEarly(code: SyntaxNode, ladder: Ladder): boolean {
  const { endsAtLineBreak, isIndented } = getSyntax(code.language).facts
  if (!endsAtLineBreak || !code.text.includes('\n') || /^(?:if|jump)_|_statement$/.test(code.kind))
    return false
  // Ruby and Kotlin go on with a line that starts with a dot. Python joins strings only in brackets.
  const isChain = ladder.postfix.has(code.kind) || code.kind === 'concatenated_string'
  if (!ladder.levels.has(ladder.getEntry(code)) && !(isIndented && isChain)) return false
  let depth = 0
  const lines = code.text.replace(/("""|''')[^]*?\1/g, '').split('\n')
  return lines.slice(0, -1).some((line) => (depth += countOpenBrackets(line)) === 0)
}

function isTooLoose(
  code: SyntaxNode,
  owner: SyntaxNode,
  isFirst: boolean,
  ladder: Ladder,
): boolean {
  const [inner, outer] = [ladder.getEntry(code), ladder.getEntry(owner)]
  const [level, ownLevel] = [ladder.getLevel(code), ladder.getLevel(owner)]
  // JavaScript refuses `a ?? b || c` and `-a ** b`.
  if (/^(?:\?\?,\|\||&&,\?\?)$/.test([inner, outer].sort().join())) return true
  if (outer === '**' && isFirst && ladder.rightToLeft.has(inner)) return true
  // `a - -b` must not become `a --b`, nor `a & &b` become `a &&b`.
  const sign = /^[-+&]/.exec(code.text)?.[0]
  if (!isFirst && sign && owner.children.some(({ kind }) => kind === sign)) return true
  if (level !== ownLevel) return level < ownLevel
  if (ladder.unchained.has(outer)) return true
  if (inner === outer && (ASSOCIATIVE.has(outer) || ladder.neverItems.has(outer))) return false
  return ladder.rightToLeft.has(outer) === isFirst
}
