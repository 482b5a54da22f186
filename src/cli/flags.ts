import { Command, Option } from 'commander'
import { FORMATS } from '../report/format.js'
import { build } from '../linter/build.js'
import { GptlintError } from '../text/problem.js'
import { type Output, pairOutputs } from './outputs.js'
import {
  collect,
  collectRuleSetting,
  type RuleSetting,
  createNumberParser,
  parseShard,
  createIntegerParser,
} from './values.js'

/** A `--no-x` flag shows as `x: false`. */
export interface Flags {
  config?: string
  rules?: string[]
  rule?: RuleSetting[]
  ignoreFile?: string
  ignorePattern?: string[]
  ignore: boolean
  errorOnUnmatchedPattern: boolean
  onlySelected?: true
  inlineConfig: boolean
  stdin?: true
  stdinFilename?: string
  staged?: true
  since?: string
  wholeFiles?: true
  shard?: { index: number; count: number }

  quiet?: true
  statistics?: true
  maxWarnings?: number
  color?: boolean
  baseline?: string
  updateBaseline?: true
  reportUnusedDirectives?: true
  fix?: true
  fixDryRun?: true
  earlyExit?: true

  model?: string
  weakModel?: string
  modelCommand?: string
  apiKey?: string
  apiBaseUrl?: string
  apiOrganizationId?: string
  temperature?: number
  reasoningEffort?: string
  serviceTier?: string
  header?: string[]
  timeout?: number
  concurrency?: number

  offline?: true
  dryRun?: true
  maxCost?: number
  maxTokens?: number
  rulesPerRequest?: number
  maxSourceTokens?: number
  grit: boolean
  evidence: boolean
  cache: boolean
  cacheDir?: string
  pruneCache?: true

  watch?: true
  agentHook?: string
  mcp?: true
  lsp?: true

  init?: true
  agent?: string
  provider?: string
  languages?: string
  newRule?: string
  importRules?: string[]
  listRules?: true
  explain?: string
  testRules?: true
  testsDir?: string
  repeat?: number
  threshold?: number
  printConfig?: true

  debug?: true
  debugModel?: true
  debugGrit?: true
  debugStats: boolean
}

export interface Invocation {
  args: string[]
  flags: Flags
  outputs: Output[]
}

const MODES = [
  'init',
  'newRule',
  'importRules',
  'listRules',
  'explain',
  'testRules',
  'printConfig',
  'watch',
  'agentHook',
  'mcp',
  'lsp',
]

// A server's client chooses the files, and its protocol has stdin and stdout to itself.
const NOT_FOR_SERVERS = [
  'stdin',
  'staged',
  'since',
  'format',
  'outputFile',
  'statistics',
  'updateBaseline',
  'pruneCache',
]

/** Throws a `CommanderError` once `writeStdout` has had the help or the version. */
export function parseFlags(
  argv: readonly string[],
  writeStdout: (text: string) => void,
): Invocation {
  const outputFlags: Parameters<typeof pairOutputs>[0][number][] = []
  const command = defineFlags()
    .exitOverride()
    .configureOutput({
      writeOut: writeStdout,
      outputError(message) {
        // The value of a mistyped flag may be a key.
        const text = message.replace(/^error: /, '').replace(/(unknown option '[^=']*)=.*'/, "$1'")
        throw new GptlintError(`${text.trim()}\nRun gptlint --help to see every flag.`)
      },
    })
    .on('option:format', (value: string) => outputFlags.push({ flag: 'format', value }))
    .on('option:output-file', (value: string) => outputFlags.push({ flag: 'file', value }))
    .parse(toKebabCase(argv), { from: 'user' })
  return { args: command.args, flags: command.opts<Flags>(), outputs: pairOutputs(outputFlags) }
}

/** GPTLint's docs also spell flags as `--apiKey`. */
function toKebabCase(argv: readonly string[]): string[] {
  const end = argv.includes('--') ? argv.indexOf('--') : argv.length
  const hyphenate = (name: string): string => name.replace(/[A-Z]/g, (it) => `-${it.toLowerCase()}`)
  return argv.map((arg, at) =>
    at < end ? arg.replace(/^--[a-z][a-zA-Z]*(?==|$)/, hyphenate) : arg,
  )
}

function defineMode(flags: string, description: string): Option {
  const option = new Option(flags, description)
  return option.conflicts([
    ...MODES.filter((it) => it !== option.attributeName()),
    'fix',
    'fixDryRun',
    ...(flags === '--print-config' ? [] : ['dryRun']),
  ])
}

// prettier-ignore
function defineFlags(): Command {
  return new Command('gptlint')
    .description('Checks code against conventions written as markdown rules in .gptlint/.')
    .usage('[flags] [file | folder | glob ...]')
    .argument('[paths...]')
    .addHelpText('after', '\nExit code: 0 passed, 1 errors found, 2 bad usage or work left unchecked.')

    .optionsGroup('What to lint:')
    .option('-c, --config <file>', 'use this config file')
    .option('-r, --rules <rule>', 'use only this rule name, file or glob (repeatable)', collect)
    .option('--rule <name:level>', 'set a rule to off, warn or error (repeatable)', collectRuleSetting)
    .option('--ignore-file <file>', 'use this file in place of .gptlintignore')
    .option('--ignore-pattern <glob>', 'leave out these files (repeatable)', collect)
    .option('--no-ignore', 'lint ignored files too')
    .option('--no-error-on-unmatched-pattern', 'pass over paths that match nothing')
    .option('--only-selected', 'pass over named files that "files" does not select')
    .option('--no-inline-config', 'disregard gptlint comments')
    .addOption(new Option('--stdin', 'lint standard input').conflicts(['staged', 'since']))
    .option('--stdin-filename <path>', 'the path that standard input stands for')
    .option('--staged', "lint the changes in git's index")
    .option('--since <ref>', 'lint what changed since the merge base with this ref')
    .option('--whole-files', 'with --staged or --since, report on all lines of changed files')
    .option('--shard <i/n>', 'do one of n even shares of the work', parseShard)

    .optionsGroup('Results:')
    .option('-f, --format <name>', `${FORMATS.join(', ')} (repeatable)`)
    .option('-o, --output-file <file>', 'write the format before it to this file')
    .option('--quiet', 'report errors only')
    .option('--statistics', 'count the findings of each rule, in place of listing them')
    .option('--max-warnings <n>', 'exit 1 with more warnings than this', createIntegerParser(-1))
    .option('--color', 'always use colour')
    .option('--no-color', 'never use colour')
    .option('--baseline <file>', 'use this file in place of gptlint-baseline.json')
    .option('--update-baseline', 'accept the present findings, so that only new ones fail')
    .option('--report-unused-directives', 'warn of disable comments that silence nothing')
    .addOption(new Option('--fix', 'fix the findings of fixable rules').conflicts('fixDryRun'))
    .option('--fix-dry-run', 'print the fixes as a diff, and write nothing')
    .option('-e, --early-exit', 'stop at the first error')

    .optionsGroup('Model:')
    .option('-m, --model <name>', 'the model that verifies, and screens unless -M is set')
    .option('-M, --weak-model <name>', 'the model that screens, or "none" for one pass')
    .option('--model-command <command>', 'ask this program in place of an endpoint')
    .option('-k, --api-key <key>', 'default: OPENAI_API_KEY')
    .option('--api-base-url <url>', 'default: OPENAI_BASE_URL, else OpenAI')
    .option('--api-organization-id <id>', 'the OpenAI organization')
    .option('--temperature <n>', 'sent only when set', createNumberParser(2, 'Give a number from 0 to 2.'))
    .option('--reasoning-effort <level>', 'such as none, low or high')
    .option('--service-tier <tier>', 'such as flex')
    .option('--header <name: value>', 'add a request header (repeatable)', collect)
    .option('--timeout <ms>', 'the time that one attempt may take', createIntegerParser(1))
    .option('--concurrency <n>', 'requests in flight (default: 24)', createIntegerParser(1))

    .optionsGroup('Cost:')
    .option('--offline', 'use only model-free rules and cached verdicts')
    .option('--dry-run', 'estimate requests, tokens and dollars, and send nothing')
    .option('--max-cost <dollars>', 'never spend more', createNumberParser(Infinity, 'Give dollars as a number, such as 0.50.'))
    .option('--max-tokens <n>', 'never use more tokens', createIntegerParser(0))
    .option('--rules-per-request <n>', 'default: 3', createIntegerParser(1))
    .option('--max-source-tokens <n>', 'source in one request (default: 6000)', createIntegerParser(100))
    .option('-G, --no-grit', 'show the model whole files')
    .option('--no-evidence', 'show the model no declarations of the names that code uses')
    .option('-C, --no-cache', 'ask again, and store the new answers')
    .option('--cache-dir <folder>', 'default: node_modules/.cache/gptlint')
    .option('--prune-cache', 'after linting, keep only the verdicts that this tree needs')

    .optionsGroup('While you write:')
    .addOption(defineMode('--watch', 'lint again whenever a file changes').conflicts(['stdin', 'updateBaseline', 'pruneCache']))
    .addOption(defineMode('--agent-hook <name>', 'answer a hook of claude, cursor, codex, gemini or copilot').conflicts(NOT_FOR_SERVERS))
    .addOption(defineMode('--mcp', 'serve coding agents over MCP on stdio').conflicts(NOT_FOR_SERVERS))
    .addOption(defineMode('--lsp', 'serve an editor over LSP on stdio').conflicts(NOT_FOR_SERVERS))
    // Editors append these two to the command of any language server.
    .addOption(new Option('--stdio').hideHelp())
    .addOption(new Option('--client-process-id <pid>').hideHelp())

    .optionsGroup('Other modes:')
    .addOption(defineMode('--init', 'set up a config and a first rule'))
    .option('--provider <name>', 'with --init: the provider to set up')
    .option('--languages <list>', 'with --init: the languages to lint, such as ts,python')
    .option('--agent <name>', "with --init: add the hooks to this coding agent's settings")
    .addOption(defineMode('--new-rule <sentence>', 'draft a rule'))
    .addOption(defineMode('--import-rules <files...>', 'draft rules from written conventions'))
    .addOption(defineMode('--list-rules', 'show every rule and its level here'))
    .addOption(defineMode('--explain <rule>', 'show what a rule asks for, with its examples'))
    .addOption(defineMode('--test-rules', "run the rules' examples and cases on the model"))
    .option('--tests-dir <folder>', 'with --test-rules: the cases (default: .gptlint/tests)')
    .option('--repeat <n>', 'with --test-rules: ask n times, and count flips', createIntegerParser(1))
    .option('--threshold <share>', 'with --test-rules: the least precision and recall (default: 0.8)', createNumberParser(1, 'Give a share from 0 to 1, such as 0.9.'))
    .addOption(defineMode('--print-config', 'show the config, rules and files as JSON'))

    .optionsGroup('Help:')
    .option('-d, --debug', 'show what the run is set up to do')
    .option('-D, --debug-model', 'show requests and answers')
    .option('-g, --debug-grit', 'show what patterns match')
    .option('-S, --no-debug-stats', 'leave tokens and cost out of the summary')
    .version(build.version, '-v, --version', 'show the version')
    .helpOption('-h, --help', 'show this help')
}
