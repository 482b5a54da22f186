import type { Span } from '../../text/lines.js'

export interface Script {
  /** What stands between the tags. */
  span: Span
  attributes: ReadonlyMap<string, string>
}

export interface Markup {
  scripts: Script[]
  comments: Span[]
}

/**
 * Vue has blocks at the top level, and `{{ … }}` in the text of its template. Svelte and Astro have
 * elements anywhere, and `{ … }` in text and in tags.
 */
export type MarkupStyle = 'blocks' | 'expressions'

interface Tag {
  name: string
  attributes: Map<string, string>
  end: number
  isSelfClosing: boolean
}

const RAW_TEXT_ELEMENTS = new Set(['script', 'style', 'textarea'])
// Each name that is never closed costs a search to the end. No real component has this many.
const MAX_UNCLOSED_NAMES = 20
const TAG_NAME = /<([A-Za-z][^\s/<>{]*)/y
const ATTRIBUTE = /([^\s/>={]+)(?:\s*=\s*(?:"([^"]*)"|'([^']*)'|([^\s>{]*)))?/y
// A quote after a letter is an apostrophe, in markup that an expression holds.
const EXPRESSION_TOKEN =
  /[{}]|<script[\s>]|\\.|(?<!\w)(?:"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|`(?:[^`\\]|\\[^])*`|\/\*[^]*?(?:\*\/|$)/g

/** Finds the script elements and the comments, but not their lookalikes in each other or in values. */
export function scanMarkup(text: string, from: number, style: MarkupStyle): Markup {
  return new MarkupScanner(text, style).scan(from)
}

class MarkupScanner {
  readonly #markup: Markup = { scripts: [], comments: [] }
  /** Once a brace is found to be unclosed, later ones are not followed, so that time stays linear. */
  #followsBraces = true
  #templateDepth = 0
  readonly #absentClosers = new Set<string>()

  constructor(
    readonly text: string,
    readonly style: MarkupStyle,
  ) {}

  scan(from: number): Markup {
    const opener = this.style === 'blocks' ? /<|\{\{/g : /[<{]/g
    opener.lastIndex = from
    for (let found = opener.exec(this.text); found; found = opener.exec(this.text)) {
      const { index } = found
      opener.lastIndex = found[0] === '<' ? this.#readTag(index) : this.#skipBraces(index)
    }
    // An unclosed template must not hide the scripts after it.
    if (this.#templateDepth > 0 && this.#markup.scripts.length === 0) {
      return scanMarkup(this.text, from, 'expressions')
    }
    return this.#markup
  }

  /** Reads what starts with `<`, and returns the offset at which to go on. */
  #readTag(start: number): number {
    const { text } = this
    if (text.startsWith('<!--', start)) {
      const close = this.#findCloser('-->', start + 2)
      if (close === undefined) return start + 1
      this.#markup.comments.push({ start, end: close + 3 })
      return close + 3
    }
    if (text.startsWith('</template', start) && this.#templateDepth > 0) this.#templateDepth--
    const tag = this.#parseOpeningTag(start)
    if (!tag) return start + 1
    if (tag.isSelfClosing) return tag.end

    const isBlock = this.style === 'blocks' && this.#templateDepth === 0
    const isHtml = !isBlock || (tag.attributes.get('lang') || 'html') === 'html'
    if (this.style === 'blocks' && tag.name === 'template' && isHtml) {
      this.#templateDepth++
      return tag.end
    }
    if (!isBlock && !RAW_TEXT_ELEMENTS.has(tag.name)) return tag.end

    const close = this.#findCloser(`</${tag.name}`, tag.end)
    if (tag.name !== 'script' || this.#templateDepth > 0) return close ?? tag.end
    const end = close ?? text.length
    this.#markup.scripts.push({ span: { start: tag.end, end }, attributes: tag.attributes })
    return end
  }

  #parseOpeningTag(start: number): Tag | undefined {
    const { text } = this
    TAG_NAME.lastIndex = start
    const name = TAG_NAME.exec(text)?.[1]
    if (name === undefined) return undefined
    const attributes = new Map<string, string>()
    let at = TAG_NAME.lastIndex
    while (at < text.length && text[at] !== '>') {
      ATTRIBUTE.lastIndex = at
      const found = ATTRIBUTE.exec(text)
      // A tag or quote that was left open ends where a script starts a line.
      if (text.startsWith('<script', at) || found?.[0].includes('\n<script')) {
        return { name: '', attributes, end: at, isSelfClosing: true }
      }
      if (found) {
        attributes.set(found[1] ?? '', found[2] ?? found[3] ?? found[4] ?? '')
        at = ATTRIBUTE.lastIndex
      } else at = text[at] === '{' && this.style === 'expressions' ? this.#skipBraces(at) : at + 1
    }
    const end = Math.min(at + 1, text.length)
    return { name, attributes, end, isSelfClosing: text[at - 1] === '/' }
  }

  /** Undefined for a comment or element that is never closed, which then hides nothing after it. */
  #findCloser(closer: string, from: number): number | undefined {
    const { text } = this
    const hasGivenUp = this.#absentClosers.size > MAX_UNCLOSED_NAMES && closer !== '</script'
    if (hasGivenUp || this.#absentClosers.has(closer)) return undefined
    for (let at = from; (at = text.indexOf(closer, at)) !== -1; at++) {
      if (closer.endsWith('>') || /[\s>]/.test(text.charAt(at + closer.length))) return at
    }
    this.#absentClosers.add(closer)
    return undefined
  }

  #skipBraces(start: number): number {
    if (!this.#followsBraces) return start + 1
    const end = this.style === 'blocks' ? this.text.indexOf('}}', start) : this.#findClose(start)
    this.#followsBraces = end !== -1
    // Braces that seem to hold a block of the component were not closed where their author meant.
    const holdsBlock = this.style === 'blocks' && /^<script/m.test(this.text.slice(start, end))
    if (holdsBlock) this.#followsBraces = false
    return this.#followsBraces ? end : start + 1
  }

  /** An expression may hold a script element, as in `{isLive && <script>…</script>}`. */
  #findClose(start: number): number {
    let depth = 0
    EXPRESSION_TOKEN.lastIndex = start
    for (let found; (found = EXPRESSION_TOKEN.exec(this.text));) {
      const [token] = found
      if (token.startsWith('<')) return found.index
      if (token === '{') depth++
      else if (token === '}' && --depth === 0) return found.index + 1
    }
    return -1
  }
}
