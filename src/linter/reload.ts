import fs from 'node:fs'
import path from 'node:path'
import { type Cache, openCache } from '../cache/cache.js'
import { DiskStore } from '../cache/disk-store.js'
import { expandEntries } from '../rules/files.js'
import type { Workspace } from './workspace.js'

// An open cache keeps all that it was given. Opening it again this often bounds that memory, at the
// price of one slower run in some hundreds.
const RUNS_PER_CACHE = 200

/** What a run does with the cache. */
export type CacheUse = Record<'isOffline' | 'isText' | 'prunes', boolean>

/**
 * Opens a workspace once, and again when it is out of date. Files are compared before each run, as
 * a watcher's events come late, or on some file systems never.
 */
export class WorkspaceLoader {
  #loaded: LoadedWorkspace | undefined
  #lastRefresh: Promise<unknown> = Promise.resolve()

  constructor(private readonly open: () => Promise<Workspace>) {}

  /** Gives the same object for as long as nothing has changed. */
  async load(): Promise<Workspace> {
    return (await this.#refresh()).workspace
  }

  /** As `load`, with the verdicts that any process has stored by now. */
  async prepareRun(use: CacheUse): Promise<Workspace> {
    const loaded = await this.#refresh()
    const openNested = (folder: string): Promise<Workspace> =>
      loaded.getNested(folder).prepareRun(use)
    return { ...loaded.workspace, cache: loaded.openCache(use), openNested }
  }

  /** Runs that start together take turns here, so that they share one load. */
  #refresh(): Promise<LoadedWorkspace> {
    const refresh = this.#lastRefresh.then(async () => {
      const loaded = this.#loaded
      if (loaded && (await loaded.isCurrent())) return loaded
      const started = Date.now()
      const workspace = await this.open()
      this.#loaded = new LoadedWorkspace(workspace, await workspace.listInputs(), started)
      return this.#loaded
    })
    this.#lastRefresh = refresh.catch(() => undefined)
    return refresh
  }
}

/** A workspace, and what it takes to tell that it or its cache is out of date. */
class LoadedWorkspace {
  readonly workspace: Workspace
  readonly #nested = new Map<string, WorkspaceLoader>()
  readonly #stamp: string | undefined
  #cache: Cache
  #cacheStamp: string | undefined
  #textMemo: DiskStore | undefined
  #runs = 0

  /** `inputs` are the files and folders that the load read, and `started` is when it began. */
  constructor(
    private readonly opened: Workspace,
    private readonly inputs: readonly string[],
    started: number,
  ) {
    const stamp = stampPaths(inputs)
    // A file that was saved during the load may have been read just before.
    const wasSavedMeanwhile = inputs.some((input) => {
      const changed = Math.floor(statPath(input)?.ctimeMs ?? 0)
      return started < changed && changed <= Date.now()
    })
    this.#stamp = wasSavedMeanwhile ? undefined : stamp
    this.#cache = opened.cache
    this.#cacheStamp = stampCache(opened.cache)
    this.workspace = { ...opened, openNested: (folder) => this.getNested(folder).load() }
  }

  getNested(folder: string): WorkspaceLoader {
    const loader =
      this.#nested.get(folder) ?? new WorkspaceLoader(() => this.opened.openNested(folder))
    this.#nested.set(folder, loader)
    return loader
  }

  async isCurrent(): Promise<boolean> {
    if (stampPaths(this.inputs) !== this.#stamp) return false
    // A glob may find its first rule in a folder that held none, and so is not among the inputs.
    const { config, root } = this.workspace
    const entries = await expandEntries(config.ruleFiles, root).catch(() => undefined)
    return entries?.every(({ files }) => files.every((file) => this.inputs.includes(file))) ?? false
  }

  openCache(run: CacheUse): Cache {
    const { cacheDir, noCache } = this.workspace.config.linterOptions
    const { verdicts } = this.#cache
    const stamp = stampCache(this.#cache)
    // An open cache remembers what it has used, stored and failed to write, all for one run.
    const needsOwn = run.prunes || (!run.isOffline && (noCache || verdicts.folder.fault))
    if (needsOwn || stamp !== this.#cacheStamp || ++this.#runs > RUNS_PER_CACHE) {
      this.#cache = openCache(cacheDir, verdicts.options)
      this.#cacheStamp = run.prunes ? undefined : stamp
      this.#textMemo = undefined
      this.#runs = 0
    }
    if (!run.isText) return this.#cache
    // What is worked out from unsaved text is void at the next keystroke, so it stays off the disk.
    const { folder, options } = this.#cache.memo
    this.#textMemo ??= new DiskStore(folder, { ...options, writes: false })
    return { ...this.#cache, memo: this.#textMemo }
  }
}

/** Gives a text that changes when any of the files or folders is written, replaced or deleted. */
export function stampPaths(paths: readonly string[]): string {
  return paths
    .map((name) => {
      const stats = statPath(name)
      return stats ? [name, stats.ino, stats.size, stats.ctimeMs, stats.mtimeMs] : name
    })
    .join('\n')
}

function stampCache({ verdicts, memo }: Cache): string {
  return stampPaths([verdicts, memo].flatMap(({ folder }) => listFolder(folder.folder)))
}

/** Gives `undefined` for any path that cannot be read, such as one that leads through a file. */
export function statPath(name: string): fs.Stats | undefined {
  try {
    return fs.statSync(name, { throwIfNoEntry: false })
  } catch {
    return undefined
  }
}

function listFolder(folder: string): string[] {
  try {
    return fs.readdirSync(folder).map((name) => path.join(folder, name))
  } catch {
    return []
  }
}
