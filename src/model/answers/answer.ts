import type { Completion, Fault } from '../backend.js'
import type { AnswerShape, ModelRequest } from '../model.js'
import { createDeclinedFault, createInvalidFault } from '../providers/classify-error.js'
import { scrub } from '../redact.js'
import { extractAnswer, parseJson, removeThoughts } from './extract.js'

const WITHHELD = /content_filter|safety|refusal|recitation|prohibited|blocklist/
const CUT_OFF = /length|max_tokens/
const BROKEN_OFF = /error|abort|insufficient|cancel/

/** What a request asks for, and how to find it in a completion. */
export interface AnswerReader<T> {
  shape: AnswerShape<T> | undefined
  read: (content: string, reasoning: string) => T | undefined
}

export const createJsonReader = <T>(shape: AnswerShape<T>): AnswerReader<T> => ({
  shape,
  // Some servers file the answer under reasoning. Reasoning that merely holds JSON is no answer.
  read: (content, reasoning) =>
    extractAnswer(content.trim() || (parseJson(reasoning) ? reasoning : ''), shape),
})

export const TEXT_READER: AnswerReader<string> = {
  shape: undefined,
  read: (content) => removeThoughts(content).trim() || undefined,
}

/** Only a completion that ran to its end holds an answer, however valid its text looks. */
export function readAnswer<T>(
  { content, reasoning, refused, finish }: Completion,
  reader: AnswerReader<T>,
  { model, messages }: ModelRequest,
  secrets: readonly string[],
): { kind: 'answered'; value: T } | Fault {
  if (refused || WITHHELD.test(finish)) return createDeclinedFault(model)
  if (CUT_OFF.test(finish)) return { kind: 'cut-off' }
  if (BROKEN_OFF.test(finish)) return createInvalidFault(model)

  // A key that the prompt did not hold can only be the server's echo of it.
  const echoes = secrets.filter(
    (secret) => secret.length >= 8 && !messages.some((sent) => sent.content.includes(secret)),
  )
  const value = reader.read(scrub(content, echoes), scrub(reasoning, echoes))
  return value === undefined ? createInvalidFault(model) : { kind: 'answered', value }
}
