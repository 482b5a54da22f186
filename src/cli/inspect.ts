import { createLevelLookup } from '../config/levels.js'
import { redactEndpoint } from '../model/redact.js'
import { formatRule } from '../report/rule.js'
import { formatSafeJson } from '../report/safe-json.js'
import { formatTable } from '../report/table.js'
import { needsModel } from '../rules/applies.js'
import type { LintRuleLevel, Rule } from '../rules/rule.js'
import type { RunOptions } from '../linter/options.js'
import { planRun } from '../linter/plan.js'
import type { Workspace } from '../linter/workspace.js'
import { compareText } from '../text/words.js'
import { listKnownRules, requireRule } from './rule-lookup.js'
import { writeStdout } from './terminal.js'

export async function printConfig(
  opened: Workspace,
  args: readonly string[],
  options: RunOptions,
): Promise<void> {
  const { job, workspace } = await planRun(opened, { args }, options)
  const { root, file, config, rules } = workspace
  // With one file named, its overrides are worth seeing.
  const [only] = args.length === 1 && job.paths.length === 1 ? job.paths : []
  const levels = only === undefined ? undefined : createLevelLookup(config, rules)(only)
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
  const rows = listKnownRules(workspace)
    .sort((a, b) => compareText(a.name, b.name))
    .map((rule) => [
      rule.name,
      describeLevel(workspace, rule),
      needsModel(rule) ? 'model' : 'no model',
      rule.scope,
      rule.source ?? 'ruleDefinitions',
    ])
  writeStdout(formatTable([['Rule', 'Level', 'Needs', 'Scope', 'From'], ...rows]))
}

export function explainRule(workspace: Workspace, name: string): void {
  const rule = requireRule(workspace, name)
  const judge = needsModel(rule) ? 'the model' : rule.judge === 'pattern' ? 'its pattern' : 'code'
  const lists = {
    Languages: rule.languages,
    Includes: rule.include,
    Excludes: rule.exclude,
    'In ESLint': rule.eslint,
    'See also': rule.resources,
  }
  const facts = [
    `Rule: ${rule.name} (${rule.source ?? 'ruleDefinitions'})`,
    `Level here: ${describeLevel(workspace, rule)}`,
    `Judged by ${judge}, for each ${rule.scope}${rule.fixable ? '; fixable with --fix' : ''}`,
    ...Object.entries(lists).flatMap(([label, items = []]) =>
      items.length > 0 ? `${label}: ${items.join(', ')}` : [],
    ),
  ]
  writeStdout(formatRule(rule, facts))
}

function describeLevel(workspace: Workspace, rule: Rule): string {
  const level = findLevel(workspace, rule)
  const own = workspace.config.overrides.filter(({ rules }) => Object.hasOwn(rules, rule.name))
  // An override for every file, such as that of --rule, leaves the earlier ones no effect.
  const last = own.findLastIndex(({ include, exclude }) => !include?.length && !exclude?.length)
  const isOverridden = own.slice(Math.max(0, last)).some(({ rules }) => rules[rule.name] !== level)
  return isOverridden ? `${level}, overridden` : level
}

function findLevel({ config }: Workspace, { name, level }: Rule): LintRuleLevel {
  return (Object.hasOwn(config.rules, name) ? config.rules[name] : undefined) ?? level
}
