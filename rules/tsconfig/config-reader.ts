import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import type { ProjectHookContext } from '../../src/rules/hooks.js'
import { classifyBytes } from '../../src/sources/classify.js'
import { getRelativePath } from '../../src/sources/paths.js'
import { JsonFile, readString } from './json-file.js'

/** From this major version on, TypeScript defaults to `strict` and to a current `target`. */
export const MODERN_DEFAULTS_FROM = 6

export interface ConfigFile {
  json: JsonFile
  /** False for what is installed or generated, where a finding would be of no use. */
  editable: boolean
}

/** Lists a folder, and each one above it. */
export function listFoldersUpward(folder: string): string[] {
  const parent = path.dirname(folder)
  return parent === folder ? [folder] : [folder, ...listFoldersUpward(parent)]
}

/** Finds files as the compiler does. Every path is absolute. */
export class ConfigReader {
  readonly #known = new Map<string, ConfigFile | undefined>()

  constructor(private readonly context: Pick<ProjectHookContext, 'cwd' | 'readFile'>) {}

  async open(file: string): Promise<ConfigFile | undefined> {
    if (!this.#known.has(file)) this.#known.set(file, await this.#read(file))
    return this.#known.get(file)
  }

  /** Opens the file that an entry of `extends` names. */
  async openBase(specifier: string, from: string): Promise<ConfigFile | undefined> {
    const name = specifier.replaceAll('\\', '/')
    const folder = path.dirname(from)
    if (/^\.\.?\//.test(name) || path.isAbsolute(name)) {
      const file = path.resolve(folder, name)
      return this.openFirst([file, `${file}.json`])
    }
    const exported = await this.openFirst(resolveExportedJson(name, from))
    if (exported) return exported
    const isFolder = name === '.' || name === '..'
    const searched = isFolder
      ? [folder]
      : listFoldersUpward(folder).map((at) => path.join(at, 'node_modules'))
    for (const target of searched.map((parent) => path.join(parent, name))) {
      const manifest = await this.open(path.join(target, 'package.json'))
      const main = readString(manifest?.json.get('tsconfig')) ?? 'tsconfig.json'
      const files = [target, `${target}.json`, path.join(target, main)]
      // A workspace's package is linked into node_modules, and is the project's to edit.
      const found = await this.openFirst(files.map(followLinks))
      if (found) return found
    }
    return undefined
  }

  /** Gives the major version of the installed TypeScript, else the lowest that a manifest asks for, else 0. */
  async findTypescriptMajor(from: string): Promise<number> {
    const folders = listFoldersUpward(path.dirname(from))
    const installed = await this.openFirst(
      folders.map((folder) => path.join(folder, 'node_modules/typescript/package.json')),
    )
    if (installed) return parseMajorVersion(readString(installed.json.get('version')))
    for (const folder of folders) {
      const json = (await this.open(path.join(folder, 'package.json')))?.json
      const range =
        json?.get('devDependencies', 'typescript') ?? json?.get('dependencies', 'typescript')
      if (range) return parseMajorVersion(readString(range))
    }
    return 0
  }

  async openFirst(files: string[]): Promise<ConfigFile | undefined> {
    for (const file of files) {
      const found = await this.open(file)
      if (found) return found
    }
    return undefined
  }

  async #read(file: string): Promise<ConfigFile | undefined> {
    const relative = getRelativePath(this.context.cwd, file)
    const own = await this.context.readFile(relative)
    const text = own ?? readFromDisk(file)
    if (text === undefined) return undefined
    const isToolOwned = /(?:^|\/)(?:node_modules|\.[^./][^/]*)\//.test(relative)
    return { json: new JsonFile(file, text), editable: own !== undefined && !isToolOwned }
  }
}

function parseMajorVersion(range: string | undefined): number {
  return Number(/^[\^~>= ]{0,4}(\d+)/.exec(range ?? '')?.[1] ?? 0)
}

/** Follows a package's `exports`. */
function resolveExportedJson(specifier: string, from: string): string[] {
  try {
    return [createRequire(from).resolve(specifier)].filter((file) => file.endsWith('.json'))
  } catch {
    return []
  }
}

function followLinks(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync(file) : file
}

/** Reads from disk, as what is installed or generated is not in git's index, and may lie above the project. */
function readFromDisk(file: string): string | undefined {
  try {
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined
    const reading = classifyBytes(path.basename(file), fs.readFileSync(file))
    return reading.kind === 'text' ? reading.source.text : undefined
  } catch {
    return undefined
  }
}
