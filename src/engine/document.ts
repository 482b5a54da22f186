import type { Source } from '../sources/source.js'
import { Lines, type Span } from '../text/lines.js'
import { blankLongData, DATA_FILLER } from '../text/long-data.js'
import { maskSecrets } from '../text/secrets.js'
import { estimateTokens } from '../text/tokens.js'
import type { Location } from './finding.js'

// Local servers read these in a message as the chat template's own tokens.
const TEMPLATE_TOKEN = /<(?=[|｜][\w▁]{1,40}[|｜]>|(?:start|end)_of_turn>)/g
// A code frame shows where a finding starts, and stays short enough to read at a glance.
const MAX_FRAME_LINES = 6

/** The file that a document's text was decoded from, such as a notebook. */
export interface ContainerFile {
  document: Document
  toFileOffset(offset: number): number
}

export function escapeTemplateTokens(text: string): string {
  return text.replace(TEMPLATE_TOKEN, '‹')
}

/** A source text in the three forms that the engine uses. An offset is the same in each. */
export class Document implements Source {
  readonly path: string
  readonly text: string
  #lines: Lines | undefined
  #masked: string | undefined
  #shown: string | undefined

  constructor(
    { path, text }: Source,
    readonly container?: ContainerFile,
  ) {
    this.path = path
    this.text = text
  }

  get lines(): Lines {
    return (this.#lines ??= new Lines(this.text))
  }

  /** The text for reports, without credentials. */
  get masked(): string {
    return (this.#masked ??= maskSecrets(this.text))
  }

  /** The text for models, also without long data. */
  get shown(): string {
    return (this.#shown ??= blankLongData(escapeTemplateTokens(this.masked)))
  }

  get whole(): Span {
    return this.lines.toSpan({ first: 1, last: this.lines.count })
  }

  /** The tokens that these spans take in a prompt. */
  countTokens(spans: readonly Span[]): number {
    let tokens = 0
    for (const { start, end } of spans) {
      const text = this.shown.slice(start, end)
      tokens += estimateTokens(text.includes(DATA_FILLER) ? text.replace(/\0[\0\n]*/g, '…') : text)
    }
    return tokens
  }

  /** The whole lines of a span, and `count` more on each side. */
  widenToLines(span: Span, count = 0): Span {
    const { first, last } = this.lines.toRange(span)
    return this.lines.toSpan({
      first: Math.max(1, first - count),
      last: Math.min(this.lines.count, last + count),
    })
  }

  /** The place of a span in the file as it is saved. */
  locate(span: Span): Location {
    if (this.container) {
      const start = this.container.toFileOffset(span.start)
      const end = Math.max(start, this.container.toFileOffset(span.end))
      const location = this.container.document.locate({ start, end })
      return { ...location, frame: this.#hideAllButCode(this.container, span, location.frame) }
    }
    const { line, column } = this.lines.toPosition(span.start)
    const end = this.lines.toPosition(span.end)
    const firstLine = Math.max(1, line - 1)
    const last = Math.min(end.line, firstLine + MAX_FRAME_LINES - 1)
    const frame = this.lines.toSpan({ first: firstLine, last })
    const lines = this.masked.slice(frame.start, frame.end).split('\n')
    return { line, column, endLine: end.line, endColumn: end.column, frame: { firstLine, lines } }
  }

  toSpan({ line, column, endLine, endColumn }: Omit<Location, 'frame'>): Span {
    return {
      start: this.lines.getStart(line) + column - 1,
      end: this.lines.getStart(endLine) + endColumn - 1,
    }
  }

  /** A notebook that is saved on one line has its outputs beside the code, and no report shows those. */
  #hideAllButCode(
    container: ContainerFile,
    span: Span,
    frame: Location['frame'],
  ): Location['frame'] {
    const { lines, masked } = container.document
    if (lines.count > 1) return frame
    const code = this.widenToLines(span)
    const [start, end] = [container.toFileOffset(code.start), container.toFileOffset(code.end)]
    return { ...frame, lines: [' '.repeat(start) + masked.slice(start, end)] }
  }
}
