import type { LintError, ProjectHookContext } from '../../src/rules/hooks.js'
import { ConfigReader, MODERN_DEFAULTS_FROM, type ConfigFile } from './config-reader.js'
import type { JsonFile, JsonLocation } from './json-file.js'
import { listLayers, type TsconfigLayer } from './layers.js'
import { findProjects } from './projects.js'

/** Each option, and what gets past the compiler without it. */
const STRICT = {
  strict: 'null, undefined and implicit any go unchecked',
  strictNullChecks: 'null and undefined fit every type',
  noImplicitAny: 'a parameter with no type is any',
}
const FURTHER = {
  noUncheckedIndexedAccess: 'items[i] is never undefined to the compiler',
  exactOptionalPropertyTypes: 'undefined passes for an absent property',
  noImplicitReturns: 'a branch can forget to return',
  noImplicitOverride: 'a method can override another by accident',
  noFallthroughCasesInSwitch: 'a case can run on into the next',
}
const RISKS: Readonly<Record<string, string>> = { ...STRICT, ...FURTHER }

type OptionState =
  | { kind: 'on' }
  | { kind: 'unset' }
  | { kind: 'off'; place: JsonLocation | undefined }
  | { kind: 'unknown'; error: LintError }

export async function checkPackage(context: ProjectHookContext): Promise<LintError[]> {
  const reader = new ConfigReader(context)
  const { configs, dangling } = await findProjects(context, reader)
  const errors: LintError[] = dangling.map((place) => ({
    ...place,
    level: 'warn',
    message: 'This reference leads to no tsconfig',
    reasoning: 'Its options are unknown. Generate it, or correct the path.',
  }))
  const isAllErrors = context.config.rules[context.rule.name] === 'error'
  for (const config of configs) errors.push(...(await checkConfig(config, reader, isAllErrors)))
  return [...new Map(errors.map((error) => [JSON.stringify(error), error])).values()]
}

async function checkConfig(
  config: ConfigFile,
  reader: ConfigReader,
  isAllErrors: boolean,
): Promise<LintError[]> {
  const layers = await listLayers(config, reader)
  const place = findPlaceToAdd(config, layers)
  const installedBase = layers.find((layer) => layer.kind === 'file' && !layer.editable)
  const errors: LintError[] = []
  const leftToBase: string[] = []
  for (const option of await listOptionsToCheck(config, layers, reader)) {
    const state = findOptionState(option, layers)
    if (state.kind === 'on') continue
    if (state.kind === 'unknown') errors.push(state.error)
    else if (state.kind === 'off' && state.place) {
      errors.push({ ...state.place, ...describeMissing([option], isAllErrors) })
    } else if (installedBase) leftToBase.push(option)
    else errors.push({ ...place, ...describeMissing([option], isAllErrors) })
  }

  // What an installed base leaves off has one cause, however many options and packages it affects.
  if (installedBase?.kind === 'file' && leftToBase.length > 0) {
    const cause = `${installedBase.json.path} lacks ${leftToBase.join()}`
    errors.push({ ...place, ...describeMissing(leftToBase, isAllErrors), cause })
  }
  return errors
}

/** Leaves out the options that are on by default. */
async function listOptionsToCheck(
  { json }: ConfigFile,
  layers: TsconfigLayer[],
  reader: ConfigReader,
): Promise<string[]> {
  const isStrictByDefault =
    findOptionState('strict', layers).kind === 'unset' &&
    (await reader.findTypescriptMajor(json.path)) >= MODERN_DEFAULTS_FROM
  return Object.keys(RISKS).filter((option) => {
    if (option === 'strict') return !isStrictByDefault
    return option in FURTHER || findOptionState(option, layers).kind === 'off'
  })
}

function findOptionState(option: string, layers: TsconfigLayer[]): OptionState {
  for (const layer of layers) {
    if (layer.kind === 'unreadable') return { kind: 'unknown', error: layer.error }
    const node = layer.json.get('compilerOptions', option)
    if (!node) continue
    // `null` takes an inherited option back to its default.
    if (node.type === 'null' && option in STRICT) return { kind: 'unset' }
    if (node.value === true) return { kind: 'on' }
    return { kind: 'off', place: layer.editable ? layer.json.locate(node.parent) : undefined }
  }
  return { kind: 'unset' }
}

/** Finds the most widely shared of the project's own files that nothing installed overrides. */
function findPlaceToAdd(config: ConfigFile, layers: TsconfigLayer[]): JsonLocation {
  let shared: JsonFile = config.json
  for (const layer of layers) {
    if (layer.kind === 'unreadable' || !layer.editable) break
    if (layer.json.get('compilerOptions')) shared = layer.json
    if (layer.json.get('compilerOptions', 'strict')?.type === 'null') break
  }
  return shared.locate(shared.get('compilerOptions')?.parent?.children?.[0])
}

function describeMissing(options: readonly string[], isAllErrors: boolean): LintError {
  const isError = isAllErrors || options.some((option) => option in STRICT)
  return {
    ...(isError ? {} : { level: 'warn' }),
    message: `Turn on ${options.map((option) => `"${option}"`).join(', ')}`,
    reasoning: options.map((option) => `Without ${option}, ${RISKS[option]}.`).join(' '),
  }
}
