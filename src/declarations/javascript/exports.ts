// Imports and exports, of both ECMAScript and CommonJS.
import type * as t from '@babel/types'
import { UNKNOWN, WHOLE_EXPORT, type BindingId, type TermId } from '../facts.js'
import { isMember } from './expressions.js'
import { readAssigned } from './functions.js'
import { readEntityName } from './types.js'
import { getRange, getStart, readKey, type ScriptWalk } from './walk.js'

type DeclarationReader = (walk: ScriptWalk, node: t.Node, start: number) => BindingId[] | undefined

/** Gives false for a node that neither imports nor exports. */
export function readModuleStatement(
  walk: ScriptWalk,
  node: t.Node,
  readDeclaration: DeclarationReader,
): boolean {
  const { builder, scope, exporter } = walk
  const importName = (source: t.StringLiteral, name: string | undefined): TermId => {
    const module = builder.addTerm(['module', source.value])
    return name === undefined ? module : builder.addTerm(['member', module, name])
  }
  switch (node.type) {
    case 'ImportDeclaration':
      for (const specifier of node.specifiers) {
        const implied = specifier.type === 'ImportDefaultSpecifier' ? 'default' : undefined
        const name = 'imported' in specifier ? (readKey(specifier.imported) ?? '') : implied
        const type = importName(node.source, name)
        builder.declare(scope, { kind: 'link', name: specifier.local.name, type })
      }
      return true
    case 'TSImportEqualsDeclaration': {
      const target = node.moduleReference
      const type =
        target.type === 'TSExternalModuleReference'
          ? importName(target.expression, undefined)
          : readEntityName(walk, target, 'value')
      const id = builder.declare(scope, { kind: 'link', name: node.id.name, type })
      if (node.isExport) builder.addMember(exporter, id)
      return true
    }
    case 'ExportAllDeclaration':
      builder.addBase(exporter, importName(node.source, undefined))
      return true
    case 'ExportNamedDeclaration': {
      const ids = node.declaration && readDeclaration(walk, node.declaration, getStart(node))
      for (const id of ids ?? []) builder.addMember(exporter, id)
      for (const specifier of node.specifiers) {
        const local = 'local' in specifier ? readKey(specifier.local) : undefined
        const target = node.source
          ? importName(node.source, local)
          : builder.addName(scope, local ?? '', 'any')
        builder.addLink(readKey(specifier.exported) ?? '', target, exporter)
      }
      return true
    }
    case 'ExportDefaultDeclaration': {
      const [id] = readDeclaration(walk, node.declaration, getStart(node)) ?? []
      if (id === undefined) exportValue(walk, 'default', node.declaration, node)
      else builder.addLink('default', builder.addTerm(['bindings', id]), exporter)
      return true
    }
    case 'TSExportAssignment':
      exportValue(walk, WHOLE_EXPORT, node.expression, node)
      return true
    default:
      return false
  }
}

function exportValue(walk: ScriptWalk, name: string, value: t.Node, statement: t.Node): void {
  const { builder, scope, exporter } = walk
  if (value.type === 'Identifier') {
    walk.visit(walk, value)
    builder.addLink(name, builder.addName(scope, value.name, 'any'), exporter)
    return
  }
  const binding = readAssigned(walk, name, value, getRange(statement))
  const type = binding.type ?? UNKNOWN
  const isLink =
    binding.kind === 'variable' && (value.type === 'ClassExpression' || builder.isImport(type))
  if (isLink) builder.addLink(name, type, exporter)
  else builder.addMember(exporter, builder.addBinding(binding))
}

/** Reads an assignment that exports, or that adds a method. Gives false for any other. */
export function readAssignment(walk: ScriptWalk, node: t.AssignmentExpression): boolean {
  const { builder, scope } = walk
  const { left } = node
  let { right } = node
  if (left.type !== 'MemberExpression' || node.operator !== '=') return false
  if (isMember(left, 'module', 'exports')) {
    while (right.type === 'AssignmentExpression') right = right.right
    exportValue(walk, WHOLE_EXPORT, right, node)
    return true
  }
  const name = readKey(left.property, left.computed)
  const { object } = left
  if (name === undefined) return false
  if (readKey(object) === 'exports' || isMember(object, 'module', 'exports')) {
    // Compilers start a file with `exports.a = exports.b = void 0`.
    let last = right
    while (last.type === 'AssignmentExpression') last = last.right
    if (last.type !== 'UnaryExpression' || last.operator !== 'void')
      exportValue(walk, name, last, node)
    return true
  }
  const isPrototype = object.type === 'MemberExpression' && readKey(object.property) === 'prototype'
  const [owner] = scope.names.get(readKey(isPrototype ? object.object : object) ?? '') ?? []
  if (!isPrototype || owner === undefined) return false
  const self = builder.addTerm(['new', builder.addTerm(['bindings', owner])])
  builder.addMember(
    owner,
    builder.addBinding(readAssigned(walk, name, right, getRange(node), { self })),
  )
  return true
}
