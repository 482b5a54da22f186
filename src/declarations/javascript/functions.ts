// Functions, and the patterns that declare parameters and variables.
import type * as t from '@babel/types'
import { LexicalScope } from '../facts-builder.js'
import { UNKNOWN, type Binding, type BindingId, type Range, type TermId } from '../facts.js'
import { getEnd, getRange, getStart, readKey, type Hint, type ScriptWalk } from './walk.js'

export type FunctionNode =
  | t.Function
  | t.TSDeclareFunction
  | t.TSDeclareMethod
  | t.TSMethodSignature
  | t.TSFunctionType
  | t.TSConstructorType
  | t.TSCallSignatureDeclaration
  | t.TSConstructSignatureDeclaration

export function visitDecorators(walk: ScriptWalk, node: t.Node): void {
  for (const decorator of ('decorators' in node && node.decorators) || []) {
    walk.visit(walk, decorator.expression)
    walk.builder.addDecorator(...getRange(decorator))
  }
}

export function declareGenerics(
  walk: ScriptWalk,
  node: t.Node | null | undefined,
): BindingId[] | undefined {
  if (node?.type !== 'TSTypeParameterDeclaration') return undefined
  return node.params.map(({ name, constraint, default: fallback }) => {
    const type = walk.visit(walk, constraint) || walk.visit(walk, fallback)
    return walk.builder.declare(walk.scope, { kind: 'typeParameter', name, type })
  })
}

/** `self` is what `this` is inside, unless the function is an arrow. */
export function readScriptFunction(
  outer: ScriptWalk,
  node: FunctionNode,
  hint: Hint,
  self = UNKNOWN,
): Binding {
  const { builder } = outer
  const written = 'params' in node ? node.returnType : node.typeAnnotation
  const results = written || hint.name === undefined ? undefined : []
  const walk = { ...outer, scope: new LexicalScope(outer.scope, true), results }
  const { name = '', start = getStart(node), expected = UNKNOWN } = hint
  const generics = declareGenerics(walk, node.typeParameters)
  const patterns: t.Node[] = 'params' in node ? [...node.params] : [...node.parameters]
  const [first] = patterns
  const hasThis = first?.type === 'Identifier' && first.name === 'this'
  const body = 'body' in node ? node.body : undefined
  if (body && node.type !== 'ArrowFunctionExpression') {
    const type = hasThis ? walk.visit(walk, first.typeAnnotation) : self
    builder.declare(walk.scope, { kind: 'link', name: 'this', type })
  }
  const parameters = patterns.slice(hasThis ? 1 : 0).map((pattern, index) => {
    visitDecorators(walk, pattern)
    const implied = builder.addTerm(['parameter', expected, index])
    return declarePattern(walk, pattern, implied, { scope: walk.scope, range: getRange(pattern) })
  })
  const binding: Binding = {
    kind: 'function',
    name,
    range: [start, body ? getStart(body) : getEnd(node)],
    bodyEnd: body ? getEnd(node) : undefined,
    type: (written ? walk.visit(walk, written) : builder.addTerm(['call', expected])) || undefined,
    parameters: parameters.some(Boolean) ? parameters : undefined,
    generics,
  }
  if (!body) return binding
  if (node.type === 'FunctionExpression' && node.id && !walk.scope.names.has(node.id.name)) {
    builder.declare(walk.scope, { ...binding, name: node.id.name })
  }
  builder.addHole(...getRange(body))
  if (body.type !== 'BlockStatement') readResult(walk, body)
  else for (const statement of body.body) walk.visit(walk, statement)
  const result = builder.addEither(results ?? [])
  if (result !== UNKNOWN && 'async' in node && !node.generator) {
    binding.type ??= node.async ? builder.addTerm(['promise', result]) : result
  }
  return binding
}

/**
 * Notes a returned value if it spells out its type, as a factory's does. No other is followed, so
 * that an ordinary edit of a body cannot change what the function's callers are shown.
 */
export function readResult(walk: ScriptWalk, node: t.Node | null | undefined): void {
  const isSpelledOut =
    node?.type === 'ObjectExpression' ||
    node?.type === 'NewExpression' ||
    node?.type === 'ThisExpression' ||
    node?.type === 'TSAsExpression'
  const { results } = walk
  if (results && isSpelledOut) results.push(walk.visit(walk, node, { name: '', isResult: true }))
  else walk.visit(walk, node)
}

export interface PatternPlace {
  scope: LexicalScope
  /** What is shown for each name. There is none for names that are taken from a module. */
  range: Range | undefined
  bodyEnd?: number | undefined
  onDeclare?: (id: BindingId) => void
}

/** Declares the names in a pattern that receives `value`, and gives the pattern's type. */
export function declarePattern(
  walk: ScriptWalk,
  node: t.Node,
  value: TermId,
  place: PatternPlace,
): TermId {
  const { builder } = walk
  const written = 'typeAnnotation' in node ? node.typeAnnotation : undefined
  const hint = { start: place.range?.[0] }
  const type = written ? walk.visit(walk, written, hint) : value
  switch (node.type) {
    case 'Identifier': {
      const { scope, range, bodyEnd } = place
      const kind = range ? 'variable' : 'link'
      const id = builder.declare(scope, {
        kind,
        name: node.name,
        range,
        bodyEnd,
        type: type || undefined,
      })
      place.onDeclare?.(id)
      break
    }
    case 'TSParameterProperty':
      return declarePattern(walk, node.parameter, type, place)
    case 'AssignmentPattern': {
      const fallback = walk.visit(walk, node.right)
      return declarePattern(walk, node.left, type || fallback, place)
    }
    case 'RestElement':
      declarePattern(walk, node.argument, written ? type : UNKNOWN, place)
      return builder.addTerm(['element', written ? type : UNKNOWN])
    case 'ArrayPattern':
      for (const [index, element] of node.elements.entries()) {
        if (element)
          declarePattern(walk, element, type && builder.addTerm(['position', type, index]), place)
      }
      break
    case 'ObjectPattern':
      for (const property of node.properties) {
        if (property.type === 'RestElement') declarePattern(walk, property.argument, type, place)
        else {
          if (property.computed) walk.visit(walk, property.key)
          const key = readKey(property.key, property.computed)
          const member = key === undefined ? UNKNOWN : builder.addTerm(['member', type, key])
          declarePattern(walk, property.value, member, place)
        }
      }
      break
    default:
      break
  }
  return type
}

/**
 * The binding for a name that is given a value: a property, a field or an export. A function
 * keeps its kind, so that its signature ends where its body starts.
 */
export function readAssigned(
  walk: ScriptWalk,
  name: string,
  value: t.Node | null | undefined,
  range: Range,
  { written, self }: { written?: t.Node | null | undefined; self?: TermId } = {},
): Binding {
  const start = range[0]
  const expected = walk.visit(walk, written, { start })
  if (value?.type === 'ArrowFunctionExpression' || value?.type === 'FunctionExpression') {
    return readScriptFunction(walk, value, { name, start, expected }, self)
  }
  const given = walk.visit(walk, value, { name, start, expected })
  const bodyEnd = wrapsFunction(value) ? range[1] : undefined
  return { kind: 'variable', name, range, bodyEnd, type: (written ? expected : given) || undefined }
}

/** As in `useCallback(async () => {})`, where the argument is the body that a call will run. */
function wrapsFunction(value: t.Node | null | undefined): boolean {
  if (value?.type === 'TSAsExpression' || value?.type === 'TSSatisfiesExpression') {
    return value.expression.type.endsWith('FunctionExpression') || wrapsFunction(value.expression)
  }
  return (
    value?.type === 'CallExpression' &&
    value.arguments.some(({ type }) => type.endsWith('FunctionExpression'))
  )
}
