import type { Config } from '../config/resolve.js'
import type { LintReport } from '../engine/result.js'
import type { Usage } from '../model/model.js'
import { loadPriceFunction } from '../model/budget/price.js'
import { formatEstimate, type VerificationEstimate } from '../report/estimate.js'
import { logMessage, writeStdout } from './terminal.js'

/** Prints what a run would use, and gives the exit code. */
export async function printEstimate(report: LintReport, config: Config): Promise<number> {
  for (const warning of report.warnings) logMessage(`Warning: ${warning}`)
  writeStdout(formatEstimate(report, await estimateVerification(report.stats.usage, config)))
  for (const message of new Set(report.unchecked.map((it) => it.message))) {
    logMessage(`Not counted: ${message}`)
  }
  return report.unchecked.length > 0 ? 2 : 0
}

/** Nobody knows beforehand what the screen will propose, so this prices one request of average size. */
async function estimateVerification(
  { requests, inputTokens, outputTokens }: Usage,
  { llmOptions }: Config,
): Promise<VerificationEstimate | undefined> {
  const { model, weakModel, serviceTier } = llmOptions
  if (weakModel === null || requests === 0) return undefined
  const [input, output] = [Math.round(inputTokens / requests), Math.round(outputTokens / requests)]
  const tariff = await loadPriceFunction(model, llmOptions)
  const cost = tariff?.({ input, output, cached: 0, written: 0 }, serviceTier) ?? null
  return { model, tokens: input + output, cost }
}
