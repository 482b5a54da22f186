import { extractCode } from '../../src/languages/code.js'
import { parseCode } from '../../src/syntax/parse.js'

export const parseFile = (path, text) => parseCode(extractCode({ path, text }))

export const readSpans = (text, spans) => spans.map(({ start, end }) => text.slice(start, end))
