import { isOnAnywhere } from '../config/levels.js'
import { getRelativePath } from '../sources/paths.js'
import type { Workspace } from './workspace.js'

// More names than this would bury the advice.
const MAX_NAMES = 5

/** Says that old code was not checked against the rules that a change adds or edits. */
export async function describeChangedRules(
  workspace: Workspace,
  edited: ReadonlySet<string>,
): Promise<string[]> {
  const { config, rules } = workspace
  const changed = rules.filter(
    (rule) => rule.source?.match(/\.md$/i) && edited.has(rule.source) && isOnAnywhere(config, rule),
  )
  const names = [...new Set(changed.map(({ name }) => name))]
  const advice = (command: string): string =>
    `Run ${command} without --staged or --since to do so, and add --update-baseline to accept what it finds.`
  const warnings: string[] = []
  if (names.length > 0) {
    const isFew = names.length <= MAX_NAMES
    const which = isFew ? names.join(', ') : `${names.length} rules`
    const command = ['gptlint', ...(isFew ? names.map((name) => `--rules ${name}`) : [])].join(' ')
    warnings.push(
      `This change adds or edits ${which}, and old code was not checked against ${names.length > 1 ? 'them' : 'it'}. ${advice(command)}`,
    )
  }
  const configFile = (await listConfigFiles(workspace)).find((file) => edited.has(file))
  if (configFile) {
    warnings.push(
      `This change edits ${configFile}, and old code was not checked against any rule that it adds, edits or turns on. ${advice('gptlint')}`,
    )
  }
  return warnings
}

/** Following the config's imports is worth its time only when the user wrote rules as code. */
async function listConfigFiles({ root, file, config }: Workspace): Promise<string[]> {
  if (file === undefined) return []
  const hasCode = config.ruleDefinitions.some(({ source }) => source !== 'built-in')
  const imports = hasCode
    ? await (await import('../config/code-digest.js')).listCodeFiles(file)
    : []
  return [file, ...imports].map((it) => getRelativePath(root, it))
}
