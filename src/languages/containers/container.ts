import type { Span } from '../../text/lines.js'
import type { Language } from '../language.js'

/** The code of a file, in one language. */
export interface Code {
  language: Language
  text: string
  /** The parts of `text` that hold code. The rest of it is blank. */
  spans: Span[]
  /** The name of the file's format, such as `vue`, if the file holds more than this code. */
  container?: string
  /** What the parser reads in place of `text`, at the same offsets. */
  parserText?: string
  /** Turns an offset in `text` into one in the file, where the two differ. */
  toFileOffset?: (offset: number) => number
  /** Escapes new code, so that it can replace a part of the file that `toFileOffset` gave. */
  toFileText?: (code: string) => string
}

/** A file format that holds code among other things. */
export interface Container {
  /** As a rule's `languages` names it. */
  readonly name: string
  readonly extension: string
  /** The languages that its code usually has. The first is assumed where only the path is known. */
  readonly languages: readonly string[]
  /** `getLanguage` turns a language's name, as the file gives it, into a record. */
  extractCode(text: string, getLanguage: (name: string) => Language): Code
  /** The comments outside the code. */
  findMarkupComments?(text: string): Span[]
}
