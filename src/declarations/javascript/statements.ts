import type * as t from '@babel/types'
import { addTo } from '../../text/group.js'
import { LexicalScope, type FactsBuilder } from '../facts-builder.js'
import {
  MODULE,
  Role,
  UNKNOWN,
  type Binding,
  type BindingId,
  type Range,
  type TermId,
} from '../facts.js'
import { readScriptClass } from './classes.js'
import { readAssignment, readModuleStatement } from './exports.js'
import { readCall, readExpression } from './expressions.js'
import { declarePattern, readAssigned, readScriptFunction, readResult } from './functions.js'
import { readType, readTypeDeclaration } from './types.js'
import { getEnd, getRange, getStart, readKey, visitChildren } from './walk.js'
import type { Hint, ScriptWalk } from './walk.js'

export function readProgram(builder: FactsBuilder, program: t.Program): void {
  const walk: ScriptWalk = { builder, scope: new LexicalScope(), exporter: MODULE, visit }
  // Some packages wrap all their types in one `declare module 'name'`.
  const [only, ...others] = program.body
  const isWrapped = only?.type === 'TSModuleDeclaration' && only.id.type === 'StringLiteral'
  if (isWrapped && others.length === 0) readNamespaceBody(walk, only.body, true)
  else for (const statement of program.body) visit(walk, statement)
}

function visit(walk: ScriptWalk, node: t.Node | null | undefined, hint: Hint = {}): TermId {
  if (!node) return UNKNOWN
  const term = readExpression(walk, node, hint) ?? readType(walk, node, hint)
  if (term !== undefined) return term
  const isRead =
    readDeclaration(walk, node, getStart(node)) ?? readModuleStatement(walk, node, readDeclaration)
  if (!isRead) readStatement(walk, node)
  return UNKNOWN
}

const enterBlock = (walk: ScriptWalk): ScriptWalk => ({
  ...walk,
  scope: new LexicalScope(walk.scope),
})

function readStatement(walk: ScriptWalk, node: t.Node): void {
  switch (node.type) {
    case 'ExpressionStatement': {
      const { expression } = node
      if (expression.type === 'CallExpression' || expression.type === 'OptionalCallExpression') {
        readCall(walk, expression, Role.statement, {})
      } else if (expression.type !== 'AssignmentExpression' || !readAssignment(walk, expression)) {
        visit(walk, expression)
      }
      return
    }
    case 'BlockStatement':
    case 'ForStatement':
    case 'ForInStatement':
      return visitChildren(enterBlock(walk), node)
    case 'ForOfStatement': {
      const inner = enterBlock(walk)
      const element = walk.builder.addTerm(['element', visit(walk, node.right)])
      const [declarator] = node.left.type === 'VariableDeclaration' ? node.left.declarations : []
      const range: Range = [getStart(node), getStart(node.body)]
      if (declarator) declarePattern(inner, declarator.id, element, { scope: inner.scope, range })
      else visit(inner, node.left)
      visit(inner, node.body)
      return
    }
    case 'CatchClause': {
      const inner = enterBlock(walk)
      const range: Range = [getStart(node), getStart(node.body)]
      if (node.param) declarePattern(inner, node.param, UNKNOWN, { scope: inner.scope, range })
      visit(inner, node.body)
      return
    }
    case 'SwitchStatement': {
      walk.builder.markSubject(getStart(node.discriminant), visit(walk, node.discriminant))
      const inner = enterBlock(walk)
      for (const branch of node.cases) visitChildren(inner, branch)
      return
    }
    case 'ReturnStatement':
      return readResult(walk, node.argument)
    case 'LabeledStatement':
      visit(walk, node.body)
      return
    case 'ObjectProperty':
      visit(walk, node.value)
      return
    case 'TSTypePredicate':
      visit(walk, node.typeAnnotation)
      return
    // The names in these are no uses, and Flow's types are not read.
    case 'BreakStatement':
    case 'ContinueStatement':
    case 'MetaProperty':
    case 'PrivateName':
    case 'TypeAnnotation':
    case 'TypeAlias':
    case 'InterfaceDeclaration':
    case 'StringLiteral':
    case 'NumericLiteral':
      return
    default:
      visitChildren(walk, node)
  }
}

/** Gives what a declaration declares, or `undefined` for any other node. */
function readDeclaration(walk: ScriptWalk, node: t.Node, start: number): BindingId[] | undefined {
  const { builder, scope } = walk
  switch (node.type) {
    case 'FunctionDeclaration':
    case 'TSDeclareFunction':
      return [
        builder.declare(
          scope,
          readScriptFunction(walk, node, { name: node.id?.name ?? 'default', start }),
        ),
      ]
    case 'ClassDeclaration': {
      const id = readScriptClass(walk, node, { start })
      if (node.id) addTo(scope.names, node.id.name, id)
      return [id]
    }
    case 'VariableDeclaration':
      return readVariables(walk, node, start)
    case 'TSInterfaceDeclaration':
    case 'TSTypeAliasDeclaration':
      return [readTypeDeclaration(walk, node, start)]
    case 'TSEnumDeclaration':
      return [readEnum(walk, node, start)]
    case 'TSModuleDeclaration': {
      // `declare global` and `declare module 'name'` add to what other files declare.
      if (node.id.type !== 'Identifier' || node.kind === 'global') return []
      const id = builder.declare(scope, { kind: 'namespace', name: node.id.name })
      const inner = { ...walk, scope: new LexicalScope(scope, true), exporter: id }
      readNamespaceBody(inner, node.body, node.declare === true)
      return [id]
    }
    default:
      return undefined
  }
}

/** An ambient namespace exports all that it declares. */
function readNamespaceBody(
  walk: ScriptWalk,
  body: t.Node | null | undefined,
  isAmbient: boolean,
): void {
  const isBlock = body?.type === 'TSModuleBlock'
  for (const statement of isBlock ? body.body : body ? [body] : []) {
    if (isAmbient && statement.type === 'TSModuleDeclaration') statement.declare = true
    const ids = readDeclaration(walk, statement, getStart(statement))
    if (!ids) visit(walk, statement)
    else if (isAmbient || !isBlock) for (const id of ids) walk.builder.addMember(walk.exporter, id)
  }
}

function readVariables(walk: ScriptWalk, node: t.VariableDeclaration, start: number): BindingId[] {
  const { builder } = walk
  const scope = node.kind === 'var' ? walk.scope.findFunctionScope() : walk.scope
  const ids: BindingId[] = []
  for (const [index, declarator] of node.declarations.entries()) {
    const { id, init } = declarator
    const range: Range = [index === 0 ? start : getStart(declarator), getEnd(declarator)]
    if (id.type === 'Identifier') {
      const binding = readAssigned(walk, id.name, init, range, { written: id.typeAnnotation })
      const isImport =
        binding.kind === 'variable' &&
        !id.typeAnnotation &&
        builder.isImport(binding.type ?? UNKNOWN)
      ids.push(
        builder.declare(
          scope,
          isImport ? { kind: 'link', name: id.name, type: binding.type } : binding,
        ),
      )
    } else {
      const value = visit(walk, init, { name: '' })
      const shown = builder.isImport(value) ? undefined : range
      declarePattern(walk, id, value, { scope, range: shown, onDeclare: (each) => ids.push(each) })
    }
  }
  return ids
}

function readEnum(walk: ScriptWalk, node: t.TSEnumDeclaration, start: number): BindingId {
  const { builder, scope } = walk
  const id = builder.declare(scope, {
    kind: 'enum',
    name: node.id.name,
    range: [start, getEnd(node)],
  })
  const type = builder.addTerm(['type', builder.addTerm(['bindings', id])])
  const head: Range = [start, getEnd(node.id)]
  for (const member of node.members) {
    const name = readKey(member.id) ?? ''
    const binding: Binding = { kind: 'variable', name, range: getRange(member), head, type }
    builder.addMember(id, builder.addBinding(binding))
  }
  return id
}
