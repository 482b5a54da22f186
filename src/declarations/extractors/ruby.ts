import { CONSTRUCTOR, MODULE, Role, UNKNOWN, type Range, type TermId } from '../facts.js'
import * as common from './constructs.js'
import {
  getRange,
  listNamed,
  type GrammarRules,
  type MaybeNode,
  type Reader,
  type TreeWalk,
} from './walk.js'

const readType: Reader = (walk, node) => {
  const name = node.field('name')
  common.readClass(walk, node, {
    name: (name?.field('name') ?? name)?.text,
    body: node.field('body'),
    bases: listNamed(node.field('superclass')),
  })
}

/** A name that is no local is a method of `self`, which is the class itself in `def self.name`. */
const readMethod: Reader = (walk, node) => {
  const isStatic = node.kind === 'singleton_method' || walk.owner?.isStatic === true
  const name = walk.nameFunction(node.field('name')?.text ?? '')
  const binding = common.readFunction(walk, node, {
    name,
    body: node.field('body'),
    readHead(inner) {
      const self =
        walk.owner?.head && isStatic ? walk.findName('Self') : (walk.owner?.instance ?? UNKNOWN)
      inner.declareLink('this', self)
      if (self !== UNKNOWN) inner.scope.receiver = self
      inner.visit(node.field('parameters'))
    },
  })
  // The methods of a module are reached both ways, through `module_function` and `include`.
  const [start] = walk.builder.getBinding(walk.owner?.id ?? MODULE).range ?? []
  const isInClass = start !== undefined && walk.builder.text.startsWith('class', start)
  walk.declare({ ...binding, isStatic: isInClass && name !== CONSTRUCTOR ? isStatic : undefined })
}

function assign(walk: TreeWalk, target: MaybeNode, range: Range, type: TermId): void {
  if (target?.kind === 'identifier' || target?.kind === 'constant') {
    common.assignVariable(walk, target, range, type)
  } else if (target?.kind === 'instance_variable')
    common.assignField(walk, target.text, range, type)
  else if (target?.kind === 'call' || target?.kind === 'element_reference') walk.visit(target)
  else for (const part of listNamed(target)) assign(walk, part, range, UNKNOWN)
}

const readCall: Reader = (walk, node) => {
  const { builder, owner } = walk
  const [receiver, method] = [node.field('receiver'), node.field('method')]
  const args = listNamed(node.field('arguments'))
  if (owner?.head && !receiver && /^(include|prepend)$/.test(method?.text ?? '')) {
    for (const mixin of args) builder.addBase(owner.id, walk.visitType(mixin))
    return UNKNOWN
  }
  if (owner?.head && !receiver && /^attr_(reader|accessor)$/.test(method?.text ?? '')) {
    for (const name of args
      .filter(({ kind }) => kind === 'simple_symbol')
      .map(({ text }) => text.slice(1))) {
      const type = builder.addTerm(['member', owner.instance, `@${name}`])
      walk.declare({ kind: 'variable', name, range: getRange(node), type })
    }
    return UNKNOWN
  }
  const isNew = method?.text === 'new' && receiver !== undefined
  const object = walk.visit(receiver, isNew ? Role.new : Role.read)
  const callee = isNew
    ? object
    : receiver
      ? walk.readMember(object, method, Role.call)
      : walk.readName(method, Role.call)
  walk.visitChildren(node, receiver, method)
  return isNew ? builder.addTerm(['new', callee]) : callee
}

export const ruby: GrammarRules = {
  variableKind: 'identifier',
  constructorName: 'initialize',
  readers: {
    // A bare name may be a call. Where it is a local, being called makes no difference.
    identifier: (walk, node) =>
      walk.readName(node, walk.scope.hasLocal(node.text) ? Role.read : Role.call),
    constant: common.readName,
    self: common.readThis,
    instance_variable: (walk, node, role) => walk.readMember(walk.findName('this'), node, role),
    scope_resolution: common.createMemberReader('scope', 'name'),
    call: readCall,
    case: (walk, node) => {
      walk.readSubject(node.field('value'))
      walk.visitChildren(node, node.field('value'))
    },
    ...common.assignKinds('class module', readType),
    ...common.assignKinds('method singleton_method', readMethod),
    ...common.assignKinds('block do_block lambda', (walk, node) => {
      const body = node.field('body')
      if (body) walk.builder.addHole(...getRange(body))
      walk.enter().visitChildren(node)
    }),
    ...common.assignKinds('method_parameters block_parameters lambda_parameters', (walk, node) => {
      for (const parameter of listNamed(node)) {
        walk.visit(parameter.field('value'))
        walk.declarePattern(parameter.field('name') ?? parameter, getRange(parameter), UNKNOWN)
      }
    }),
    ...common.assignKinds('assignment operator_assignment', (walk, node) =>
      assign(walk, node.field('left'), getRange(node), walk.visit(node.field('right'))),
    ),
    exception_variable: (walk, node) => assign(walk, node, getRange(node), UNKNOWN),
    for(walk, node) {
      assign(walk, node.field('pattern'), common.getHeadRange(node), UNKNOWN)
      walk.visitChildren(node, node.field('pattern'))
    },
    singleton_class(walk, node) {
      walk
        .enter(walk.scope, walk.owner && { ...walk.owner, isStatic: true })
        .visit(node.field('body'))
    },
  },
}
