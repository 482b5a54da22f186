import matter from 'gray-matter'
import { isMap, isScalar, LineCounter, parseDocument } from 'yaml'
import { getErrorMessage, type Problem } from '../text/problem.js'
import { quote } from './schemas.js'

const MAX_LENGTH = 20_000
const MAX_DEPTH = 20

/** One key of a rule's metadata. */
export interface MetadataEntry {
  key: string
  value: unknown
  line: number
}

export interface FrontMatter {
  entries: MetadataEntry[]
  problems: Problem[]
  /** The file with blank lines in place of its front matter. Absent when its end is unknown. */
  body: string | undefined
}

export function readFrontMatter(markdown: string): FrontMatter {
  const text = markdown.trimStart()
  if (!/^(?:---(?!-)|\+\+\+)/.test(text)) return { entries: [], problems: [], body: markdown }

  const line = countBreaks(markdown.slice(0, markdown.length - text.length)) + 1
  const refuse = (message: string, body?: string): FrontMatter => {
    return { entries: [], problems: [{ line, message }], body }
  }
  // gray-matter runs the engine that the opening line names, and one of them is `eval`.
  const [opening = ''] = text.split('\n', 1)
  if (!/^---(?:[ \t]*ya?ml)?$/i.test(opening.trimEnd())) {
    return refuse(`Front matter opens with ${quote(opening)}; use YAML, between two "---" lines.`)
  }
  const rest = text.slice(opening.length)
  if (!/^---[ \t]*(?:\n|$)/.test(rest.slice(rest.indexOf('\n---') + 1))) {
    return refuse('The front matter is never closed; end it with a line that holds only "---".')
  }

  // Given options, gray-matter keeps no cache. The YAML is read below, where lines are known.
  const { matter: yaml, content } = matter(`---${rest}`, { engines: { yaml: () => ({}) } })
  const body = '\n'.repeat(countBreaks(markdown) - countBreaks(content)) + content
  if (yaml.length > MAX_LENGTH || measureDepth(yaml) > MAX_DEPTH) {
    const limits = `${MAX_LENGTH} characters or ${MAX_DEPTH} levels`
    return refuse(`The front matter exceeds ${limits}; keep to plain keys and lists.`, body)
  }
  return { ...readYaml(yaml, line), body }
}

function readYaml(yaml: string, firstLine: number): Omit<FrontMatter, 'body'> {
  const lineCounter = new LineCounter()
  const document = parseDocument(yaml, { lineCounter, prettyErrors: false, logLevel: 'silent' })
  const findLine = (offset: number): number => firstLine + lineCounter.linePos(offset).line - 1
  const describeInvalid = (offset: number, cause: string): Problem => ({
    line: findLine(offset),
    message: `The front matter is not valid YAML (${cause}); give each key once, indent with spaces, and quote a value that starts with "*", "!" or "@".`,
  })

  const [error] = [...document.errors, ...document.warnings]
  // An unclosed bracket or quote is noticed past the end of its line.
  const last = yaml.trimEnd().length
  if (error)
    return { entries: [], problems: [describeInvalid(Math.min(error.pos[0], last), error.message)] }
  const { contents } = document
  if (contents === null) return { entries: [], problems: [] }
  if (!isMap(contents)) {
    const message = 'The front matter holds no keys; write lines such as "level: warn".'
    return { entries: [], problems: [{ line: findLine(contents.range[0]), message }] }
  }

  const entries: MetadataEntry[] = []
  const problems: Problem[] = []
  for (const { key, value } of contents.items) {
    const [start, end] = key.range
    try {
      entries.push({
        key: isScalar(key) ? String(key.value) : yaml.slice(start, end),
        value: value?.toJS(document, { maxAliasCount: 20 }) ?? null,
        line: findLine(start),
      })
    } catch (error) {
      problems.push(describeInvalid(start, getErrorMessage(error)))
    }
  }
  return { entries, problems }
}

function measureDepth(yaml: string): number {
  let depth = 0
  let deepest = (yaml.match(/(?:[-?:][ \t]+)+/g) ?? []).reduce(
    (most, marks) => Math.max(most, marks.trim().split(/\s+/).length),
    0,
  )
  for (const character of yaml) {
    if (character === '[' || character === '{') deepest = Math.max(deepest, ++depth)
    else if (character === ']' || character === '}') depth = Math.max(0, depth - 1)
  }
  return deepest
}

function countBreaks(text: string): number {
  return text.split('\n').length - 1
}
