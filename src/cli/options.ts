import type { LinterConfig } from '../config/schema.js'
import type { RunOptions } from '../linter/options.js'
import { GptlintError } from '../text/problem.js'
import type { Flags } from './flags.js'

// Each flag, and the flags one of which it needs.
const NEEDS: [keyof Flags, ...(keyof Flags)[]][] = [
  ['stdinFilename', 'stdin'],
  ['wholeFiles', 'staged', 'since'],
  ['provider', 'init'],
  ['languages', 'init'],
  ['agent', 'init'],
  ['testsDir', 'testRules'],
  ['repeat', 'testRules'],
  ['threshold', 'testRules'],
]

/** Flags as the library's options. */
export function toRunOptions(flags: Flags): RunOptions {
  for (const [flag, ...needed] of NEEDS) {
    if (flags[flag] === undefined || needed.some((it) => flags[it] !== undefined)) continue
    throw new GptlintError(
      `${formatFlag(flag)} works only with ${needed.map(formatFlag).join(' or ')}.`,
    )
  }
  return {
    cwd: process.cwd(),
    env: process.env,
    configFile: flags.config,
    config: toConfig(flags),
    rules: flags.rules,
    ignoreFile: flags.ignoreFile,
    ignorePatterns: flags.ignorePattern,
    noIgnore: !flags.ignore,
    noErrorOnUnmatchedPattern: !flags.errorOnUnmatchedPattern,
    onlySelected: flags.onlySelected,
    staged: flags.staged,
    since: flags.since,
    wholeFiles: flags.wholeFiles,
    shard: flags.shard,
    baseline: flags.baseline,
    updateBaseline: flags.updateBaseline,
    pruneCache: flags.pruneCache,
    fix: flags.fixDryRun ? 'dry-run' : flags.fix,
  }
}

/** A flag that is not given is `undefined`, and leaves the config file's value alone. */
function toConfig(flags: Flags): LinterConfig {
  const rules = flags.rule && Object.fromEntries(flags.rule.map(({ name, level }) => [name, level]))
  return {
    // A last override for every file puts --rule above the config's own overrides.
    ...(rules && { rules, overrides: [{ include: [], rules }] }),
    llmOptions: {
      model: flags.model,
      weakModel: flags.weakModel,
      command: flags.modelCommand,
      apiKey: flags.apiKey,
      apiBaseUrl: flags.apiBaseUrl,
      apiOrganizationId: flags.apiOrganizationId,
      temperature: flags.temperature,
      reasoningEffort: flags.reasoningEffort,
      serviceTier: flags.serviceTier,
      timeout: flags.timeout,
      headers: flags.header && Object.fromEntries(flags.header.map(parseHeader)),
    },
    linterOptions: {
      noInlineConfig: !flags.inlineConfig || undefined,
      noCache: !flags.cache || undefined,
      noGrit: !flags.grit || undefined,
      noEvidence: !flags.evidence || undefined,
      debugStats: flags.debugStats ? undefined : false,
      earlyExit: flags.earlyExit,
      concurrency: flags.concurrency,
      debug: flags.debug,
      debugModel: flags.debugModel,
      debugGrit: flags.debugGrit,
      printConfig: flags.printConfig,
      dryRun: flags.dryRun,
      cacheDir: flags.cacheDir,
      offline: flags.offline,
      rulesPerRequest: flags.rulesPerRequest,
      maxSourceTokens: flags.maxSourceTokens,
      reportUnusedDirectives: flags.reportUnusedDirectives,
      maxCost: flags.maxCost,
      maxTokens: flags.maxTokens,
    },
  }
}

function parseHeader(text: string): [string, string] {
  const [, name, value] = /^([\w-]+)\s*:(.*)$/.exec(text.trim()) ?? []
  // The text is left out, as it may be a secret.
  if (!name || !value) throw new GptlintError('Write each --header as "Name: value".')
  return [name, value.trim()]
}

function formatFlag(flag: string): string {
  return `--${flag.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`
}
