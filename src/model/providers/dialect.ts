import type { AnswerSchema, Message, ModelRequest } from '../model.js'
import type { EndpointOptions } from '../options.js'
import type { Provider } from './providers.js'

/** How one model on one endpoint wants to be asked. A rejection gives a new, plainer one. */
export interface Dialect {
  readonly format: 'json_schema' | 'json_object' | 'text'
  /** The names for the output cap that have not been refused. The first is used. */
  readonly capFields: readonly string[]
  readonly systemRole: boolean
  /** Optional fields of the body. */
  readonly fields: Readonly<Record<string, unknown>>
}

const CAP_FIELDS = ['max_tokens', 'max_completion_tokens']
// These would undo the budget, or the reading of the answer.
const RESERVED = ['model', 'messages', 'stream', 'n', ...CAP_FIELDS]
const FORMAT_CLUE =
  /response.?format|json.?(?:schema|object|mode)|structured.?output|grammar|response.?(?:schema|mime)|\.strict/
const SYSTEM_CLUE =
  /system (?:role|message|prompt)|'system'|developer instruction|roles must alternate/
const REFUSAL_CLUE =
  /support|unknown|unrecogni|unexpected|not (?:permitted|allowed)|extra|deprecated|instead/
const OTHER_NAMES: Record<string, RegExp> = {
  reasoning_effort: /reasoning|think/,
  prompt_cache_options: /prompt_cache/,
  temperature: /temperature/,
  service_tier: /service.tier/,
}

export function createDialect(
  endpoint: EndpointOptions,
  provider: Provider | undefined,
  model: string,
): Dialect {
  const added = (provider?.fields ?? []).filter(({ models }) => models?.test(model) ?? true)
  const fields = {
    temperature: endpoint.temperature,
    reasoning_effort: endpoint.reasoningEffort,
    service_tier: endpoint.serviceTier,
    ...Object.fromEntries(added.flatMap(({ values }) => Object.entries(values))),
    ...endpoint.extraBody,
  }
  const usesNewerCap = provider?.capField !== undefined || 'max_completion_tokens' in fields
  return {
    format: endpoint.modelSupportsJsonResponseFormat === false ? 'text' : 'json_schema',
    capFields: usesNewerCap ? CAP_FIELDS.toReversed() : CAP_FIELDS,
    systemRole: true,
    fields: Object.fromEntries(
      Object.entries(fields).filter(
        ([name, value]) => value !== undefined && value !== null && !RESERVED.includes(name),
      ),
    ),
  }
}

/** The output cap that the user chose, wherever they wrote it. */
export function findConfiguredCap({
  maxOutputTokens,
  extraBody,
}: EndpointOptions): number | undefined {
  const caps = [maxOutputTokens, ...CAP_FIELDS.map((name) => extraBody?.[name])]
  return caps.find((cap) => typeof cap === 'number')
}

function formatMessages(dialect: Dialect, messages: readonly Message[]): readonly unknown[] {
  const [first, second, ...rest] = messages
  if (first?.role !== 'system' || !second) return messages
  if (!dialect.systemRole) {
    return [{ role: 'user', content: `${first.content}\n\n${second.content}` }, ...rest]
  }
  if (!('prompt_cache_options' in dialect.fields)) return messages
  const part = { type: 'text', text: first.content, prompt_cache_breakpoint: { mode: 'explicit' } }
  return [{ role: 'system', content: [part] }, second, ...rest]
}

export function buildBody(
  dialect: Dialect,
  { model, messages }: ModelRequest,
  shape: AnswerSchema | undefined,
  cap: number,
): Record<string, unknown> {
  const [capField] = dialect.capFields
  const formats = shape && {
    json_schema: {
      type: 'json_schema',
      json_schema: { name: shape.name, strict: true, schema: shape.schema },
    },
    json_object: { type: 'json_object' },
    text: undefined,
  }
  const format = formats?.[dialect.format]
  return {
    model,
    messages: formatMessages(dialect, messages),
    ...(format && { response_format: format }),
    ...(capField && { [capField]: cap }),
    ...dialect.fields,
  }
}

export function simplifyFormat(dialect: Dialect): Dialect | undefined {
  if (dialect.format === 'text') return undefined
  return { ...dialect, format: dialect.format === 'json_schema' ? 'json_object' : 'text' }
}

/** The dialect without what an error names, or `undefined` when it names nothing that was sent. */
export function adaptDialect(dialect: Dialect, clues: string): Dialect | undefined {
  const refuses = REFUSAL_CLUE.test(clues)
  const words = new Set(clues.match(/\w+/g))
  const isNamed = (field: string): boolean =>
    // OpenRouter's `provider` can hold a privacy policy, which must never be dropped.
    field !== 'provider' && refuses && words.has(field.toLowerCase())
  const names = Object.keys(dialect.fields)
  const dropField = (field: string | undefined): Dialect | undefined => {
    if (field === undefined) return undefined
    const kept = Object.entries(dialect.fields).filter(([name]) => name !== field)
    return { ...dialect, fields: Object.fromEntries(kept) }
  }

  const [capField, ...otherFields] = dialect.capFields
  if (capField && isNamed(capField)) return { ...dialect, capFields: otherFields }
  return (
    dropField(names.find(isNamed)) ??
    (FORMAT_CLUE.test(clues) ? simplifyFormat(dialect) : undefined) ??
    dropField(
      names.find((name) => Object.hasOwn(OTHER_NAMES, name) && OTHER_NAMES[name]?.test(clues)),
    ) ??
    (dialect.systemRole && SYSTEM_CLUE.test(clues) ? { ...dialect, systemRole: false } : undefined)
  )
}
