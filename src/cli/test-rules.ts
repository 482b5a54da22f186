import path from 'node:path'
import { isBelow, type Miss, type RuleScore } from '../evaluate/score.js'
import { testRules } from '../evaluate/test-rules.js'
import { addUsage, NO_USAGE } from '../model/model.js'
import { formatCost, formatShare, formatUsage } from '../report/figures.js'
import { formatSafeJson } from '../report/safe-json.js'
import { formatTable } from '../report/table.js'
import type { RunOptions } from '../linter/options.js'
import type { Workspace } from '../linter/workspace.js'
import { writeAtomically } from '../sources/write.js'
import { makePrintable, makePrintableLine } from '../text/printable.js'
import { GptlintError } from '../text/problem.js'
import { pluralize } from '../text/words.js'
import type { Invocation } from './flags.js'
import { runWithStatus } from './progress.js'
import { writeStdout, logMessage } from './terminal.js'

const CAUSES = {
  bad: {
    pattern: 'missed by the pattern, which matched nothing',
    screen: 'missed by the screen, which proposed nothing',
    verifier: 'missed by the verifier, which rejected the candidate',
    hook: "missed by the rule's code",
  },
  good: {
    pattern: 'wrongly matched by the pattern',
    screen: 'wrongly flagged by the screen',
    verifier: 'wrongly confirmed by the verifier',
    hook: "wrongly flagged by the rule's code",
  },
}

/** Gives the exit code. */
export async function runTestMode(
  workspace: Workspace,
  { flags, outputs }: Invocation,
  options: RunOptions,
): Promise<number> {
  const { testsDir, repeat = 1, threshold = 0.8 } = flags
  if (outputs.some(({ format }) => format !== 'stylish' && format !== 'json')) {
    throw new GptlintError(
      '--test-rules prints scores, not findings; use --format stylish or json.',
    )
  }
  let status = 'Reading cases'
  const onCase = (done: number, all: number): string =>
    (status = `Tested ${done} of ${pluralize(all, 'case')}`)
  const scores = await runWithStatus(
    () => status,
    () => testRules(workspace, { ...options, testsDir, repeat, onCase }),
  )
  for (const { format, file } of outputs) {
    const text =
      format === 'json' ? formatSafeJson(scores) : formatScores(scores, repeat, threshold)
    if (file === undefined) writeStdout(text)
    else await writeAtomically(path.resolve(options.cwd, file), text)
  }

  const gaps = scores.flatMap(({ unchecked }) => unchecked)
  for (const message of new Set(gaps.map((gap) => gap.message))) {
    logMessage(
      `${pluralize(gaps.filter((gap) => gap.message === message).length, 'case')} not judged: ${message}`,
    )
  }
  const failed = scores.filter((score) => isBelow(score, threshold))
  const usage = scores.reduce((total, score) => addUsage(total, score.usage), NO_USAGE)
  logMessage(
    `${failed.length} of ${pluralize(scores.length, 'rule')} below the threshold of ${threshold} · ` +
      formatUsage(usage),
  )
  if (gaps.some(({ cause }) => cause !== 'offline')) return 2
  return failed.length > 0 ? 1 : 0
}

function formatScores(scores: readonly RuleScore[], repeat: number, threshold: number): string {
  const formatPercent = (share: number | null): string =>
    share === null ? '-' : formatShare(share, 1)
  const keepIfRepeated = <T>(cell: T): T[] => (repeat > 1 ? [cell] : [])
  const describeScore = (score: RuleScore): string => {
    if (isBelow(score, threshold)) return 'fail'
    return score.cases === 0 ? 'no cases' : score.unchecked.length > 0 ? 'incomplete' : 'pass'
  }
  const rows = scores.map((score) => [
    score.rule,
    formatPercent(score.precision),
    formatPercent(score.recall),
    `${score.caught}/${score.caught + score.missed}`,
    `${score.rightlyPassed}/${score.rightlyPassed + score.falseAlarms}`,
    ...keepIfRepeated(`${score.flipped.length}/${score.cases}`),
    formatCost(score.usage.cost),
    describeScore(score),
  ])
  const header = [
    'Rule',
    'Precision',
    'Recall',
    'Bad caught',
    'Good passed',
    ...keepIfRepeated('Flipped'),
    'Cost',
    'Result',
  ]
  const sides = header.map((_, at) => (at === 0 || at === header.length - 1 ? 'left' : 'right'))

  const describe = ({ case: name, label, cause, reason, times }: Miss): string =>
    `${name}: ${CAUSES[label][cause]}${keepIfRepeated(` (${times} of ${repeat} times)`).join('')}${reason ? `. ${reason}` : ''}`
  const misses = scores
    .filter((score) => score.misses.length > 0)
    .flatMap(({ rule, misses }) => [
      '',
      rule,
      ...misses.map((it) => `  ${makePrintableLine(describe(it))}`),
    ])
  return (
    formatTable([header, ...rows], sides) +
    makePrintable(misses.map((line) => `${line}\n`).join(''))
  )
}
