import * as z from 'zod'
import {
  flag,
  level,
  recordSchema,
  strictSchema,
  text,
  integerSchema,
  word,
  words,
} from '../rules/schemas.js'
import { type Layer, mergeHeaders } from './resolve.js'

const A_DAY = 86_400_000

// Merely naming `Headers` loads Node's whole fetch.
const isHeaders = (value: unknown): value is Headers =>
  Object.prototype.toString.call(value) === '[object Headers]'

// A timer of 25 days overflows, and fires at once.
const milliseconds = integerSchema(1).transform((value) => Math.min(value, A_DAY))
const dollars = z.number('a number of dollars').min(0, 'a number of dollars, 0 or more')
const levels = recordSchema(level)
const headers = z.preprocess(
  (value) => (isHeaders(value) ? Object.fromEntries(value) : value),
  recordSchema(text),
)
// An empty string is what an unset secret becomes in CI, and overrides nothing.
const setting = text.trim().exactOptional()

const llmOptions = strictSchema({
  model: setting,
  weakModel: z.string('a model name, "none" or null').trim().nullable().exactOptional(),
  temperature: z
    .number('a number from 0 to 2')
    .refine((value) => value >= 0 && value <= 2, 'a number from 0 to 2')
    .exactOptional(),
  apiKey: setting,
  apiBaseUrl: setting,
  apiOrganizationId: setting,
  command: z
    .union([text.trim(), z.tuple([word], text)], 'a command line, or a list of its words')
    .exactOptional(),
  modelSupportsJsonResponseFormat: flag.exactOptional(),
  reasoningEffort: setting,
  serviceTier: setting,
  headers: headers.exactOptional(),
  extraBody: recordSchema(z.unknown()).exactOptional(),
  timeout: milliseconds.exactOptional(),
  maxOutputTokens: integerSchema(1).exactOptional(),
  maxRetries: integerSchema(0).exactOptional(),
  prices: recordSchema(
    strictSchema({
      input: dollars,
      output: dollars,
      cachedInput: dollars.exactOptional(),
      cacheWrite: dollars.exactOptional(),
    }),
  ).exactOptional(),
  kyOptions: z
    .object(
      {
        headers: headers.optional(),
        timeout: z.union([milliseconds, z.literal(false)], 'milliseconds, or false').optional(),
      },
      'an object',
    )
    .exactOptional(),
}).transform(({ kyOptions: ky = {}, ...options }): NonNullable<Layer['llmOptions']> => {
  const folded = {
    // `false` is ky's word for no limit.
    ...(ky.timeout !== undefined && { timeout: ky.timeout || A_DAY }),
    ...options,
    ...(ky.headers && { headers: mergeHeaders(ky.headers, options.headers) }),
  }
  return Object.fromEntries(Object.entries(folded).filter(([, value]) => value !== ''))
})

const linterOptions = strictSchema({
  noInlineConfig: flag.exactOptional(),
  earlyExit: flag.exactOptional(),
  concurrency: integerSchema(1).exactOptional(),
  debug: flag.exactOptional(),
  printConfig: flag.exactOptional(),
  debugModel: flag.exactOptional(),
  debugGrit: flag.exactOptional(),
  debugStats: flag.exactOptional(),
  disabled: flag.exactOptional(),
  noCache: flag.exactOptional(),
  noGrit: flag.exactOptional(),
  noEvidence: flag.exactOptional(),
  dryRun: flag.exactOptional(),
  cacheDir: word.exactOptional(),
  offline: flag.exactOptional(),
  rulesPerRequest: integerSchema(1).exactOptional(),
  maxSourceTokens: integerSchema(1).exactOptional(),
  reportUnusedDirectives: flag.exactOptional(),
  maxCost: dollars.exactOptional(),
  maxTokens: integerSchema(0).exactOptional(),
})

const override = strictSchema({
  include: words.exactOptional(),
  exclude: words.exactOptional(),
  rules: levels.default({}),
})

/** One config object. Its `ruleDefinitions` are checked one by one, to keep their identity. */
export const layerSchema = strictSchema({
  files: words.exactOptional(),
  ignores: words.exactOptional(),
  ruleFiles: words.exactOptional(),
  ruleDefinitions: z.array(z.unknown(), 'a list of rules').exactOptional(),
  rules: levels.exactOptional(),
  overrides: z.array(override, 'a list of { include, exclude, rules } objects').exactOptional(),
  llmOptions: llmOptions.exactOptional(),
  linterOptions: linterOptions.exactOptional(),
})
