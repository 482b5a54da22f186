import { createContext, Script } from 'node:vm'
import { getErrorCode } from '../../text/problem.js'
import type { MatchRun } from './state.js'

/** A pattern that has run out of time on this many files would make the whole run crawl. */
const MAX_TIMEOUTS = 3
/** Backtracking this many times takes about a second. */
const UNWATCHED_RISK = 200_000_000
const UNWATCHED_MILLISECONDS = 500

let runner: { script: Script; context: { work?: () => void } } | undefined
const timeouts = new WeakMap<object, number>()

class TimerNeededError extends Error {}

export function takeRisk(run: MatchRun, risk: number): void {
  if (run.riskLeft === Infinity) return
  run.riskLeft -= risk
  if (run.riskLeft >= 0) return
  // A risk is a bound that is seldom reached, so the clock says whether the earlier ones came true.
  const isSlow = performance.now() - run.startTime > UNWATCHED_MILLISECONDS
  if (risk > UNWATCHED_RISK || isSlow) throw new TimerNeededError()
  run.riskLeft = UNWATCHED_RISK - risk
}

/**
 * Only a timer can stop a regular expression that backtracks without end, and a timer costs a
 * thread. So the work starts without one, and starts again with one if it could take long.
 */
export function runWithDeadline(
  owner: object,
  milliseconds: number,
  work: (risk: number) => void,
): void {
  try {
    work(UNWATCHED_RISK)
  } catch (error) {
    if (!(error instanceof TimerNeededError)) throw error
    runWithTimer(owner, milliseconds, () => work(Infinity))
  }
}

/** An owner that keeps running out of time is not given more. */
function runWithTimer(owner: object, milliseconds: number, work: () => void): void {
  const count = timeouts.get(owner) ?? 0
  if (count < MAX_TIMEOUTS) {
    runner ??= { script: new Script('work()'), context: createContext({}) }
    runner.context.work = work
    try {
      runner.script.runInContext(runner.context, { timeout: Math.ceil(milliseconds) })
      return
    } catch (error) {
      if (getErrorCode(error) !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw error
      timeouts.set(owner, count + 1)
    } finally {
      delete runner.context.work
    }
  }
  throw new Error(
    'A regular expression in the pattern is too slow; remove nested or overlapping repeats, such as (a+)+.',
  )
}
