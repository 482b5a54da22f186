import * as z from 'zod'
import type { RuleHooks } from './hooks.js'
import { isRuleName } from './name.js'
import type { Rule } from './rule.js'
import { flag, isRecord, level, strictSchema, text, integerSchema, word, words } from './schemas.js'

const name = text.refine(
  isRuleName,
  'lower-case letters, digits, "-" and "_", starting with a letter, after an optional "@scope/"',
)

const metadata = {
  name: name.exactOptional(),
  level: level.default('error'),
  scope: z.enum(['file', 'project', 'repo'], '"file", "project" or "repo"').default('file'),
  fixable: flag.exactOptional(),
  cacheable: flag.exactOptional(),
  evidence: flag.exactOptional(),
  tags: words.exactOptional(),
  eslint: words.exactOptional(),
  languages: words.exactOptional(),
  include: words.exactOptional(),
  exclude: words.exactOptional(),
  resources: words.exactOptional(),
  model: word.exactOptional(),
  gritqlNumLinesContext: integerSchema(0).exactOptional(),
  judge: z.enum(['model', 'pattern'], '"model" or "pattern"').exactOptional(),
}

export const METADATA_KEYS = Object.keys(metadata)

/** The front matter of a rule file, with its `Key | Value` table. */
export const metadataSchema = strictSchema(metadata)

function hookSchema<Name extends keyof RuleHooks>(): z.ZodExactOptional<
  z.ZodType<NonNullable<RuleHooks[Name]>>
> {
  return z
    .custom<NonNullable<RuleHooks[Name]>>((value) => typeof value === 'function', 'a function')
    .exactOptional()
}

const example = strictSchema({ code: text, language: text.nullish() }).transform(
  ({ code, language }) => (language ? { code, language } : { code }),
)
const examples = z.array(example, 'a list of { code, language } objects').exactOptional()

/** A rule as an object in `ruleDefinitions`. */
export const definitionSchema: z.ZodType<Rule> = strictSchema({
  ...metadata,
  name,
  title: word,
  description: text.exactOptional(),
  positiveExamples: examples,
  negativeExamples: examples,
  gritql: text.exactOptional(),
  source: text.exactOptional(),
  metadata: z.custom<Record<string, unknown>>(isRecord, 'an object').exactOptional(),
  init: hookSchema<'init'>(),
  preProcessFile: hookSchema<'preProcessFile'>(),
  processFile: hookSchema<'processFile'>(),
  postProcessFile: hookSchema<'postProcessFile'>(),
  preProcessProject: hookSchema<'preProcessProject'>(),
  processProject: hookSchema<'processProject'>(),
  postProcessProject: hookSchema<'postProcessProject'>(),
})
