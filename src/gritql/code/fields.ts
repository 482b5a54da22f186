import type { SyntaxNode } from '../../syntax/node.js'
import { isComment, isList, listParts, readContent, unwrapHolders } from './parts.js'
import { ABSENT, wrapNodes, wrapNode, type MatchValue } from './value.js'

export type FieldReader = (node: SyntaxNode) => MatchValue

const listNamedParts = (node: SyntaxNode): SyntaxNode[] =>
  listParts(node).filter(({ named }) => named)

const readItems: FieldReader = (node) => wrapNodes(listParts(node), node)
const readNamedItems: FieldReader = (node) => wrapNodes(listNamedParts(node), node)

function readNthPart(index: number): FieldReader {
  // Each fact of a node costs a native call, so the parts after the wanted one are left alone.
  return (node) => {
    let left = index
    return wrapNode(node.children.find((child) => child.named && !isComment(child) && left-- === 0))
  }
}

function readField(...names: string[]): FieldReader {
  return (node) => {
    for (const name of names) {
      const child = node.field(name)
      if (child) return wrapNode(child)
    }
    return ABSENT
  }
}

function readChild(...kinds: string[]): FieldReader {
  return (node) => wrapNode(node.children.find(({ kind }) => kinds.includes(kind)))
}

function readChildren(...kinds: string[]): FieldReader {
  return (node) => {
    const nodes = node.children.filter(({ kind }) => kinds.includes(kind))
    return nodes.length > 0 ? wrapNodes(nodes, node) : ABSENT
  }
}

function readPartAfter(kind: string): FieldReader {
  return (node) => {
    const parts = listParts(node)
    const index = parts.findIndex((part) => part.kind === kind)
    return index === -1 ? ABSENT : wrapNode(parts[index + 1])
  }
}

/** The contents of brackets that Grit has no node for. `x => …` and f`…` have a list of one. */
function readList(...names: string[]): FieldReader {
  return (node) => {
    const list = readField(...names)(node)
    if (list.kind !== 'node') return list
    const bracketed = list.node.kind === 'arguments' || list.node.kind === 'formal_parameters'
    return bracketed ? readItems(list.node) : wrapNodes([list.node], node)
  }
}

export const readContentField: FieldReader = (node) => {
  const { text, start } = readContent(node)
  return { kind: 'slice', text, start }
}

const readCaseBody: FieldReader = (node) => {
  const parts = listParts(node)
  return wrapNodes(
    parts.slice(parts.findIndex(({ kind }) => kind === ':') + 1),
    node,
    node.span.end,
  )
}
const readLastPart: FieldReader = (node) => wrapNode(listParts(node).at(-1))

/** By `kind.field`, else by `field`. Any other field is tree-sitter's own. */
const READERS: ReadonlyMap<string, FieldReader> = new Map(
  Object.entries({
    arguments: readList('arguments'),
    parameters: readList('parameters', 'parameter'),
    ...Object.fromEntries(
      'cases elements imports member members properties signatures specifiers statements'
        .split(' ')
        .map((name) => [name, readItems]),
    ),
    async: readChild('async'),
    static: readChild('static'),
    attribute: readChildren('jsx_attribute', 'jsx_expression', 'import_attribute'),
    chain: readChild('.', 'optional_chain'),
    optional_chain: readChild('optional_chain', '?.'),
    children: (node) => wrapNodes(listParts(node).slice(1, -1), node, node.children[0]?.span.end),
    content: readContentField,
    fragment: readContentField,
    declarations: readChildren('variable_declarator'),
    decorator: readChildren('decorator'),
    default: readChild('identifier'),
    else: readNthPart(0),
    export: readChild('export_clause', 'namespace_export'),
    expression: readNthPart(0),
    expressions: readNthPart(0),
    extends: readChild('extends_clause'),
    hash_bang: readChild('hash_bang_line'),
    heritage: readChild('class_heritage'),
    identifier: readNthPart(0),
    implements: readChild('implements_clause'),
    import: readChild('import_clause', 'import_require_clause'),
    template: readNamedItems,
    types: readNamedItems,
    'as_expression.type': readLastPart,
    'class_heritage.expression': (node) => wrapNode(node.children[0]?.field('value')),
    'enum_body.name': readChildren('property_identifier', 'string'),
    'export_statement.declaration': readField('declaration', 'value'),
    'export_statement.namespace': readPartAfter('namespace'),
    'extends_type_clause.type': readNamedItems,
    'import_clause.name': readChild('named_imports', 'namespace_import'),
    'import_statement.type': readChild('type', 'typeof'),
    'instantiation_expression.function': readNthPart(0),
    'jsx_attribute.name': readNthPart(0),
    'jsx_attribute.value': readPartAfter('='),
    'jsx_namespace_name.left': readNthPart(0),
    'jsx_namespace_name.right': readNthPart(1),
    'namespace_export.module': readNthPart(0),
    'namespace_import.namespace': readNthPart(0),
    'optional_parameter.name': readField('pattern', 'name'),
    'public_field_definition.property': readField('name'),
    'required_parameter.name': readField('pattern', 'name'),
    'satisfies_expression.type': readLastPart,
    'sequence_expression.expressions': readNamedItems,
    'switch_case.body': readCaseBody,
    'switch_default.body': readCaseBody,
    'type_annotation.type': readNthPart(0),
    'type_assertion.expression': readNthPart(1),
    'type_assertion.type': readNthPart(0),
    'variable_declaration.kind': readChild('var'),
  } satisfies Record<string, FieldReader>),
)

/** For JavaScript, to whose grammar Grit adds fields. */
export function getGritFieldReader(kind: string, field: string): FieldReader {
  return READERS.get(`${kind}.${field}`) ?? READERS.get(field) ?? readField(field)
}

/** For a field of the grammar's own. As in JavaScript, arguments and parameters are lists. */
export function createFieldReader(field: string, isMultiple: boolean): FieldReader {
  return (node) => {
    if (isMultiple) {
      const nodes = node.listFieldChildren(field).filter(({ kind }) => kind !== ',')
      return nodes.length > 0 ? wrapNodes(nodes.map(unwrapHolders), node) : ABSENT
    }
    const child = node.field(field)
    if (!child) return ABSENT
    if (field !== 'arguments' && field !== 'parameters') return wrapNode(unwrapHolders(child))
    return isList(child) ? readItems(child) : wrapNodes([child], node)
  }
}
