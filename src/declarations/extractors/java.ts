import { CONSTRUCTOR, Role, UNKNOWN } from '../facts.js'
import * as common from './constructs.js'
import {
  findChild,
  getRange,
  listChildren,
  listNamed,
  type GrammarRules,
  type Reader,
} from './walk.js'

const readType: Reader = (walk, node) => {
  const body = node.field('body')
  const clauses = listChildren(node, 'superclass', 'super_interfaces', 'extends_interfaces')
  const isEnum = node.kind === 'enum_declaration'
  walk.visit(findChild(node, 'modifiers'))
  common.readClass(walk, node, {
    name: node.field('name')?.text,
    kind: isEnum ? 'enum' : 'class',
    body,
    bases: clauses.flatMap((clause) => listNamed(findChild(clause, 'type_list') ?? clause)),
    end: isEnum ? findChild(body, 'enum_body_declarations')?.span.start : undefined,
    readMembers(inner) {
      inner.visit(findChild(node, 'type_parameters'))
      // A record's components are also its accessors.
      for (const component of listNamed(node.field('parameters'))) {
        const type = inner.visitType(component.field('type'))
        const name = component.field('name')
        inner.declareVariable(name, getRange(component), type)
        inner.declare({
          kind: 'function',
          name: inner.nameFunction(name?.text ?? ''),
          range: getRange(component),
          type,
        })
      }
      inner.visitChildren(body)
    },
  })
}

const readVariables: Reader = (walk, node) => {
  const written = node.field('type')
  const type = written?.text === 'var' ? undefined : walk.visitType(written)
  const declarators = listChildren(node, 'variable_declarator')
  walk.visit(findChild(node, 'modifiers'))
  for (const declarator of declarators.length > 0 ? declarators : [node]) {
    const value = walk.visit(declarator.field('value'))
    walk.declareVariable(declarator.field('name'), getRange(node), type ?? value)
  }
}

export const java: GrammarRules = {
  variableKind: 'identifier',
  seesMembers: true,
  ordersLocals: true,
  functionNames: 'apart',
  readers: {
    identifier: common.readName,
    type_identifier: common.readTypeName,
    this: common.readThis,
    super: common.readSuper,
    field_access: common.createMemberReader('object', 'field'),
    generic_type: common.readGenericType,
    array_type: common.createOperatorReader('list', 'element'),
    array_access: common.createOperatorReader('index'),
    parenthesized_expression: common.readInner,
    cast_expression: common.readTypedValue,
    type_parameter: common.readTypeParameter,
    switch_expression: common.createSwitchReader((node) => node.field('condition')),
    constructor_declaration: common.createFunctionReader('type', CONSTRUCTOR),
    annotation: (walk, node) => walk.builder.addDecorator(...getRange(node)),
    ...common.assignKinds(
      'method_declaration lambda_expression',
      common.createFunctionReader('type'),
    ),
    ...common.assignKinds(
      'class_declaration interface_declaration enum_declaration record_declaration',
      readType,
    ),
    ...common.assignKinds(
      `field_declaration constant_declaration local_variable_declaration formal_parameter
      spread_parameter catch_formal_parameter resource enum_constant`,
      readVariables,
    ),
    ...common.assignKinds(
      'block for_statement catch_clause try_with_resources_statement',
      common.readBlock,
    ),
    ...common.assignKinds(
      'import_declaration package_declaration marker_annotation',
      common.skipNode,
    ),
    inferred_parameters: (walk, node) => walk.declarePattern(node, getRange(node), UNKNOWN),
    scoped_type_identifier(walk, node) {
      const [outer, name] = listNamed(node)
      return walk.readMember(walk.visit(outer), name, Role.type)
    },
    method_invocation(walk, node) {
      const [object, name] = [node.field('object'), node.field('name')]
      const callee = object
        ? walk.readMember(walk.visit(object), name, Role.call)
        : walk.readName(name, Role.call)
      return walk.readCall(callee, node.field('arguments'))
    },
    method_reference(walk, node) {
      const [object, name] = listNamed(node)
      walk.readMember(walk.visit(object), name, Role.call)
    },
    object_creation_expression: (walk, node) =>
      common.readConstruction(walk, node, node.field('type')),
    class_body: (walk, node) =>
      void common.readClass(walk, node, {
        name: '',
        body: node,
        bases: [node.parent?.field('type')],
      }),
    enhanced_for_statement(walk, node) {
      const inner = walk.enter()
      const written = node.field('type')
      const element = walk.builder.addTerm(['element', walk.visit(node.field('value'))])
      const type = written?.text === 'var' ? element : walk.visitType(written)
      inner.declareVariable(node.field('name'), common.getHeadRange(node), type)
      inner.visit(node.field('body'))
    },
    instanceof_expression(walk, node) {
      walk.visit(node.field('left'))
      walk.declareVariable(node.field('name'), getRange(node), walk.visitType(node.field('right')))
    },
    type_pattern(walk, node) {
      const [type, name] = listNamed(node)
      walk.declareVariable(name, getRange(node), walk.visitType(type))
    },
  },
}
