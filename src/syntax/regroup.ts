// Kotlin's grammar reads `!a && b` as `!(a && b)`, and `a + f<T>(x)` as `(a + f)<T>(x)`. The nodes
// of such a chain of operators are kept, and are joined again as the language groups them.
import type { Operators } from '../languages/language.js'
import type { SyntaxNode } from './node.js'
import type { SyntaxTree } from './tree.js'

/** An operator's node, with the children that are not its operands. */
interface Operator {
  node: SyntaxNode
  place: 'prefix' | 'binary' | 'postfix'
  /** A higher level binds more tightly. */
  level: number
  own: readonly SyntaxNode[]
}

export function regroupOperators(tree: SyntaxTree, operators: Operators): void {
  const { binary, prefix, postfix } = operators
  const loose = binary.map((kind) => ({ kind }))
  const misread = tree.find({
    any: [
      { kind: prefix, has: { any: loose } },
      {
        any: postfix.map((kind) => ({ kind })),
        has: { any: [...loose, { kind: prefix }], nthChild: 1 },
      },
    ],
  })
  const done = new Set<SyntaxNode>()
  for (let top of misread) {
    if (done.has(top)) continue
    while (top.parent && isOperand(top, top.parent, operators)) top = top.parent
    const { parent } = top
    const siblings = parent?.children ?? []
    const chain = flattenChain(top, operators)
    for (const link of chain) if ('place' in link) done.add(link.node)
    const joined = joinChain(chain)
    if (joined)
      parent?.setChildren(
        siblings.map((node) => (node === top ? joined : node)),
        parent.span,
      )
  }
  if (misread.length > 0) tree.noteRegrouping()
}

function readOperator(node: SyntaxNode, operators: Operators): Operator | undefined {
  const { kind } = node
  const { binary, prefix, postfix } = operators
  if (kind === prefix) {
    return { node, place: 'prefix', level: binary.length, own: node.children.slice(0, -1) }
  }
  if (postfix.includes(kind)) {
    return { node, place: 'postfix', level: binary.length + 1, own: node.children.slice(1) }
  }
  const level = binary.indexOf(kind)
  return level < 0 ? undefined : { node, place: 'binary', level, own: node.children.slice(1, -1) }
}

function isOperand(node: SyntaxNode, parent: SyntaxNode, operators: Operators): boolean {
  return readOperator(parent, operators)?.own.includes(node) === false
}

/** The operands and operators in the order in which they are written. A chain may be very deep. */
function flattenChain(top: SyntaxNode, operators: Operators): (SyntaxNode | Operator)[] {
  const chain: (SyntaxNode | Operator)[] = []
  const pending: (SyntaxNode | Operator)[] = [top]
  for (let next = pending.pop(); next; next = pending.pop()) {
    const operator = 'place' in next ? undefined : readOperator(next, operators)
    if (!operator) {
      chain.push(next)
      continue
    }
    const { node, place } = operator
    if (place !== 'postfix') pending.push(...node.children.slice(-1))
    pending.push(operator)
    if (place !== 'prefix') pending.push(...node.children.slice(0, 1))
  }
  return chain
}

/** This is the shunting-yard algorithm. Every binary operator groups from the left. */
function joinChain(chain: readonly (SyntaxNode | Operator)[]): SyntaxNode | undefined {
  const operands: SyntaxNode[] = []
  const waiting: Operator[] = []
  const applyDownTo = (level: number): void => {
    for (let last = waiting.at(-1); last && last.level >= level; last = waiting.at(-1)) {
      waiting.pop()
      const right = last.place === 'postfix' ? [] : operands.splice(-1)
      const left = last.place === 'prefix' ? [] : operands.splice(-1)
      const children = [...left, ...last.own, ...right]
      const [first = last.node, end = last.node] = [children[0], children.at(-1)]
      last.node.setChildren(children, { start: first.span.start, end: end.span.end })
      operands.push(last.node)
    }
  }
  for (const link of chain) {
    if ('place' in link) {
      if (link.place !== 'prefix') applyDownTo(link.level)
      waiting.push(link)
    } else operands.push(link)
  }
  applyDownTo(0)
  return operands[0]
}
