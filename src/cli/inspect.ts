import { levelsFor } from '../config/levels.js'
import { redactEndpoint } from '../model/redact.js'
import { formatSafeJson } from '../report/safe-json.js'
import { formatTable } from '../report/table.js'
import { needsModel } from '../rules/applies.js'
import { builtInRules } from '../rules/built-in.js'
import type { LintRuleLevel, Rule } from '../rules/rule.js'
import type { RunOptions } from '../linter/options.js'
import { planRun } from '../linter/plan.js'
import type { Workspace } from '../linter/workspace.js'
import { compareText } from '../text/words.js'
import { writeStdout } from './terminal.js'

export async function printConfig(
  workspace: Workspace,
  args: readonly string[],
  options: RunOptions,
): Promise<void> {
  const { root, file, config, rules } = workspace
  const { job } = await planRun(workspace, { args }, options)
  // With one file named, its overrides are worth seeing.
  const [only] = args.length === 1 && job.paths.length === 1 ? job.paths : []
  const levels = only === undefined ? undefined : levelsFor(config, rules)(only)
  const shown = {
    root,
    configFile: file ?? null,
    config: {
      ...config,
      ruleDefinitions: config.ruleDefinitions.map(({ name }) => name),
      llmOptions: redactEndpoint(config.llmOptions),
    },
    rules: rules.map((rule) => ({
      ...rule,
      level: levels?.get(rule.name) ?? findLevel(workspace, rule),
      metadata: undefined,
    })),
    files: job.paths,
  }
  writeStdout(formatSafeJson(shown))
}

export function listRules(workspace: Workspace): void {
  const { config, rules } = workspace
  const unloaded = builtInRules().filter(({ name }) => !rules.some((it) => it.name === name))
  const rows = [...rules, ...unloaded]
    .sort((a, b) => compareText(a.name, b.name))
    .map((rule) => {
      const level = unloaded.includes(rule) ? 'off' : findLevel(workspace, rule)
      const isOverridden = config.overrides.some((it) => (it.rules[rule.name] ?? level) !== level)
      return [
        rule.name,
        isOverridden ? `${level}, overridden` : level,
        needsModel(rule) ? 'model' : 'no model',
        rule.scope,
        rule.source ?? 'ruleDefinitions',
      ]
    })
  writeStdout(formatTable([['Rule', 'Level', 'Needs', 'Scope', 'From'], ...rows]))
}

function findLevel({ config }: Workspace, { name, level }: Rule): LintRuleLevel {
  return (Object.hasOwn(config.rules, name) ? config.rules[name] : undefined) ?? level
}
