import { listBuiltInRules } from '../rules/built-in.js'
import { definitionSchema } from '../rules/fields.js'
import type { Rule } from '../rules/rule.js'
import {
  type KeyProblem,
  describeIssues,
  isRecord,
  PARSE_OPTIONS,
  quote,
} from '../rules/schemas.js'
import { Lines } from '../text/lines.js'
import { describeProblem, GptlintError, type Problem } from '../text/problem.js'
import { layerSchema } from './layer-schema.js'
import type { Layer } from './resolve.js'

const SECRET_KEYS = ['apiKey', 'apiBaseUrl', 'headers', 'kyOptions', 'extraBody', 'command']

export interface ConfigSource {
  file: string
  text: string
}

/** Checks a config object or a list of them, and throws all their problems at once. */
export function validateConfig(
  value: unknown,
  origin?: ConfigSource,
): { layers: Layer[]; warnings: string[] } {
  const objects: unknown[] = [value].flat(3)
  const layers: Layer[] = []
  const problems: KeyProblem[] = []
  const ignored: KeyProblem[] = []
  const rules = new Map<unknown, Rule | undefined>(listBuiltInRules().map((rule) => [rule, rule]))

  for (const [index, object] of objects.entries()) {
    if (!isRecord(object)) {
      const which = Array.isArray(value) ? `Item ${index + 1} of the config` : 'The config'
      const kind = object === null || object === undefined ? String(object) : `a ${typeof object}`
      problems.push({
        path: [],
        message: `${which} is ${kind}; use an object, or a list of objects.`,
      })
      continue
    }
    const definitions: unknown[] = Array.isArray(object.ruleDefinitions)
      ? object.ruleDefinitions
      : []
    const ruleDefinitions = definitions.flatMap((definition, at) => {
      if (!rules.has(definition)) rules.set(definition, readDefinition(definition, at, problems))
      return rules.get(definition) ?? []
    })
    const parsed = layerSchema.safeParse(object, PARSE_OPTIONS)
    if (parsed.success) layers.push({ ...parsed.data, ruleDefinitions })
    else problems.push(...describeIssues(parsed.error, object, isSecretPath))
    ignored.push(...findIgnoredKyOptions(object), ...ruleDefinitions.flatMap(findIgnoredHooks))
  }

  const locate = (problem: KeyProblem): Problem => locateProblem(problem, origin)
  if (problems.length > 0) throw new GptlintError(problems.map(locate))
  for (const rule of rules.values()) if (rule && origin) rule.source ??= origin.file
  return { layers, warnings: ignored.map(locate).map(describeProblem) }
}

/** `llmOptions` itself counts, as someone may give a key in its place. */
function isSecretPath(path: readonly PropertyKey[]): boolean {
  return path.at(-1) === 'llmOptions' || SECRET_KEYS.some((key) => path.includes(key))
}

function readDefinition(
  definition: unknown,
  index: number,
  problems: KeyProblem[],
): Rule | undefined {
  const parsed = definitionSchema.safeParse(definition, PARSE_OPTIONS)
  if (parsed.success) return parsed.data
  const name = isRecord(definition) ? definition.name : undefined
  const which = typeof name === 'string' ? `Rule ${quote(name)}` : `ruleDefinitions[${index}]`
  for (const { path, message } of describeIssues(parsed.error, definition)) {
    problems.push({ path: ['ruleDefinitions', ...path], message: `${which}: ${message}` })
  }
  return undefined
}

function findIgnoredHooks(rule: Rule): KeyProblem[] {
  const [other, scope] = rule.scope === 'file' ? ['Project', 'project'] : ['File', 'file']
  return Object.entries(rule)
    .filter(([key, value]) => key.endsWith(`rocess${other}`) && typeof value === 'function')
    .map(([key]) => ({
      path: ['ruleDefinitions', key],
      message: `Rule ${quote(rule.name)} has ${rule.scope} scope, so ${key} never runs; set "scope" to "${scope}".`,
    }))
}

function findIgnoredKyOptions({ llmOptions }: Record<string, unknown>): KeyProblem[] {
  const ky = isRecord(llmOptions) && isRecord(llmOptions.kyOptions) ? llmOptions.kyOptions : {}
  return Object.keys(ky)
    .filter((key) => key !== 'headers' && key !== 'timeout' && ky[key] !== undefined)
    .map((key) => ({
      path: ['llmOptions', 'kyOptions', key],
      message: `${quote(key)} in "kyOptions" is ignored; only "headers" and "timeout" are read.`,
    }))
}

/** A config is code, so a key has a line only when the file writes it exactly once. */
function locateProblem({ path, message }: KeyProblem, origin: ConfigSource | undefined): Problem {
  if (!origin) return { message }
  const { file, text } = origin
  const keys = path.filter((step) => typeof step === 'string')
  const written = [...text.matchAll(/(?<![\w@/-])([\w@/-]+)['"]?[ \t]*:/g)]
  const places = written.filter((match) => match[1] === keys.at(-1))
  const [place] = places
  const isHere = keys.every((key) => written.some((match) => match[1] === key))
  if (!place || places.length > 1 || !isHere) return { file, message }
  return { file, line: new Lines(text).findLine(place.index), message }
}
