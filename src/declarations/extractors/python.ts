import type { SyntaxNode } from '../../syntax/node.js'
import { LexicalScope } from '../facts-builder.js'
import { MODULE, Role, UNKNOWN, type Range, type TermId } from '../facts.js'
import * as common from './constructs.js'
import { findChild, getRange, listChildren, listNamed } from './walk.js'
import type { GrammarRules, MaybeNode, Reader, TreeWalk } from './walk.js'

/** Their names are left undeclared, so that they are taken for the built-in types. */
const TYPING_MODULES = ['typing', 'typing_extensions', 'collections.abc', '__future__']

function readDefinition(walk: TreeWalk, node: SyntaxNode, decorators: SyntaxNode[] = []): void {
  const start = (decorators[0] ?? node).span.start
  const name = node.field('name')?.text ?? ''
  const body = node.field('body')
  if (node.kind === 'class_definition') return readClassDefinition(walk, node, start)
  const isDecorated = (pattern: RegExp): boolean =>
    decorators.some(({ text }) => pattern.test(text))
  const isMethod = walk.owner?.head !== undefined && !isDecorated(/^@staticmethod/)
  const binding = common.readFunction(walk, node, {
    name: walk.nameFunction(name),
    start,
    body,
    readHead(inner) {
      const parameters = listNamed(node.field('parameters'))
      const self = isMethod && parameters[0]?.kind === 'identifier' ? parameters.shift() : undefined
      if (self)
        inner.declareLink(self.text, inner.findName(isDecorated(/^@classmethod/) ? 'Self' : 'this'))
      for (const parameter of parameters) declareParameter(walk, inner, parameter)
      return walk.visitType(node.field('return_type'))
    },
  })
  if (isDecorated(/(property|\.setter)$/)) binding.kind = 'variable'
  walk.declare(binding)
}

/** Annotations and defaults are evaluated outside the function. */
function declareParameter(outer: TreeWalk, inner: TreeWalk, node: SyntaxNode): void {
  const name = node.kind === 'identifier' ? node : listNamed(node)[0]
  outer.visit(node.field('value'))
  inner.declarePattern(name, getRange(node), outer.visitType(node.field('type')))
}

function readClassDefinition(walk: TreeWalk, node: SyntaxNode, start: number): void {
  const body = node.field('body')
  const bases = listNamed(node.field('superclasses')).filter(
    ({ kind }) => kind !== 'keyword_argument',
  )
  const statements = listNamed(body)
  const [first] = statements
  if (first && findChild(first, 'string')) walk.builder.addHole(...getRange(first))
  // The fields before the first method are a data class's parameters, or an enum's members.
  const firstMethod = statements.findIndex(({ kind }) => kind.endsWith('_definition'))
  const fields = firstMethod === -1 ? statements : statements.slice(0, firstMethod)
  common.readClass(walk, node, {
    name: node.field('name')?.text,
    kind: bases.some(({ text }) => /(Enum|Flag|Choices)$/.test(text)) ? 'enum' : 'class',
    start,
    body,
    bases,
    end: fields.findLast((field) => findChild(field, 'assignment'))?.span.end ?? body?.span.start,
  })
}

const readAssignment: Reader = (walk, node) => {
  const [left, right, annotation] = [node.field('left'), node.field('right'), node.field('type')]
  const range = getRange(node)
  const isAlias = annotation
    ? annotation.text.endsWith('TypeAlias')
    : /^(\w+\.)?(Literal|Union|Optional|Callable)\[|^\(?\s*[A-Z]\w*[a-z]\w*\s*\|/.test(
        right?.text.slice(0, 80) ?? '',
      )
  if (left?.kind === 'identifier' && walk.owner?.id === MODULE && isAlias) {
    walk.declare({ kind: 'alias', name: left.text, range, type: walk.visitType(right) })
    return UNKNOWN
  }
  const value = walk.visit(right)
  assign(walk, left, range, annotation ? walk.visitType(annotation) : value)
  return value
}

function assign(walk: TreeWalk, target: MaybeNode, range: Range, type: TermId): void {
  if (!target) return
  if (target.kind === 'identifier') return common.assignVariable(walk, target, range, type)
  if (target.kind === 'attribute' && target.field('object')?.text === 'self') {
    common.assignField(walk, target.field('attribute')?.text ?? '', range, type)
  }
  if (target.kind === 'attribute' || target.kind === 'subscript') walk.visit(target)
  else for (const part of listNamed(target)) assign(walk, part, range, UNKNOWN)
}

const readLoop: Reader = (walk, node) => {
  const [left, right] = [node.field('left'), node.field('right')]
  assign(
    walk,
    left,
    common.getHeadRange(node),
    walk.builder.addTerm(['element', walk.visit(right)]),
  )
  walk.visitChildren(node, left, right)
}

const readImport: Reader = (walk, node) => {
  const { builder } = walk
  const from = node.field('module_name')?.text.replace(/\s/g, '')
  if (from !== undefined && TYPING_MODULES.includes(from)) return
  const source = from === undefined ? undefined : builder.addTerm(['module', from])
  if (source && findChild(node, 'wildcard_import')) builder.addBase(MODULE, source)
  for (const item of node.listFieldChildren('name')) {
    const alias = item.field('alias')?.text
    const written = (item.field('name') ?? item).text
    // `import a.b` declares `a`, and `import a.b as c` declares all of it.
    const path = alias === undefined ? written.replace(/\..*/s, '') : written
    const type = builder.addTerm(source ? ['member', source, path] : ['module', path])
    if (!walk.scope.names.has(alias ?? path))
      walk.declare({ kind: 'link', name: alias ?? path, type })
  }
}

/** Reads `name[…]`, which is a generic type in an annotation and an index anywhere else. */
const readSubscript: Reader = (walk, node, role) => {
  if (role !== Role.type) return common.createOperatorReader('index')(walk, node, role)
  const [name, ...rest] = listNamed(node)
  const word = name?.text.replace(/^(typing|t)\./, '')
  if (word === 'Literal') return UNKNOWN
  const parts = rest[0]?.kind === 'type_parameter' ? listNamed(rest[0]) : rest
  const args = parts.map((part) => walk.visitType(part))
  if (word === 'Optional' || word === 'Union') return walk.builder.addEither(args)
  return walk.builder.applyArguments(walk.visitType(name), args)
}

/** A quoted annotation is followed when it is one name. */
const readString: Reader = (walk, node, role) => {
  if (role === Role.type) {
    const content = findChild(node, 'string_content')
    return /^[A-Z]\w*$/.test(content?.text ?? '') ? walk.readName(content, role) : UNKNOWN
  }
  if (/^r?f/i.test(node.text)) walk.visitChildren(node)
  return UNKNOWN
}

function readCasePattern(walk: TreeWalk, node: SyntaxNode, range: Range, isClass = false): void {
  const [first, ...rest] = listNamed(node)
  if (node.kind === 'identifier') common.assignVariable(walk, node, range, UNKNOWN)
  else if (node.kind === 'dotted_name' && (isClass || rest.length > 0)) {
    rest.reduce((term, name) => walk.readMember(term, name, Role.read), walk.visit(first))
  } else {
    if (first && node.kind !== 'keyword_pattern')
      readCasePattern(walk, first, range, node.kind === 'class_pattern')
    for (const part of rest) readCasePattern(walk, part, range)
  }
}

export const python: GrammarRules = {
  variableKind: 'identifier',
  constructorName: '__init__',
  readers: {
    identifier: common.readName,
    attribute: common.createMemberReader('object', 'attribute'),
    call: (walk, node, role) =>
      node.field('function')?.text === 'super'
        ? walk.findName('super')
        : common.readFunctionCall(walk, node, role),
    await: common.createOperatorReader('await'),
    string: readString,
    keyword_argument: (walk, node) => void walk.visit(node.field('value')),
    decorator: common.readDecorator,
    assignment: readAssignment,
    ...common.assignKinds('type parenthesized_expression', common.readInner),
    ...common.assignKinds('subscript generic_type', readSubscript),
    ...common.assignKinds('import_statement import_from_statement', readImport),
    ...common.assignKinds('for_statement for_in_clause', readLoop),
    ...common.assignKinds('function_definition class_definition', (walk, node) =>
      readDefinition(walk, node),
    ),
    ...common.assignKinds('binary_operator union_type', (walk, node, role) =>
      role === Role.type ? common.readUnion(walk, node, role) : walk.visitChildren(node),
    ),
    ...common.assignKinds(
      'list_comprehension set_comprehension dictionary_comprehension generator_expression',
      (walk, node) => walk.enter(new LexicalScope(walk.scope, true)).visitChildren(node),
    ),
    ...common.assignKinds('global_statement nonlocal_statement', (walk, node) => {
      const outer = walk.scope.parent
      for (const { text } of outer ? listNamed(node) : []) {
        walk.declareLink(text, walk.builder.addName(outer ?? walk.scope, text, 'value'))
      }
    }),
    decorated_definition(walk, node) {
      const definition = node.field('definition')
      walk.visitChildren(node, definition)
      if (definition) readDefinition(walk, definition, listChildren(node, 'decorator'))
    },
    lambda(walk, node) {
      const parameters = listNamed(node.field('parameters'))
      common.readFunction(walk, node, {
        body: node.field('body'),
        readHead: (inner) => parameters.forEach((each) => declareParameter(walk, inner, each)),
      })
    },
    named_expression: (walk, node) =>
      assign(walk, node.field('name'), getRange(node), walk.visit(node.field('value'))),
    // What `with … as` gives is the result of `__enter__`.
    as_pattern(walk, node) {
      const manager = walk.visit(listNamed(node)[0])
      const entered = ['__enter__', '__aenter__'].map((name) =>
        walk.builder.addTerm(['call', walk.builder.addTerm(['member', manager, name])]),
      )
      assign(
        walk,
        listNamed(node.field('alias'))[0],
        getRange(node),
        walk.builder.addEither(entered),
      )
    },
    match_statement(walk, node) {
      const subject = node.field('subject')
      walk.readSubject(subject)
      walk.visitChildren(node, subject)
    },
    case_pattern: (walk, node) => readCasePattern(walk, node, getRange(node)),
    type_alias_statement(walk, node) {
      const name = node.field('left')?.text.replace(/\[.*/s, '') ?? ''
      walk.declare({
        kind: 'alias',
        name,
        range: getRange(node),
        type: walk.visitType(node.field('right')),
      })
    },
  },
}
