import { estimateTokens } from '../../text/tokens.js'
import type { AnswerSchema, Message } from '../model.js'

/** Tokens that a chat template adds around each message, and at most around a whole prompt. */
const PER_MESSAGE = 4
const CHAT_TEMPLATE = 100

function listPromptTexts(messages: readonly Message[], shape: AnswerSchema | undefined): string[] {
  return [
    ...messages.map(({ content }) => content),
    ...(shape ? [JSON.stringify(shape.schema)] : []),
  ]
}

/** The likely size of a prompt, in tokens. */
export function estimatePrompt(
  messages: readonly Message[],
  shape: AnswerSchema | undefined,
): number {
  return listPromptTexts(messages, shape).reduce(
    (sum, text) => sum + estimateTokens(text) + PER_MESSAGE,
    0,
  )
}

/**
 * More tokens than a model's tokenizer makes of a text: one for each digit, mark and byte beyond
 * ASCII, and one for three letters of what reads as a word.
 */
export function overestimateTokens(text: string): number {
  let tokens = 0
  const rest = text.replace(/ ?[A-Z]?[a-z]+| {2,}/g, (piece) => {
    const word = piece.trimStart()
    const readable = word.length <= 14 && !/[^aeiouy]{4}/i.test(word)
    tokens += Math.ceil(word ? word.length / (readable ? 3 : 1.3) : piece.length / 4)
    return ''
  })
  return tokens + Buffer.byteLength(rest)
}

export function overestimatePrompt(
  messages: readonly Message[],
  shape: AnswerSchema | undefined,
): number {
  return listPromptTexts(messages, shape).reduce(
    (sum, text) => sum + overestimateTokens(text) + PER_MESSAGE,
    CHAT_TEMPLATE,
  )
}
