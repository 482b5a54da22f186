import { GptlintError } from '../../text/problem.js'
import type { EndpointOptions } from '../options.js'

export type ModelCommand = NonNullable<EndpointOptions['command']>

const SETTING = 'The model command (--model-command or llmOptions.command)'

/**
 * Splits a command line at white space. Quotes keep words together. A backslash escapes only a
 * quote or white space, so that Windows paths need no doubling. Nothing is expanded.
 */
function splitCommandLine(line: string): string[] {
  const words: string[] = []
  let word: string | undefined
  let quote: string | undefined
  for (let at = 0; at < line.length; at++) {
    const char = line.charAt(at)
    const next = line.charAt(at + 1)
    const escapes = quote === undefined ? /[\s'"]/.test(next) : quote === '"' && next === '"'
    if (char === '\\' && escapes) word = (word ?? '') + line.charAt(++at)
    else if (char === quote) quote = undefined
    else if (quote === undefined && /['"]/.test(char)) [quote, word] = [char, word ?? '']
    else if (quote !== undefined || /\S/.test(char)) word = (word ?? '') + char
    else if (word !== undefined) {
      words.push(word)
      word = undefined
    }
  }
  if (quote !== undefined) {
    throw new GptlintError(
      `${SETTING} opens a quote (${quote}) and does not close it. Close it, or give the command as a list in the config.`,
    )
  }
  return word === undefined ? words : [...words, word]
}

/** Gives the program, and then its arguments. */
export function parseCommand(command: ModelCommand): [string, ...string[]] {
  const [program, ...args] = typeof command === 'string' ? splitCommandLine(command) : command
  if (!program) throw new GptlintError(`${SETTING} names no program. Name one, or leave it out.`)
  if ([program, ...args].some((word) => word.includes('\0'))) {
    throw new GptlintError(`${SETTING} holds a NUL character. Remove it.`)
  }
  return [program, ...args]
}
