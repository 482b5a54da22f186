import type { SyntaxNode } from '../../syntax/node.js'
import {
  CONSTANTS,
  MODULE,
  Role,
  UNKNOWN,
  type Binding,
  type Range,
  type TermId,
} from '../facts.js'
import * as common from './constructs.js'
import { findChild, getRange, listChildren, listNamed } from './walk.js'
import type { GrammarRules, MaybeNode, Reader, TreeWalk } from './walk.js'

/** Declares the names in a list of parameters or results, and gives their types. */
function declareParameters(walk: TreeWalk, list: MaybeNode): TermId[] {
  return listNamed(list).flatMap((parameter) => {
    const written = walk.visitType(parameter.field('type'))
    const type = parameter.kind.startsWith('variadic')
      ? walk.builder.addTerm(['list', written])
      : written
    const names = parameter.listFieldChildren('name')
    for (const name of names) walk.declareVariable(name, getRange(parameter), type)
    return names.length > 0 ? names.map(() => type) : [type]
  })
}

function readSignature(walk: TreeWalk, node: SyntaxNode, name?: string): Binding {
  return common.readFunction(walk, node, {
    name,
    body: node.field('body'),
    readHead(inner) {
      inner.visit(findChild(node, 'type_parameter_list'))
      declareParameters(inner, node.field('receiver'))
      declareParameters(inner, node.field('parameters'))
      const result = node.field('result')
      if (result?.kind !== 'parameter_list') return inner.visitType(result)
      const types = declareParameters(inner, result)
      return types.length === 1 ? types[0] : walk.builder.addTerm(['tuple', ...types])
    },
  })
}

/** A method may stand in any file of the package, so it is exported as `Type.method`. */
const readMethod: Reader = (walk, node) => {
  const receiver = listNamed(node.field('receiver'))[0]?.field('type')?.text ?? ''
  const name = `${/[\p{L}\d_]+/u.exec(receiver)?.[0]}.${node.field('name')?.text}`
  walk.builder.addMember(MODULE, walk.builder.addBinding(readSignature(walk, node, name)))
}

/** The start of a specification, with its keyword unless it is one of a group. */
function findStart(declaration: SyntaxNode, specification: SyntaxNode): number {
  return (declaration.children[1] === specification ? declaration : specification).span.start
}

const readTypes: Reader = (walk, node) => {
  for (const specification of listNamed(node)) {
    const name = specification.field('name')?.text ?? ''
    const type = specification.field('type')
    const start = findStart(node, specification)
    if (type?.kind !== 'struct_type' && type?.kind !== 'interface_type') {
      const members = specification.kind === 'type_spec' ? [] : undefined
      const range: Range = [start, specification.span.end]
      walk.declare({ kind: 'alias', name, range, members, type: walk.visitType(type) })
      continue
    }
    const list = findChild(type, 'field_declaration_list') ?? type
    common.readClass(walk, specification, {
      name,
      kind: 'interface',
      start,
      body: findChild(list, '{'),
      readMembers(inner) {
        inner.visit(findChild(specification, 'type_parameter_list'))
        inner.visitChildren(list)
      },
    })
  }
}

/** A field without a name, or a type in an interface, is embedded. */
const readField: Reader = (walk, node) => {
  const written = node.field('type') ?? listNamed(node)[0]
  const type = walk.visitType(written)
  const names = node.listFieldChildren('name')
  if (!walk.owner?.head) return type
  for (const name of names) walk.declareVariable(name, getRange(node), type)
  if (names.length > 0) return UNKNOWN
  walk.builder.addBase(walk.owner.id, type)
  walk.declareVariable(written?.field('name') ?? written, getRange(node), type)
  return UNKNOWN
}

function declareValues(
  walk: TreeWalk,
  names: readonly SyntaxNode[],
  list: MaybeNode,
  range: Range,
  written = UNKNOWN,
): void {
  const nodes = listNamed(list)
  const values = nodes.map((node) => walk.visit(node))
  const isSpread = names.length > 1 && nodes.length === 1 && nodes[0]?.kind === 'call_expression'
  for (const [index, name] of names.entries()) {
    const value = isSpread
      ? walk.builder.addTerm(['position', values[0] ?? UNKNOWN, index])
      : values[index]
    if (name.text !== '_') walk.declareVariable(name, range, written || (value ?? UNKNOWN))
  }
}

const readVariables: Reader = (walk, node) => {
  const list = findChild(node, 'var_spec_list') ?? node
  const constants = new Map<string, Range>()
  let written: MaybeNode
  for (const specification of listChildren(list, 'var_spec', 'const_spec')) {
    const value = specification.field('value')
    // A constant without a value repeats the one before it, as with `iota`.
    if (value || specification.field('type')) written = specification.field('type')
    const range: Range = [findStart(node, specification), specification.span.end]
    const type = walk.visitType(written)
    declareValues(
      walk,
      specification.listFieldChildren('name').filter(({ named }) => named),
      value,
      range,
      type,
    )
    if (written && node.kind === 'const_declaration') constants.set(written.text, getRange(node))
  }
  if (walk.owner?.id !== MODULE) return
  for (const [type, range] of constants)
    walk.declare({ kind: 'enum', name: `${type}.${CONSTANTS}`, range })
}

const readImport: Reader = (walk, node) => {
  const path = node.field('path')?.text.slice(1, -1) ?? ''
  const name = node.field('name')?.text ?? path.replace(/\/v\d+$/, '').replace(/.*\//, '')
  walk.declareLink(name, walk.builder.addTerm(['module', path]))
}

export const go: GrammarRules = {
  variableKind: 'identifier',
  ordersLocals: true,
  hasPackageScope: true,
  readers: {
    identifier: common.readName,
    package_identifier: common.readName,
    type_identifier: common.readTypeName,
    selector_expression: common.createMemberReader('operand', 'field'),
    qualified_type: (walk, node) =>
      walk.readMember(walk.visit(node.field('package')), node.field('name'), Role.type),
    call_expression: common.readFunctionCall,
    index_expression: common.createOperatorReader('index', 'operand'),
    map_type: common.createOperatorReader('map', 'value'),
    generic_type: common.readGenericType,
    import_spec: readImport,
    type_declaration: readTypes,
    method_declaration: readMethod,
    type_parameter_declaration: common.readTypeParameter,
    expression_switch_statement: common.createSwitchReader((node) => node.field('value')),
    func_literal: (walk, node) => void readSignature(walk, node),
    function_type: (walk, node) => void readSignature(walk, node),
    // A key is a field's name, or a constant that the syntax cannot tell from one.
    keyed_element: (walk, node) => void walk.visit(listNamed(node).at(-1)),
    ...common.assignKinds('package_clause interpreted_string_literal', common.skipNode),
    ...common.assignKinds('slice_type array_type', common.createOperatorReader('list', 'element')),
    ...common.assignKinds('pointer_type parenthesized_expression', common.readInner),
    ...common.assignKinds('composite_literal type_assertion_expression', common.readTypedValue),
    ...common.assignKinds('field_declaration type_elem', readField),
    ...common.assignKinds('var_declaration const_declaration', readVariables),
    ...common.assignKinds(
      'block if_statement for_statement expression_case type_case default_case communication_case',
      common.readBlock,
    ),
    ...common.assignKinds('function_declaration method_elem', (walk, node) => {
      walk.declare(readSignature(walk, node, node.field('name')?.text))
    }),
    ...common.assignKinds('short_var_declaration receive_statement', (walk, node) => {
      if (!findChild(node, ':=')) return walk.visitChildren(node)
      declareValues(walk, listNamed(node.field('left')), node.field('right'), getRange(node))
    }),
    unary_expression(walk, node) {
      const operand = walk.visit(node.field('operand'))
      return /^[&*]/.test(node.text) ? operand : UNKNOWN
    },
    range_clause(walk, node) {
      if (!findChild(node, ':=')) return walk.visitChildren(node)
      const [key, item] = listNamed(node.field('left'))
      const type = walk.builder.addTerm(['index', walk.visit(node.field('right'))])
      walk.declareVariable(key, getRange(node), UNKNOWN)
      walk.declareVariable(item, getRange(node), type)
    },
    type_switch_statement(walk, node) {
      const [alias, value] = [node.field('alias'), node.field('value')]
      const inner = walk.enter()
      inner.visit(node.field('initializer'))
      inner.visit(value)
      if (alias && value) inner.declarePattern(alias, [alias.span.start, value.span.end], UNKNOWN)
      inner.visitChildren(node, alias, value, node.field('initializer'))
    },
  },
}
