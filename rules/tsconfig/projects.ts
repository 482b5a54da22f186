import path from 'node:path'
import type { ProjectHookContext } from '../../src/rules/hooks.js'
import { readString, type JsonFile, type JsonLocation } from './json-file.js'
import { listFoldersUpward, type ConfigFile, type ConfigReader } from './config-reader.js'

const NAME = 'tsconfig.json'

interface TypescriptProjects {
  configs: ConfigFile[]
  /** The references that lead nowhere. */
  dangling: JsonLocation[]
}

/** Finds the tsconfigs that compile a package's TypeScript sources. */
export async function findProjects(
  context: ProjectHookContext,
  reader: ConfigReader,
): Promise<TypescriptProjects> {
  const projects: TypescriptProjects = { configs: [], dangling: [] }
  // A set visits what is added to it on the way, and nothing twice.
  const found = new Set(await findNearestToSources(context, reader))
  for (const config of found) {
    if (!isSolution(config.json)) {
      projects.configs.push(config)
      continue
    }
    for (const { file, place } of listReferences(config.json)) {
      const referenced = await reader.open(file)
      if (!referenced) projects.dangling.push(place)
      else if (referenced.editable && !(await isPackageConfig(file, reader))) found.add(referenced)
    }
  }
  return projects
}

async function findNearestToSources(
  { cwd, files }: ProjectHookContext,
  reader: ConfigReader,
): Promise<ConfigFile[]> {
  const listed = new Set(files.filter((file) => path.posix.basename(file) === NAME))
  const folders = new Set(
    files.filter((file) => !file.endsWith('.json')).map((file) => path.posix.dirname(file)),
  )
  const nearest = new Set<string | undefined>()
  for (const folder of folders) {
    const candidates = listFoldersUpward(folder).map((at) => path.posix.join(at, NAME))
    nearest.add(candidates.find((file) => listed.has(file)))
  }

  const configs: ConfigFile[] = []
  for (const file of nearest) {
    // A package with no tsconfig of its own is compiled by the one above it.
    const candidates = file
      ? [path.join(cwd, file)]
      : listFoldersUpward(cwd).map((at) => path.join(at, NAME))
    for (const candidate of candidates) {
      const config = await reader.open(candidate)
      if (config?.editable) configs.push(config)
      if (config) break
    }
  }
  return configs
}

export function listReferences(json: JsonFile): { file: string; place: JsonLocation }[] {
  return (json.get('references')?.children ?? []).map(({ children: properties = [] }) => {
    const node = properties.find(({ children }) => children?.[0]?.value === 'path')?.children?.[1]
    const target = path.resolve(path.dirname(json.path), readString(node) ?? '.')
    const file = target.endsWith('.json') ? target : path.join(target, NAME)
    return { file, place: json.locate(node) }
  })
}

/** A solution compiles nothing itself, so its own options do not matter. */
export function isSolution(json: JsonFile): boolean {
  const lists = [json.get('files'), json.get('include')].filter((list) => list !== undefined)
  return !json.syntaxError && lists.length > 0 && lists.every((list) => list.children?.length === 0)
}

/** A package's own tsconfig is checked with that package, and not through a reference. */
async function isPackageConfig(file: string, reader: ConfigReader): Promise<boolean> {
  const manifest = path.join(path.dirname(file), 'package.json')
  return path.basename(file) === NAME && (await reader.open(manifest)) !== undefined
}
