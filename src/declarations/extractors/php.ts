import { LexicalScope } from '../facts-builder.js'
import { Role, UNKNOWN, type Range, type TermId } from '../facts.js'
import * as common from './constructs.js'
import { findChild, getRange, listChildren, listNamed } from './walk.js'
import type { GrammarRules, MaybeNode, Reader, TreeWalk } from './walk.js'

const readType: Reader = (walk, node) => {
  const body = node.field('body')
  const clauses = [
    ...listChildren(node, 'base_clause'),
    ...listChildren(body, 'use_declaration'),
    ...listChildren(node, 'class_interface_clause'),
  ]
  common.readClass(walk, node, {
    name: node.field('name')?.text,
    kind: node.kind === 'enum_declaration' ? 'enum' : 'class',
    body,
    bases: clauses.flatMap(listNamed),
  })
}

/** A variable is local to its function, unless that is a closure. */
const readVariable: Reader = (walk, node, role) => {
  if (node.text === '$this') return walk.findName('this')
  if (walk.scope.hasLocal(node.text))
    return walk.readName(node, role === Role.call ? Role.read : role)
  return UNKNOWN
}

function assign(walk: TreeWalk, target: MaybeNode, range: Range, type: TermId): void {
  if (target?.kind === 'variable_name') common.assignVariable(walk, target, range, type)
  else if (/^(list_literal|pair|by_ref)$/.test(target?.kind ?? '')) {
    for (const part of listNamed(target)) assign(walk, part, range, UNKNOWN)
  } else walk.visit(target)
}

const readParameter: Reader = (walk, node) => {
  const name = node.field('name')
  const type = walk.visitType(node.field('type'))
  walk.declareVariable(name, getRange(node), type)
  if (node.kind === 'property_promotion_parameter') {
    common.assignField(walk, name?.text.slice(1) ?? '', getRange(node), type)
  }
}

const readAccess: Reader = (walk, node) => {
  const [object, name] = listNamed(node)
  const receiver = walk.visit(object)
  const isCall = node.kind.includes('call')
  if (name?.kind !== 'name') return walk.visitChildren(node, object)
  const member = walk.readMember(receiver, name, isCall ? Role.call : Role.read)
  return isCall ? walk.readCall(member, node.field('arguments')) : member
}

const readClosure: Reader = (walk, node) => {
  const body = node.field('body')
  if (body) walk.builder.addHole(...getRange(body))
  // An arrow function sees the variables around it, and a closure those that it lists.
  const inner = walk.enter(new LexicalScope(walk.scope, node.kind !== 'arrow_function'))
  const captured = findChild(node, 'anonymous_function_use_clause')
  for (const variable of listNamed(captured))
    inner.declareLink(variable.text.replace('&', ''), walk.visit(variable))
  inner.visitChildren(node, captured)
}

export const php: GrammarRules = {
  variableKind: 'variable_name',
  constructorName: '__construct',
  functionNames: 'apart',
  readers: {
    name: (walk, node, role) =>
      /^(self|static)$/.test(node.text) ? walk.findName('this') : walk.readName(node, role),
    variable_name: readVariable,
    relative_scope: (walk, node) => walk.findName(node.text === 'parent' ? 'super' : 'this'),
    function_call_expression: common.readFunctionCall,
    union_type: common.readUnion,
    attribute_list: (walk, node) => walk.builder.addDecorator(...getRange(node)),
    argument: (walk, node) => walk.visitChildren(node, node.field('name')),
    object_creation_expression: (walk, node) =>
      common.readConstruction(walk, node, findChild(node, 'name')),
    ...common.assignKinds(
      'namespace_use_declaration namespace_name qualified_name use_declaration',
      common.skipNode,
    ),
    ...common.assignKinds('named_type optional_type parenthesized_expression', common.readInner),
    ...common.assignKinds(
      'class_declaration interface_declaration trait_declaration enum_declaration anonymous_class',
      readType,
    ),
    ...common.assignKinds(
      'function_definition method_declaration',
      common.createFunctionReader('return_type'),
    ),
    ...common.assignKinds('anonymous_function arrow_function', readClosure),
    ...common.assignKinds(
      'simple_parameter variadic_parameter property_promotion_parameter',
      readParameter,
    ),
    ...common.assignKinds(
      `member_access_expression nullsafe_member_access_expression member_call_expression
      nullsafe_member_call_expression scoped_call_expression class_constant_access_expression`,
      readAccess,
    ),
    ...common.assignKinds('switch_statement match_expression', (walk, node) => {
      walk.readSubject(node.field('condition'))
      walk.visit(node.field('body'))
    }),
    enum_case: (walk, node) => walk.declareVariable(node.field('name'), getRange(node), UNKNOWN),
    ...common.assignKinds('const_declaration property_declaration', (walk, node) => {
      const type = walk.visitType(node.field('type'))
      for (const element of listChildren(node, 'const_element', 'property_element')) {
        const [name] = listNamed(element)
        walk.declareVariable(findChild(name, 'name') ?? name, getRange(node), type)
      }
    }),
    assignment_expression: (walk, node) =>
      assign(walk, node.field('left'), getRange(node), walk.visit(node.field('right'))),
    foreach_statement(walk, node) {
      const target = listNamed(node)[1]
      assign(walk, target, common.getHeadRange(node), UNKNOWN)
      walk.visitChildren(node, target)
    },
    catch_clause(walk, node) {
      assign(walk, node.field('name'), common.getHeadRange(node), UNKNOWN)
      walk.visitChildren(node, node.field('name'))
    },
  },
}
