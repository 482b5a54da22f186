import type * as t from '@babel/types'
import { Role, UNKNOWN, type TermId } from '../facts.js'
import { readScriptClass, readObject, readSuperCall } from './classes.js'
import { readScriptFunction } from './functions.js'
import { readTypeArguments } from './types.js'
import { getRange, readKey, type Hint, type ScriptWalk } from './walk.js'

type CallNode = t.CallExpression | t.OptionalCallExpression | t.NewExpression

/** Gives `undefined` for a node that is none of the expressions that have a term. */
export function readExpression(walk: ScriptWalk, node: t.Node, hint: Hint): TermId | undefined {
  const { builder } = walk
  const read = (child: t.Node | null | undefined): TermId => walk.visit(walk, child, hint)
  switch (node.type) {
    case 'Identifier':
    case 'MemberExpression':
    case 'OptionalMemberExpression':
      return readName(walk, node, Role.read)
    case 'ThisExpression':
      return builder.addName(walk.scope, 'this', 'value')
    case 'Super':
      return builder.addName(walk.scope, 'super', 'value')
    case 'CallExpression':
    case 'OptionalCallExpression':
      return readCall(walk, node, Role.call, hint)
    case 'NewExpression':
      return readCall(walk, node, Role.new, hint)
    case 'TaggedTemplateExpression':
      walk.visit(walk, node.quasi)
      return builder.addTerm(['call', readName(walk, node.tag, Role.call)])
    case 'ImportExpression':
      if (node.source.type !== 'StringLiteral') return undefined
      return builder.addTerm(['promise', builder.addTerm(['module', node.source.value])])
    case 'AwaitExpression':
      return builder.addTerm(['await', read(node.argument)])
    case 'TSNonNullExpression':
    case 'TSInstantiationExpression':
      return read(node.expression)
    case 'TSSatisfiesExpression':
    case 'TSAsExpression':
    case 'TSTypeAssertion': {
      const written = node.typeAnnotation
      const isConst = written.type === 'TSTypeReference' && readKey(written.typeName) === 'const'
      const type = isConst ? UNKNOWN : walk.visit(walk, written)
      const value = walk.visit(walk, node.expression, { ...hint, expected: type })
      return isConst || node.type === 'TSSatisfiesExpression' ? value : type
    }
    case 'LogicalExpression': {
      const [left, right] = [read(node.left), read(node.right)]
      return node.operator === '&&' ? right : builder.addEither([left, right])
    }
    case 'ConditionalExpression':
      walk.visit(walk, node.test)
      return builder.addEither([read(node.consequent), read(node.alternate)])
    case 'ArrayExpression': {
      const items = node.elements.map((element) => walk.visit(walk, element))
      const item = hint.name === undefined ? UNKNOWN : builder.addEither(items)
      return item && builder.addTerm(['list', item])
    }
    case 'ObjectExpression':
      return readObject(walk, node, hint)
    case 'ArrowFunctionExpression':
    case 'FunctionExpression': {
      const binding = readScriptFunction(walk, node, hint)
      if (hint.name === undefined) return UNKNOWN
      return builder.addTerm(['bindings', builder.addBinding(binding)])
    }
    case 'ClassExpression':
      return builder.addTerm(['bindings', readScriptClass(walk, node, hint)])
    case 'JSXOpeningElement':
      readElementName(walk, node.name, true)
      for (const attribute of node.attributes) walk.visit(walk, attribute)
      return UNKNOWN
    default:
      return undefined
  }
}

function readName(walk: ScriptWalk, node: t.Node, role: Role): TermId {
  const { builder } = walk
  if (node.type === 'TSNonNullExpression') return readName(walk, node.expression, role)
  if (node.type === 'Identifier') {
    const term = builder.addName(walk.scope, node.name, 'value')
    builder.addUse(...getRange(node), term, role)
    return term
  }
  if (node.type !== 'MemberExpression' && node.type !== 'OptionalMemberExpression') {
    return walk.visit(walk, node)
  }
  const object = walk.visit(walk, node.object)
  const key = readKey(node.property, node.computed)
  if (key === undefined) {
    walk.visit(walk, node.property)
    return builder.addTerm(['index', object])
  }
  const term = builder.addTerm(['member', object, key])
  builder.addUse(...getRange(node.property), term, role)
  return term
}

export function readCall(walk: ScriptWalk, node: CallNode, role: Role, hint: Hint): TermId {
  const { builder } = walk
  const [first] = node.arguments
  if (readKey(node.callee) === 'require' && first?.type === 'StringLiteral') {
    return builder.addTerm(['module', first.value])
  }
  if (first && isMember(node.callee, 'Object', 'freeze')) return walk.visit(walk, first, hint)
  if (node.callee.type === 'Super') readSuperCall(walk, node.callee)
  const callee = readName(walk, node.callee, role)
  for (const [index, argument] of node.arguments.entries()) {
    const isTypedByCallee = /^(Object|(Arrow)?Function)Expression$/.test(argument.type)
    const expected = isTypedByCallee ? builder.addTerm(['parameter', callee, index]) : UNKNOWN
    walk.visit(walk, argument, { expected })
  }
  // Babel types this field of `new` as `any`.
  const generic: { typeParameters?: t.Node | null } = node
  const typeArguments = readTypeArguments(walk, generic.typeParameters)
  return builder.addTerm([role === Role.new ? 'new' : 'call', callee, ...typeArguments])
}

export function isMember(node: t.Node, object: string, property: string): boolean {
  return (
    node.type === 'MemberExpression' &&
    readKey(node.object) === object &&
    readKey(node.property, node.computed) === property
  )
}

function readElementName(
  walk: ScriptWalk,
  node: t.JSXOpeningElement['name'],
  isWhole: boolean,
): TermId {
  const { builder, scope } = walk
  if (node.type === 'JSXNamespacedName') return UNKNOWN
  const last = node.type === 'JSXIdentifier' ? node : node.property
  // A name in lower case is an element of HTML.
  if (isWhole && last === node && /^[a-z]/.test(last.name)) return UNKNOWN
  const term =
    node.type === 'JSXIdentifier'
      ? builder.addName(scope, node.name, 'value')
      : builder.addTerm(['member', readElementName(walk, node.object, false), last.name])
  builder.addUse(...getRange(last), term, Role.read)
  return term
}
