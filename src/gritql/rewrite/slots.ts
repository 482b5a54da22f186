import type { SyntaxNode } from '../../syntax/node.js'
import { findParameterName, isList, isString, isStringContent } from '../code/parts.js'
import { getSyntax } from '../code/syntax.js'
import { getNode, wrapNode, type MatchValue } from '../code/value.js'
import { needsParentheses } from './precedence.js'

/** New code, and the node that tells how tightly it binds. */
export interface NewCode {
  text: string
  root: SyntaxNode | undefined
  /** Arguments that are not one expression, and so can stand only in a list. */
  loose?: boolean | undefined
}

/** Outside a list of parameters, a parameter is only its name. */
export function fitToSlot(value: MatchValue, slot: SyntaxNode): MatchValue {
  const node = getNode(value)
  if (!node || slot.parent?.kind === 'required_parameter' || isBareParameter(slot)) return value
  const name = findParameterName(node)
  return name ? wrapNode(name) : value
}

function isBareParameter(slot: SyntaxNode): boolean {
  return slot.parent?.kind === 'arrow_function' && slot.parent.field('parameter') === slot
}

export function needsWrapping({ text, root }: NewCode, slot: SyntaxNode): boolean {
  if (isBareParameter(slot)) return !/^[\w$]+$/.test(text)
  return root !== undefined && !isStringContent(slot) && needsParentheses(root, slot)
}

export function isLoose(value: MatchValue): boolean {
  if (value.kind !== 'nodes') return false
  if (!/^(?:value_)?arguments$|^(?:argument|expression)_list$/.test(value.owner.kind)) return false
  const only = getNode(value)
  return !only || /spread|splat|argument$|^pair$/.test(only.kind)
}

export function standsInList(node: SyntaxNode): boolean {
  const { parent, language } = node
  if (!parent) return false
  const isHeld =
    parent.kind === 'required_parameter' || getSyntax(language).holders.has(parent.kind)
  return isStringContent(node) || isList((isHeld && parent.parent) || parent)
}

/** Text that moves into a string must not end it. */
export function escapeForSlot(slot: SyntaxNode | undefined, text: string): string {
  if (!slot?.parent || !isStringContent(slot) || !isString(slot.parent)) return text
  const quote = /['"]/.exec(slot.parent.text)?.[0]
  return text.replace(/\\[^]|['"]/g, (found) => (found === quote ? `\\${found}` : found))
}
