import { setMaxListeners } from 'node:events'
import { createPackageResolver } from '../declarations/package-resolver.js'
import { Engine } from '../engine/engine.js'
import { EndpointMemory } from '../model/memory.js'
import type { Model } from '../model/model.js'
import { openModel } from '../model/open-model.js'
import { needsModel } from '../rules/applies.js'
import { build } from './build.js'
import { WorkerFactPool } from './fact-pool.js'
import type { RunOptions } from './options.js'
import type { Workspace } from './workspace.js'

// What is learnt of an endpoint lasts as long as the loaded config that names it.
const memories = new WeakMap<object, EndpointMemory>()

/** Runs `work` with an engine, which `stop` or the caller's signal interrupts. */
export async function withEngine<T>(
  workspace: Workspace,
  options: Partial<Pick<RunOptions, 'cwd' | 'signal' | 'onDebug'>>,
  work: (engine: Engine, stop: () => void) => Promise<T>,
): Promise<T> {
  const { root, file, config, cache } = workspace
  const controller = new AbortController()
  const { signal } = controller
  const stop = (): void => controller.abort()
  setMaxListeners(0, signal)
  if (options.signal?.aborted) stop()

  const model = await openRunModel(workspace, signal, options)
  let code: Promise<string> | undefined
  const digestCode = async (): Promise<string> =>
    file === undefined ? '' : (await import('../config/code-digest.js')).digestOfCode(file)
  const factPool = new WorkerFactPool()
  const engine = new Engine({
    root,
    config,
    model,
    ...cache,
    resolver: createPackageResolver(root),
    factPool,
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
    await Promise.all([model.close(), factPool.close()])
  }
}

/** Each run has its own model, so that a spent budget, a refusal or an abort ends with the run. */
function openRunModel(
  { config: { llmOptions, linterOptions }, root, env, rules }: Workspace,
  signal: AbortSignal,
  { cwd = root, onDebug }: Partial<Pick<RunOptions, 'cwd' | 'onDebug'>>,
): Promise<Model> {
  const { offline, dryRun, concurrency, maxCost, maxTokens, debugModel } = linterOptions
  const { model, weakModel } = llmOptions
  const names = rules
    .filter(needsModel)
    .flatMap((rule) => rule.model ?? [model, weakModel ?? model])
  const memory = memories.get(llmOptions) ?? new EndpointMemory()
  memories.set(llmOptions, memory)
  return openModel(llmOptions, {
    offline,
    dryRun,
    concurrency,
    maxCost,
    maxTokens,
    env,
    folders: [cwd, root],
    signal,
    debug: debugModel ? onDebug : undefined,
    memory,
    modelNames: [...new Set(names)],
  })
}
