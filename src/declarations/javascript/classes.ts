// Classes and object literals.
import type * as t from '@babel/types'
import { LexicalScope } from '../facts-builder.js'
import {
  CONSTRUCTOR,
  Role,
  UNKNOWN,
  type Binding,
  type BindingId,
  type Range,
  type TermId,
} from '../facts.js'
import { declareGenerics, readAssigned, readScriptFunction, visitDecorators } from './functions.js'
import { readTypeArguments, readTypeMember } from './types.js'
import { getEnd, getRange, getStart, readKey, visitChildren } from './walk.js'
import type { Hint, ScriptWalk } from './walk.js'

export function readScriptClass(outer: ScriptWalk, node: t.Class, hint: Hint): BindingId {
  const { builder } = outer
  visitDecorators(outer, node)
  const walk = { ...outer, scope: new LexicalScope(outer.scope) }
  const start = Math.min(hint.start ?? Infinity, getStart(node))
  const range: Range = [start, getStart(node.body) + 1]
  // A member is shown under its class's name, without the decorators above that.
  const head: Range = [node.id ? getStart(node.id) : start, range[1]]
  const binding: Binding = { kind: 'class', name: node.id?.name ?? '', range }
  const id = builder.addBinding(binding)
  if (node.type === 'ClassExpression' && node.id) walk.scope.names.set(node.id.name, [id])
  binding.generics = declareGenerics(walk, node.typeParameters)

  const parent = walk.visit(walk, node.superClass)
  const base = builder.addTerm([
    'new',
    parent,
    ...readTypeArguments(walk, node.superTypeParameters),
  ])
  builder.addBase(id, base)
  for (const implemented of node.implements ?? [])
    builder.addBase(id, walk.visit(walk, implemented))

  const constructor = builder.addTerm(['bindings', id])
  const enterSide = (self: TermId, inherited: TermId): Side => {
    const scope = new LexicalScope(walk.scope, true)
    builder.declare(scope, { kind: 'link', name: 'this', type: self })
    builder.declare(scope, { kind: 'link', name: 'super', type: inherited })
    builder.declare(scope, { kind: 'link', name: 'super()', type: parent })
    return { walk: { ...walk, scope }, self }
  }
  const instanceSide = enterSide(
    builder.addTerm(['this', builder.addTerm(['new', constructor])]),
    base,
  )
  const staticSide = enterSide(constructor, parent)
  const declared = new Set(node.body.body.map((member) => 'key' in member && readKey(member.key)))
  for (const member of node.body.body) {
    const isStatic = member.type === 'StaticBlock' || member.static === true
    for (const found of readClassMember(isStatic ? staticSide : instanceSide, member, declared)) {
      found.head = head
      if (found.name !== CONSTRUCTOR) found.isStatic = isStatic
      builder.addMember(id, builder.addBinding(found))
    }
  }
  if (node.type === 'ClassExpression') builder.addHole(head[1], getEnd(node))
  return id
}

interface Side {
  walk: ScriptWalk
  self: TermId
}

function readClassMember(
  { walk, self }: Side,
  node: t.ClassBody['body'][number],
  declared: Set<unknown>,
): Binding[] {
  if (node.type === 'TSIndexSignature') return readTypeMember(walk, node)
  if (node.type === 'StaticBlock') {
    visitChildren({ ...walk, scope: new LexicalScope(walk.scope, true) }, node)
    return []
  }
  visitDecorators(walk, node)
  const isComputed = 'computed' in node && node.computed
  if (isComputed) walk.visit(walk, node.key)
  const name = readKey(node.key, isComputed) ?? ''
  if (!('params' in node)) {
    return [
      readAssigned(walk, name, node.value, getRange(node), { written: node.typeAnnotation, self }),
    ]
  }
  const method = readMethod(walk, node, name, self)
  if (node.kind !== 'constructor') return [method]
  return [{ ...method, name: CONSTRUCTOR }, ...listConstructorFields(walk, node, method, declared)]
}

function readMethod(
  walk: ScriptWalk,
  node: t.Method | t.TSDeclareMethod,
  name: string,
  self: TermId,
): Binding {
  const method = readScriptFunction(walk, node, { name }, self)
  return node.kind === 'get' || node.kind === 'set' ? { ...method, kind: 'variable' } : method
}

/** Parameter properties, and the fields that JavaScript declares by assigning to `this`. */
function listConstructorFields(
  { builder, scope }: ScriptWalk,
  node: t.Method | t.TSDeclareMethod,
  { parameters }: Binding,
  declared: Set<unknown>,
): Binding[] {
  const fields: Binding[] = []
  const types = new Map<string, TermId | undefined>()
  for (const [index, parameter] of node.params.entries()) {
    const inner = parameter.type === 'TSParameterProperty' ? parameter.parameter : parameter
    const name = readKey(inner.type === 'AssignmentPattern' ? inner.left : inner) ?? ''
    const type = parameters?.[index]
    types.set(name, type)
    if (inner === parameter) continue
    fields.push({ kind: 'variable', name, range: getRange(parameter), type })
    declared.add(name)
  }
  for (const statement of 'body' in node ? node.body.body : []) {
    if (statement.type !== 'ExpressionStatement') continue
    const { expression } = statement
    if (expression.type !== 'AssignmentExpression') continue
    const { left, right } = expression
    if (left.type !== 'MemberExpression' || left.object.type !== 'ThisExpression') continue
    const name = readKey(left.property, left.computed)
    if (name === undefined || declared.has(name)) continue
    declared.add(name)
    let type = right.type === 'Identifier' ? types.get(right.name) : undefined
    if (right.type === 'NewExpression' && right.callee.type === 'Identifier') {
      const isParameter = types.has(right.callee.name)
      if (!isParameter)
        type = builder.addTerm(['new', builder.addName(scope, right.callee.name, 'value')])
    }
    const bodyEnd = right.type.endsWith('FunctionExpression') ? getEnd(right) : undefined
    fields.push({ kind: 'variable', name, range: getRange(expression), type, bodyEnd })
  }
  return fields
}

export function readObject(walk: ScriptWalk, node: t.ObjectExpression, hint: Hint): TermId {
  const { builder } = walk
  const id =
    hint.name === undefined ? undefined : builder.addBinding({ kind: 'namespace', name: '' })
  const self = id === undefined ? UNKNOWN : builder.addTerm(['bindings', id])
  const head: Binding['head'] = [hint.start ?? getStart(node), getStart(node) + 1]
  for (const property of node.properties) {
    if (property.type === 'SpreadElement') {
      const spread = walk.visit(walk, property.argument)
      if (id !== undefined) builder.addBase(id, spread)
      continue
    }
    if (property.computed) walk.visit(walk, property.key)
    const name = readKey(property.key, property.computed)
    let member: Binding
    if (property.type === 'ObjectMethod')
      member = readMethod(walk, property, name ?? '', hint.expected || self)
    else if (id === undefined || name === undefined) {
      const expected = name && builder.addTerm(['member', hint.expected ?? UNKNOWN, name])
      walk.visit(walk, property.value, { expected: expected || UNKNOWN })
      continue
    } else if (property.value.type === 'Identifier') {
      member = { kind: 'link', name, type: walk.visit(walk, property.value) }
    } else member = readAssigned(walk, name, property.value, getRange(property), { self })
    const isData = member.kind === 'variable' && member.bodyEnd === undefined
    if (id === undefined || name === undefined || (isData && hint.isResult)) continue
    if (member.kind !== 'link') member.head = head
    builder.addMember(id, builder.addBinding(member))
  }
  return self
}

/** `super(…)` calls the constructor of the base class. */
export function readSuperCall({ builder, scope }: ScriptWalk, node: t.Super): void {
  builder.addUse(...getRange(node), builder.addName(scope, 'super()', 'value'), Role.new)
}
