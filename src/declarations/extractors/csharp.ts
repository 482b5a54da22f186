import { CONSTRUCTOR, Role, UNKNOWN } from '../facts.js'
import * as common from './constructs.js'
import { findChild, getRange, listChildren, listNamed } from './walk.js'
import type { GrammarRules, MaybeNode, Reader, TreeWalk } from './walk.js'

const readType: Reader = (walk, node) => {
  const body = node.field('body')
  const parts = [
    ...listChildren(node, 'attribute_list', 'type_parameter_list', 'parameter_list'),
    body,
  ]
  common.readClass(walk, node, {
    name: node.field('name')?.text,
    kind: node.kind === 'enum_declaration' ? 'enum' : 'class',
    body,
    bases: listNamed(findChild(node, 'base_list')),
    readMembers: (inner) => parts.forEach((part) => inner.visit(part)),
  })
}

const readVariables: Reader = (walk, node) => {
  const declaration = findChild(node, 'variable_declaration') ?? node
  const type = walk.visitType(declaration.field('type'))
  for (const declarator of listChildren(declaration, 'variable_declarator')) {
    const [name, ...rest] = listNamed(declarator)
    const value = rest.map((each) => walk.visit(each)).at(-1) ?? UNKNOWN
    walk.declarePattern(name, getRange(node), type || value)
  }
}

/** Anything with one `name` and a `type`, from a parameter to a property. */
const readTypedName: Reader = (walk, node) => {
  const [name, type] = [node.field('name'), node.field('type')]
  walk.visitChildren(node, name, type)
  walk.declareVariable(name, getRange(node), walk.visitType(type))
}

/** `this` and `base` are keywords without a node of their own. */
function readReceiver(walk: TreeWalk, node: MaybeNode): number {
  if (node?.kind === 'this') return walk.findName('this')
  return node?.kind === 'base' ? walk.findName('super') : walk.visit(node)
}

const stripArguments = (name: MaybeNode): MaybeNode =>
  name?.kind === 'generic_name' ? listNamed(name)[0] : name

export const csharp: GrammarRules = {
  variableKind: 'identifier',
  seesMembers: true,
  readers: {
    identifier: common.readName,
    invocation_expression: common.readFunctionCall,
    await_expression: common.createOperatorReader('await'),
    element_access_expression: common.createOperatorReader('index'),
    array_type: common.createOperatorReader('list', 'type'),
    cast_expression: common.readTypedValue,
    type_parameter: common.readTypeParameter,
    attribute_list: (walk, node) => walk.builder.addDecorator(...getRange(node)),
    using_directive: common.skipNode,
    method_declaration: common.createFunctionReader('returns'),
    constructor_declaration: common.createFunctionReader('type', CONSTRUCTOR),
    ...common.assignKinds(
      `local_function_statement lambda_expression anonymous_method_expression operator_declaration
      conversion_operator_declaration indexer_declaration`,
      common.createFunctionReader('type'),
    ),
    ...common.assignKinds(
      'class_declaration struct_declaration interface_declaration record_declaration enum_declaration',
      readType,
    ),
    ...common.assignKinds(
      'field_declaration event_field_declaration variable_declaration',
      readVariables,
    ),
    ...common.assignKinds(
      `parameter property_declaration enum_member_declaration catch_declaration declaration_pattern
      declaration_expression`,
      readTypedName,
    ),
    ...common.assignKinds(
      'nullable_type parenthesized_expression postfix_unary_expression',
      common.readInner,
    ),
    ...common.assignKinds(
      'block for_statement using_statement catch_clause switch_expression_arm',
      common.readBlock,
    ),
    ...common.assignKinds(
      'switch_statement switch_expression',
      common.createSwitchReader((node) => listNamed(node)[0]),
    ),
    ...common.assignKinds('accessor_declaration arrow_expression_clause', (walk, node) => {
      const body = node.field('body') ?? (node.kind === 'accessor_declaration' ? undefined : node)
      if (body) walk.builder.addHole(...getRange(body))
      walk.enter().visitChildren(body)
    }),
    parameter_list(walk, node) {
      // The parts of a `params` parameter stand directly in the list.
      const [name, type] = [node.field('name'), node.field('type')]
      walk.visitChildren(node, name, type)
      walk.declareVariable(name, getRange(node), walk.visitType(type))
    },
    generic_name: (walk, node, role) =>
      role === Role.type
        ? common.readGenericType(walk, node, role)
        : walk.visit(stripArguments(node), role),
    qualified_name: (walk, node, role) =>
      walk.readMember(walk.visit(listNamed(node)[0]), stripArguments(node.field('name')), role),
    member_access_expression: (walk, node, role) =>
      walk.readMember(
        readReceiver(walk, node.children[0]),
        stripArguments(node.field('name')),
        role,
      ),
    conditional_access_expression(walk, node, role) {
      const [object, access] = listNamed(node)
      return walk.readMember(walk.visit(object), stripArguments(access?.field('name')), role)
    },
    argument: (walk, node) => walk.visitChildren(node, node.field('name')),
    object_creation_expression: (walk, node) =>
      common.readConstruction(walk, node, node.field('type')),
    // The names on the left in `new Order { Total = 1 }` belong to the new object.
    initializer_expression(walk, node) {
      for (const part of listNamed(node))
        walk.visit(part.kind === 'assignment_expression' ? part.field('right') : part)
    },
    foreach_statement(walk, node) {
      const inner = walk.enter()
      const element = walk.builder.addTerm(['element', walk.visit(node.field('right'))])
      inner.declarePattern(
        node.field('left'),
        common.getHeadRange(node),
        walk.visitType(node.field('type')) || element,
      )
      inner.visit(node.field('body'))
    },
  },
}
