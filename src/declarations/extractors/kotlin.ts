// Kotlin's grammar names no fields, so the parts of a node are told by their kinds.
import type { SyntaxNode } from '../../syntax/node.js'
import { CONSTRUCTOR, Role, UNKNOWN, type Range, type TermId } from '../facts.js'
import * as common from './constructs.js'
import { findChild, getRange, listChildren, listNamed } from './walk.js'
import type { GrammarRules, MaybeNode, Reader, TreeWalk } from './walk.js'

const TYPES = ['user_type', 'nullable_type', 'function_type']

/** The named node that follows a token, such as the type after `:`. */
function findAfter(node: SyntaxNode, token: string): MaybeNode {
  const index = node.children.findIndex(({ kind }) => kind === token)
  return index === -1 ? undefined : node.children.slice(index).find(({ named }) => named)
}

function declareTyped(
  walk: TreeWalk,
  node: SyntaxNode,
  range: Range,
  value: TermId = UNKNOWN,
): void {
  const type = findChild(node, ...TYPES)
  walk.declareVariable(
    findChild(node, 'simple_identifier'),
    range,
    type ? walk.visitType(type) : value,
  )
}

function declareVariables(walk: TreeWalk, node: SyntaxNode, range: Range, value: TermId): void {
  const single = findChild(node, 'variable_declaration')
  if (single) declareTyped(walk, single, range, value)
  for (const part of listNamed(findChild(node, 'multi_variable_declaration')))
    declareTyped(walk, part, range)
}

const readType: Reader = (walk, node) => {
  const body = findChild(node, 'class_body', 'enum_class_body')
  const isEnum = body?.kind === 'enum_class_body'
  const parts = listChildren(node, 'modifiers', 'type_parameters', 'primary_constructor')
  common.readClass(walk, node, {
    name: findChild(node, 'type_identifier')?.text,
    kind: isEnum ? 'enum' : 'class',
    body,
    bases: listChildren(node, 'delegation_specifier').map((base) =>
      findChild(
        findChild(base, 'constructor_invocation', 'explicit_delegation') ?? base,
        'user_type',
      ),
    ),
    readMembers: (inner) => [...parts, body].forEach((part) => inner.visit(part)),
  })
}

function declareFunction(walk: TreeWalk, node: SyntaxNode): void {
  const isConstructor = node.kind === 'secondary_constructor'
  const name = findChild(node, 'simple_identifier')?.text
  const binding = common.readFunction(walk, node, {
    name: isConstructor ? CONSTRUCTOR : name && walk.nameFunction(name),
    body: findChild(node, 'function_body', 'statements'),
    readHead(inner) {
      for (const part of listChildren(
        node,
        'modifiers',
        'type_parameters',
        'function_value_parameters',
      ))
        inner.visit(part)
      return isConstructor ? UNKNOWN : inner.visitType(findAfter(node, ':'))
    },
  })
  // A secondary constructor alone would pass for the only one.
  if (binding.name !== '' && !isConstructor) walk.declare(binding)
}

/** An extension function is read as one more declaration of its receiver, which adds a member. */
const readFunction: Reader = (walk, node) => {
  const first = findChild(
    node,
    'simple_identifier',
    'function_value_parameters',
    'receiver_type',
    ...TYPES,
  )
  if (!first?.kind.endsWith('_type')) return declareFunction(walk, node)
  common.readClass(walk, node, {
    name: first.text.replace(/[<?].*/s, ''),
    body: undefined,
    isExtension: true,
    readMembers(inner, owner) {
      delete owner.head
      declareFunction(inner, node)
    },
  })
}

export const kotlin: GrammarRules = {
  variableKind: 'simple_identifier',
  seesMembers: true,
  ordersLocals: true,
  functionNames: 'preferred',
  readers: {
    simple_identifier: common.readName,
    type_identifier: common.readTypeName,
    this_expression: common.readThis,
    super_expression: common.readSuper,
    indexing_expression: common.createOperatorReader('index'),
    type_parameter: common.readTypeParameter,
    annotation: (walk, node) => walk.builder.addDecorator(...getRange(node)),
    when_expression: common.readBlock,
    control_structure_body: common.readBlock,
    value_argument: (walk, node) => void walk.visit(listNamed(node).at(-1)),
    ...common.assignKinds('import_header package_header', common.skipNode),
    ...common.assignKinds(
      'nullable_type type_projection parenthesized_expression postfix_expression',
      common.readInner,
    ),
    ...common.assignKinds('class_declaration object_declaration object_literal', readType),
    ...common.assignKinds(
      'function_declaration secondary_constructor anonymous_function getter setter',
      readFunction,
    ),
    ...common.assignKinds(
      'parameter class_parameter enum_entry variable_declaration',
      (walk, node) => declareTyped(walk, node, getRange(node)),
    ),
    ...common.assignKinds('lambda_literal anonymous_initializer', (walk, node) => {
      const body = findChild(node, 'statements')
      if (body) walk.builder.addHole(...getRange(body))
      walk.enter().visitChildren(node)
    }),
    // The members of a companion are reached through the class.
    companion_object: (walk, node) => walk.visit(findChild(node, 'class_body')),
    user_type(walk, node, role) {
      const [first, ...rest] = listChildren(node, 'type_identifier')
      if (rest.length === 0) return common.readGenericType(walk, node, role)
      return rest.reduce(
        (outer, name) => walk.readMember(outer, name, Role.type),
        walk.visit(first),
      )
    },
    ...common.assignKinds(
      'navigation_expression directly_assignable_expression',
      (walk, node, role) => {
        const [object, suffix] = listNamed(node)
        const receiver = walk.visit(object)
        return suffix?.kind === 'navigation_suffix'
          ? walk.readMember(receiver, listNamed(suffix)[0], role)
          : void walk.visit(suffix)
      },
    ),
    call_expression(walk, node) {
      const [callee, suffix] = listNamed(node)
      return walk.readCall(walk.visit(callee, Role.call), suffix)
    },
    as_expression(walk, node) {
      const [value, type] = listNamed(node)
      walk.visit(value)
      return walk.visitType(type)
    },
    when_subject(walk, node) {
      const value = listNamed(node).at(-1)
      walk.readSubject(value)
      walk.visitChildren(node, value)
    },
    property_declaration(walk, node) {
      const value = walk.visit(findAfter(node, '='))
      for (const part of listChildren(node, 'property_delegate', 'getter', 'setter'))
        walk.visit(part)
      declareVariables(walk, node, getRange(node), value)
    },
    for_statement(walk, node) {
      const inner = walk.enter()
      const body = findChild(node, 'control_structure_body')
      const element = walk.builder.addTerm(['element', walk.visit(findAfter(node, 'in'))])
      declareVariables(inner, node, common.getHeadRange(node, body), element)
      inner.visit(body)
    },
    catch_block(walk, node) {
      const inner = walk.enter()
      const body = findChild(node, 'statements')
      declareTyped(inner, node, common.getHeadRange(node, body))
      inner.visit(body)
    },
    type_alias(walk, node) {
      const name = findChild(node, 'type_identifier')?.text ?? ''
      walk.declare({
        kind: 'alias',
        name,
        range: getRange(node),
        type: walk.visitType(findAfter(node, '=')),
      })
    },
  },
}
