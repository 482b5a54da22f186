import { setMaxListeners } from 'node:events'
import { Engine } from '../engine/engine.js'
import { absentModel, connect, estimatingModel } from '../model/connect.js'
import type { Model } from '../model/model.js'
import { needsModel } from '../rules/applies.js'
import { build } from './build.js'
import type { RunOptions } from './options.js'
import type { Workspace } from './workspace.js'

/** Runs `work` with an engine, which `stop` or the caller's signal interrupts. */
export async function withEngine<T>(
  workspace: Workspace,
  options: Pick<RunOptions, 'signal' | 'onDebug'>,
  work: (engine: Engine, stop: () => void) => Promise<T>,
): Promise<T> {
  const { root, file, config, cache } = workspace
  const controller = new AbortController()
  const { signal } = controller
  const stop = (): void => controller.abort()
  setMaxListeners(0, signal)
  if (options.signal?.aborted) stop()

  const model = await modelFor(workspace, signal, options.onDebug)
  let code: Promise<string> | undefined
  const digestCode = async (): Promise<string> =>
    file === undefined ? '' : (await import('../config/code-digest.js')).digestOfCode(file)
  const engine = new Engine({
    root,
    config,
    model,
    ...cache,
    buildId: build.id,
    codeDigest: () => (code ??= digestCode()),
    signal,
    debugGrit: config.linterOptions.debugGrit ? options.onDebug : undefined,
  })

  options.signal?.addEventListener('abort', stop)
  try {
    return await work(engine, stop)
  } finally {
    options.signal?.removeEventListener('abort', stop)
    stop()
    await model.close()
  }
}

async function modelFor(
  { config: { llmOptions, linterOptions }, env, rules }: Workspace,
  signal: AbortSignal,
  onDebug: RunOptions['onDebug'],
): Promise<Model> {
  const { offline, dryRun, concurrency, maxCost, maxTokens, debugModel } = linterOptions
  if (offline) return absentModel('offline')
  if (dryRun) return estimatingModel(llmOptions)
  if (!llmOptions.apiKey && !llmOptions.apiBaseUrl) return absentModel('no-model')

  if (maxCost !== undefined) {
    const { model, weakModel } = llmOptions
    const names = rules
      .filter(needsModel)
      .flatMap((rule) => rule.model ?? [model, weakModel ?? model])
    const { requirePrices } = await import('../model/price.js')
    await requirePrices([...new Set(names)], llmOptions)
  }
  const debug = debugModel ? onDebug : undefined
  return connect(llmOptions, { concurrency, maxCost, maxTokens, env, signal, debug })
}
