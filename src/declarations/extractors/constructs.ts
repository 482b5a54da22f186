// What the languages have in common: functions, classes, assignments and simple expressions.
import type { SyntaxNode } from '../../syntax/node.js'
import { LexicalScope } from '../facts-builder.js'
import { CONSTRUCTOR, Role, UNKNOWN } from '../facts.js'
import type { Binding, BindingKind, Range, TermId } from '../facts.js'
import {
  findChild,
  getRange,
  listNamed,
  type MaybeNode,
  type Owner,
  type Reader,
  type TreeWalk,
} from './walk.js'

export interface FunctionParts {
  /** As `TreeWalk.nameFunction` gives it. A closure has none. */
  name?: string | undefined
  start?: number
  body: MaybeNode
  /** Declares the parameters in the function's scope, and gives the type of the result. */
  readHead(inner: TreeWalk): TermId | void
}

/** Gives the function's binding, which is not yet declared. */
export function readFunction(walk: TreeWalk, node: SyntaxNode, parts: FunctionParts): Binding {
  const { name = '', start = node.span.start, body } = parts
  const inner = walk.enter(new LexicalScope(walk.owner?.methodScope ?? walk.scope, true))
  if (name === CONSTRUCTOR) inner.constructed = walk.owner
  const type = parts.readHead(inner) || undefined
  if (body) walk.builder.addHole(...getRange(body))
  inner.visit(body)
  const range: Range = [start, body ? body.span.start : node.span.end]
  return { kind: 'function', name, range, bodyEnd: body && node.span.end, type }
}

/** Reads a function whose parts are in the fields `name`, `parameters`, `body` and the given one. */
export function createFunctionReader(resultField: string, fixedName?: string): Reader {
  return (walk, node) => {
    const written = node.field('name')?.text
    const name = fixedName ?? (written && walk.nameFunction(written))
    const [body, result] = [node.field('body'), node.field(resultField)]
    const binding = readFunction(walk, node, {
      name,
      body,
      readHead(inner) {
        const parameters = node.field('parameters')
        const isBare = parameters?.children.length === 0
        if (isBare) inner.declareVariable(parameters, getRange(parameters), UNKNOWN)
        inner.visitChildren(node, node.field('name'), body, result, isBare ? parameters : undefined)
        return inner.visitType(result)
      },
    })
    if (name) walk.declare(binding)
  }
}

export interface ClassParts {
  name: string | undefined
  kind?: BindingKind
  start?: number
  body: MaybeNode
  bases?: readonly MaybeNode[]
  /** Where what is shown of it ends. By default, that is a class's head and all of anything else. */
  end?: number | undefined
  /** It only adds members to a type that is declared elsewhere, and is not shown. */
  isExtension?: boolean
  /** Reads the members. By default, they are the children of the body. */
  readMembers?(inner: TreeWalk, owner: Owner): void
}

/** Inside, `this` is an instance, `Self` the class itself, and `super` an instance of its base. */
export function readClass(walk: TreeWalk, node: SyntaxNode, parts: ClassParts): Binding {
  const { builder, rules } = walk
  const { name = '', kind = 'class', start = node.span.start, body } = parts
  const bodyStart = body
    ? body.span.start + (builder.text[body.span.start] === '{' ? 1 : 0)
    : node.span.end
  // A member is shown under its class's name, without the decorators above that.
  const head: Range = [
    (node.field('name') ?? findChild(node, 'type_identifier'))?.span.start ?? start,
    bodyStart,
  ]
  const end = parts.end ?? (kind === 'class' ? bodyStart : node.span.end)
  const binding: Binding = { kind, name, range: parts.isExtension ? undefined : [start, end] }
  const id = walk.declare(binding)
  for (const base of parts.bases ?? []) builder.addBase(id, walk.visitType(base))

  // By name, so that the parts of a class that is declared more than once find each other.
  const self = name ? builder.addName(walk.scope, name, 'type') : builder.addTerm(['bindings', id])
  const instance = builder.addTerm(['type', self])
  const outer = walk.enter(new LexicalScope(walk.owner?.methodScope ?? walk.scope))
  outer.declareLink('this', instance)
  outer.declareLink('Self', self)
  outer.declareLink('super', binding.bases?.[0] ?? UNKNOWN)
  const scope = new LexicalScope(outer.scope, true)
  if (rules.seesMembers) scope.receiver = instance
  const owner = { id, head, instance, methodScope: rules.seesMembers ? scope : outer.scope }
  const inner = walk.enter(scope, owner)
  if (parts.readMembers) parts.readMembers(inner, owner)
  else inner.visitChildren(body)
  return binding
}

/**
 * For languages in which the first assignment declares a variable. One that is assigned again
 * keeps its type only if that was written down.
 */
export function assignVariable(walk: TreeWalk, name: SyntaxNode, range: Range, type: TermId): void {
  const last = walk.scope.findFunctionScope()
  for (
    let scope: LexicalScope | undefined = walk.scope;
    scope;
    scope = scope === last ? undefined : scope.parent
  ) {
    const [id] = scope.names.get(name.text) ?? []
    if (id === undefined) continue
    const binding = walk.builder.getBinding(id)
    if (binding.kind !== 'variable' || binding.type === type) return
    if (!walk.builder.isType(binding.type ?? UNKNOWN)) binding.type = undefined
    return
  }
  walk.declareVariable(name, range, type)
}

/** Declares a field by an assignment in a constructor, unless the class has it already. */
export function assignField(walk: TreeWalk, name: string, range: Range, type: TermId): void {
  const { builder, constructed } = walk
  if (!constructed) return
  const { id, head } = constructed
  if (builder.getBinding(id).members?.some((each) => builder.getBinding(each).name === name)) return
  builder.addMember(
    id,
    builder.addBinding({ kind: 'variable', name, range, head, type: type || undefined }),
  )
}

/** The head of a statement, such as a loop, up to its body. */
export function getHeadRange(node: SyntaxNode, body = node.field('body')): Range {
  return [node.span.start, body ? body.span.start : node.span.end]
}

export const skipNode: Reader = () => undefined
export const readName: Reader = (walk, node, role) => walk.readName(node, role)
export const readTypeName: Reader = (walk, node) => walk.readName(node, Role.type)
export const readBlock: Reader = (walk, node) => walk.enter().visitChildren(node)
export const readThis: Reader = (walk) => walk.findName('this')
export const readSuper: Reader = (walk) => walk.findName('super')

/** For parentheses, pointers and the like, which stand for their last part. */
export const readInner: Reader = (walk, node, role) => walk.visit(listNamed(node).at(-1), role)

export const readUnion: Reader = (walk, node) =>
  walk.builder.addEither(listNamed(node).map((part) => walk.visitType(part)))

/** A type, and a list of its arguments. */
export const readGenericType: Reader = (walk, node) => {
  const [name, list] = listNamed(node)
  const type = walk.visitType(name)
  return walk.builder.applyArguments(
    type,
    listNamed(list).map((each) => walk.visitType(each)),
  )
}

export const readDecorator: Reader = (walk, node) => {
  walk.builder.addDecorator(...getRange(node))
  walk.visitChildren(node)
}

export const readTypeParameter: Reader = (walk, node) => {
  const name = node.field('name') ?? listNamed(node)[0] ?? node
  const id = walk.builder.declare(walk.scope, { kind: 'typeParameter', name: name.text })
  if (walk.owner) (walk.builder.getBinding(walk.owner.id).generics ??= []).push(id)
}

export function createMemberReader(objectField: string, nameField: string): Reader {
  return (walk, node, role) =>
    walk.readMember(walk.visit(node.field(objectField)), node.field(nameField), role)
}

export const readFunctionCall: Reader = (walk, node) =>
  walk.readCall(walk.visit(node.field('function'), Role.call), node.field('arguments'))

/** Applies an operation, such as `await`, to the part in a field, or else to the first part. */
export function createOperatorReader(
  kind: 'await' | 'index' | 'list' | 'map',
  field?: string,
): Reader {
  return (walk, node, role) => {
    const operand = field ? node.field(field) : listNamed(node)[0]
    const term = walk.visit(operand, role === Role.type ? role : Role.read)
    walk.visitChildren(node, operand)
    return walk.builder.addTerm([kind, term])
  }
}

/** For a cast or a `new`, whose value has the type in the field `type`. */
export const readTypedValue: Reader = (walk, node) => {
  const type = node.field('type')
  walk.visitChildren(node, type)
  return walk.visitType(type)
}

/** Reads `new Type(…)` as a call of the constructor. */
export function readConstruction(walk: TreeWalk, node: SyntaxNode, type: MaybeNode): TermId {
  const instance = walk.visitType(type)
  if (type) walk.builder.markConstruction(type.span.start, instance)
  walk.visitChildren(node, type)
  return instance
}

export function createSwitchReader(findSubject: (node: SyntaxNode) => MaybeNode): Reader {
  return (walk, node) => {
    const subject = findSubject(node)
    const inner = walk.enter()
    for (const child of node.children) {
      if (child === subject) inner.readSubject(child)
      else inner.visit(child)
    }
  }
}

/** Gives each of several kinds, separated by spaces, the same reader. */
export function assignKinds(kinds: string, reader: Reader): Record<string, Reader> {
  return Object.fromEntries(kinds.split(/\s+/).map((kind) => [kind, reader]))
}
