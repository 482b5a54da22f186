import { Role, UNKNOWN, type Range, type TermId } from '../facts.js'
import * as common from './constructs.js'
import { findChild, getRange, listNamed } from './walk.js'
import type { GrammarRules, MaybeNode, Reader, TreeWalk } from './walk.js'

/** A name in a pattern is a variant or a constant when it starts with a capital. */
function declarePattern(walk: TreeWalk, node: MaybeNode, range: Range, type: TermId): void {
  if (!node) return
  const isName = node.kind === 'identifier' || node.kind === 'shorthand_field_identifier'
  if (isName && !/^[A-Z]/.test(node.text)) return walk.declareVariable(node, range, type)
  if (isName || /^(scoped_|type_)/.test(node.kind)) return void walk.visit(node)
  const guard = node.field('condition')
  const isUnwrapped = /^(Some|Ok)$/.test(node.field('type')?.text ?? '')
  const inner = isUnwrapped ? walk.builder.addTerm(['await', type]) : UNKNOWN
  for (const child of listNamed(node))
    if (child !== guard) declarePattern(walk, child, range, inner)
  walk.visit(guard)
}

const readBinding: Reader = (walk, node) => {
  const value = walk.visit(node.field('value'))
  walk.visit(node.field('alternative'))
  declarePattern(
    walk,
    node.field('pattern'),
    getRange(node),
    walk.visitType(node.field('type')) || value,
  )
}

const readType: Reader = (walk, node) => {
  const body = node.field('body')
  const isTrait = node.kind === 'trait_item'
  common.readClass(walk, node, {
    name: node.field('name')?.text,
    kind: node.kind === 'enum_item' ? 'enum' : 'class',
    body,
    bases: listNamed(findChild(node, 'trait_bounds')),
    end: isTrait ? undefined : node.span.end,
    readMembers: (inner) =>
      [findChild(node, 'type_parameters'), body].forEach((each) => inner.visit(each)),
  })
}

/** An `impl` block is read as one more declaration of its type, which adds members. */
const readImplementation: Reader = (walk, node) => {
  const type = node.field('type')
  const name = (type?.field('type') ?? type)?.text
  walk.visitType(type)
  common.readClass(walk, node, {
    name,
    body: node.field('body'),
    bases: [node.field('trait')],
    isExtension: true,
  })
}

export const rust: GrammarRules = {
  variableKind: 'identifier',
  ordersLocals: true,
  functionNames: 'preferred',
  readers: {
    identifier: common.readName,
    type_identifier: common.readTypeName,
    self: common.readThis,
    field_expression: common.createMemberReader('value', 'field'),
    call_expression: common.readFunctionCall,
    generic_function: (walk, node, role) => walk.visit(node.field('function'), role),
    generic_type: common.readGenericType,
    index_expression: common.createOperatorReader('index'),
    array_type: common.createOperatorReader('list', 'element'),
    impl_item: readImplementation,
    match_expression: common.createSwitchReader((node) => node.field('value')),
    ...common.assignKinds(
      'scoped_identifier scoped_type_identifier',
      common.createMemberReader('path', 'name'),
    ),
    // `Result` and `Option` are unwrapped as a promise is.
    try_expression: common.createOperatorReader('await'),
    ...common.assignKinds(
      'reference_type reference_expression parenthesized_expression await_expression dynamic_type abstract_type',
      common.readInner,
    ),
    ...common.assignKinds(
      'use_declaration attribute_item inner_attribute_item lifetime label self_parameter macro_definition',
      common.skipNode,
    ),
    ...common.assignKinds('struct_item enum_item union_item trait_item', readType),
    ...common.assignKinds(
      'function_item function_signature_item closure_expression',
      common.createFunctionReader('return_type'),
    ),
    ...common.assignKinds('let_declaration let_condition parameter', readBinding),
    ...common.assignKinds('block if_expression while_expression', common.readBlock),
    ...common.assignKinds('const_item static_item field_declaration enum_variant', (walk, node) => {
      walk.visit(node.field('value'))
      walk.declareVariable(node.field('name'), getRange(node), walk.visitType(node.field('type')))
    }),
    // A macro's arguments are only tokens, but a name before parentheses is all but surely a call.
    token_tree(walk, { children }) {
      let receiver = UNKNOWN
      for (const [index, token] of children.entries()) {
        if (token.kind === '.' || token.kind === '::') continue
        const isMember = ['.', '::'].includes(children[index - 1]?.kind ?? '')
        const next = children[index + 1]
        if (token.kind !== 'identifier') receiver = walk.visit(token)
        else if (next && ['!', ':', '='].includes(next.kind)) receiver = UNKNOWN
        else {
          const role =
            next?.kind === 'token_tree' && next.text.startsWith('(') ? Role.call : Role.read
          receiver = isMember ? walk.readMember(receiver, token, role) : walk.readName(token, role)
        }
      }
    },
    macro_invocation: (walk, node) => void walk.visit(findChild(node, 'token_tree')),
    type_parameters(walk, node, role) {
      for (const parameter of listNamed(node)) {
        if (parameter.kind !== 'lifetime') common.readTypeParameter(walk, parameter, role)
      }
    },
    closure_parameters(walk, node) {
      for (const parameter of listNamed(node)) {
        if (parameter.kind === 'parameter') walk.visit(parameter)
        else declarePattern(walk, parameter, getRange(parameter), UNKNOWN)
      }
    },
    struct_expression(walk, node) {
      walk.visit(node.field('body'))
      return walk.visitType(node.field('name'))
    },
    for_expression(walk, node) {
      const inner = walk.enter()
      const element = walk.builder.addTerm(['element', walk.visit(node.field('value'))])
      declarePattern(inner, node.field('pattern'), common.getHeadRange(node), element)
      inner.visit(node.field('body'))
    },
    match_arm(walk, node) {
      const inner = walk.enter()
      const [pattern, value] = [node.field('pattern'), node.field('value')]
      declarePattern(inner, pattern, common.getHeadRange(node, value), UNKNOWN)
      inner.visit(value)
    },
    type_item(walk, node) {
      const name = node.field('name')?.text ?? ''
      walk.declare({
        kind: 'alias',
        name,
        range: getRange(node),
        type: walk.visitType(node.field('type')),
      })
    },
    mod_item(walk, node) {
      const body = node.field('body')
      common.readClass(walk, node, {
        name: node.field('name')?.text,
        body,
        isExtension: true,
        readMembers(inner, owner) {
          owner.methodScope = inner.scope
          inner.visitChildren(body)
        },
      })
    },
  },
}
