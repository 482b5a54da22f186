import type * as t from '@babel/types'
import { LexicalScope } from '../facts-builder.js'
import {
  CALL_SIGNATURE,
  CONSTRUCTOR,
  INDEX_SIGNATURE,
  Role,
  UNKNOWN,
  type Binding,
  type BindingId,
  type Range,
  type TermId,
} from '../facts.js'
import { declareGenerics, readAssigned, readScriptFunction } from './functions.js'
import { getEnd, getRange, getStart, readKey, visitChildren } from './walk.js'
import type { Hint, ScriptWalk } from './walk.js'

/** Gives `undefined` for a node that is no type. */
export function readType(walk: ScriptWalk, node: t.Node, hint: Hint): TermId | undefined {
  const { builder } = walk
  const read = (child: t.Node | null | undefined): TermId => walk.visit(walk, child, hint)
  switch (node.type) {
    case 'TSTypeAnnotation':
    case 'TSParenthesizedType':
    case 'TSOptionalType':
      return read(node.typeAnnotation)
    case 'TSTypeReference':
    case 'TSExpressionWithTypeArguments': {
      const name = readEntityName(
        walk,
        'typeName' in node ? node.typeName : node.expression,
        'type',
      )
      return builder.addTerm(['type', name, ...readTypeArguments(walk, node.typeParameters, hint)])
    }
    case 'TSImportType':
      return readImportType(walk, node, 'type')
    case 'TSTypeQuery':
      return node.exprName.type === 'TSImportType'
        ? readImportType(walk, node.exprName, 'value')
        : readEntityName(walk, node.exprName, 'value')
    case 'TSThisType':
      return builder.addTerm(['this', UNKNOWN])
    case 'TSArrayType':
      return builder.addTerm(['list', read(node.elementType)])
    case 'TSTupleType':
      return builder.addTerm(['tuple', ...node.elementTypes.map(read)])
    case 'TSNamedTupleMember':
      return read(node.elementType)
    case 'TSUnionType':
    case 'TSIntersectionType':
      // The parts have no head in common that would be worth showing with each member.
      return builder.addEither(node.types.map((part) => walk.visit(walk, part)))
    case 'TSTypeOperator':
      return node.operator === 'keyof'
        ? builder.addTerm(['keys', read(node.typeAnnotation)])
        : read(node.typeAnnotation)
    case 'TSIndexedAccessType': {
      const object = read(node.objectType)
      read(node.indexType)
      const key =
        node.indexType.type === 'TSLiteralType' ? readKey(node.indexType.literal) : undefined
      return builder.addTerm(key === undefined ? ['index', object] : ['member', object, key])
    }
    case 'TSFunctionType':
    case 'TSConstructorType': {
      // The declaration that holds a function type already shows it.
      const binding = { ...readScriptFunction(walk, node, {}), range: undefined }
      return builder.addTerm(['bindings', builder.addBinding(binding)])
    }
    case 'TSTypeLiteral': {
      const id = builder.addBinding({ kind: 'interface', name: '' })
      addTypeMembers(walk, id, node.members, [hint.start ?? getStart(node), getStart(node) + 1])
      return builder.addTerm(['type', builder.addTerm(['bindings', id])])
    }
    case 'TSMappedType':
    case 'TSConditionalType':
      visitChildren({ ...walk, scope: new LexicalScope(walk.scope) }, node)
      return UNKNOWN
    case 'TSTypeParameter':
      visitChildren(walk, node)
      builder.declare(walk.scope, { kind: 'typeParameter', name: node.name })
      return UNKNOWN
    default:
      return undefined
  }
}

export function readTypeArguments(
  walk: ScriptWalk,
  node: t.Node | null | undefined,
  hint?: Hint,
): TermId[] {
  if (node?.type !== 'TSTypeParameterInstantiation') return []
  return node.params.map((argument) => walk.visit(walk, argument, hint))
}

export function readEntityName(
  walk: ScriptWalk,
  node: t.TSEntityName,
  meaning: 'type' | 'value',
): TermId {
  const { builder, scope } = walk
  const last = node.type === 'Identifier' ? node : node.right
  const term =
    node.type === 'Identifier'
      ? builder.addName(scope, node.name, meaning)
      : builder.addTerm(['member', readEntityName(walk, node.left, meaning), last.name])
  builder.addUse(...getRange(last), term, meaning === 'type' ? Role.type : Role.read)
  return term
}

function readImportType(walk: ScriptWalk, node: t.TSImportType, meaning: 'type' | 'value'): TermId {
  const { builder } = walk
  const qualify = (name: t.TSEntityName | null | undefined): TermId => {
    if (!name) return builder.addTerm(['module', node.argument.value])
    return name.type === 'Identifier'
      ? builder.addTerm(['member', qualify(undefined), name.name])
      : builder.addTerm(['member', qualify(name.left), name.right.name])
  }
  const target = qualify(node.qualifier)
  if (meaning === 'value') return target
  if (node.qualifier) builder.addUse(...getRange(node.qualifier), target, Role.type)
  return builder.addTerm(['type', target, ...readTypeArguments(walk, node.typeParameters)])
}

export function readTypeDeclaration(
  outer: ScriptWalk,
  node: t.TSInterfaceDeclaration | t.TSTypeAliasDeclaration,
  start: number,
): BindingId {
  const { builder } = outer
  const walk = { ...outer, scope: new LexicalScope(outer.scope) }
  const binding: Binding = {
    kind: node.type === 'TSInterfaceDeclaration' ? 'interface' : 'alias',
    name: node.id.name,
    range: [start, getEnd(node)],
    generics: declareGenerics(walk, node.typeParameters),
  }
  const id = builder.declare(outer.scope, binding)
  if (node.type === 'TSTypeAliasDeclaration') {
    binding.type = walk.visit(walk, node.typeAnnotation, { start })
    return id
  }
  for (const base of node.extends ?? []) builder.addBase(id, walk.visit(walk, base))
  addTypeMembers(walk, id, node.body.body, [start, getStart(node.body) + 1])
  return id
}

function addTypeMembers(
  walk: ScriptWalk,
  owner: BindingId,
  nodes: t.TSTypeElement[],
  head: Range,
): void {
  for (const member of nodes.flatMap((node) => readTypeMember(walk, node))) {
    member.head = head
    walk.builder.addMember(owner, walk.builder.addBinding(member))
  }
}

export function readTypeMember(walk: ScriptWalk, node: t.TSTypeElement): Binding[] {
  if (node.type === 'TSCallSignatureDeclaration') {
    return [readScriptFunction(walk, node, { name: CALL_SIGNATURE })]
  }
  if (node.type === 'TSConstructSignatureDeclaration') {
    return [readScriptFunction(walk, node, { name: CONSTRUCTOR })]
  }
  const name = 'key' in node ? readKey(node.key, node.computed) : INDEX_SIGNATURE
  if (name === undefined) return []
  if (node.type !== 'TSMethodSignature') {
    return [readAssigned(walk, name, undefined, getRange(node), { written: node.typeAnnotation })]
  }
  const method = readScriptFunction(walk, node, { name })
  return [node.kind === 'method' ? method : { ...method, kind: 'variable' }]
}
