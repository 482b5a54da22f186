import path from 'node:path'
import type { Node } from 'jsonc-parser'
import type { FileHookContext } from '../../src/rules/hooks.js'
import {
  ConfigReader,
  listFoldersUpward,
  MODERN_DEFAULTS_FROM,
  type ConfigFile,
} from './config-reader.js'
import { readString } from './json-file.js'
import { listLayers, type TsconfigLayer } from './layers.js'
import { isSolution, listReferences } from './projects.js'

/** The `module` settings of Node imply a `target` of this year or a later one. */
const YEAR_OF_NODE_MODULES = 2022

/**
 * Tells whether the tsconfig nearest to a file gives it the standard library of an ECMAScript year.
 * With no tsconfig nothing forbids it. With one that cannot be read, the answer is no.
 */
export async function hasLibraryYear(context: FileHookContext, year: number): Promise<boolean> {
  const reader = new ConfigReader(context)
  const nearest = await reader.openFirst(
    listFoldersUpward(path.dirname(context.file.filePath)).flatMap((folder) => [
      path.join(folder, 'tsconfig.json'),
      path.join(folder, 'jsconfig.json'),
    ]),
  )
  // A set visits what is added to it on the way, and nothing twice.
  const configs = new Set([nearest].filter((config) => config !== undefined))
  for (const config of configs) {
    if (!isSolution(config.json)) {
      if ((await findLibraryYear(config, reader)) < year) return false
      continue
    }
    // Any of the projects that a solution refers to may be the one that compiles the file.
    for (const { file } of listReferences(config.json)) {
      const referenced = await reader.open(file)
      if (!referenced) return false
      configs.add(referenced)
    }
  }
  return true
}

/** Gives 0 when the year is unknown, or is older than the editions that are named by year. */
async function findLibraryYear(config: ConfigFile, reader: ConfigReader): Promise<number> {
  const layers = await listLayers(config, reader)
  const lib = findOption('lib', layers)
  if (lib) return Math.max(0, ...(lib.children ?? []).map(parseYear))
  if (layers.some(({ kind }) => kind === 'unreadable')) return 0
  const target = findOption('target', layers)
  if (target) return parseYear(target)
  if (/^node(?:\d+|next)$/i.test(readString(findOption('module', layers)) ?? '')) {
    return YEAR_OF_NODE_MODULES
  }
  const isModern =
    path.basename(config.json.path) === 'jsconfig.json' ||
    (await reader.findTypescriptMajor(config.json.path)) >= MODERN_DEFAULTS_FROM
  return isModern ? Infinity : 0
}

function findOption(option: string, layers: readonly TsconfigLayer[]): Node | undefined {
  for (const layer of layers) {
    if (layer.kind === 'unreadable') break
    const node = layer.json.get('compilerOptions', option)
    if (node) return node.type === 'null' ? undefined : node
  }
  return undefined
}

function parseYear(node: Node): number {
  const edition = /^es(\d{4}|next)$/i.exec(readString(node) ?? '')?.[1]?.toLowerCase()
  return edition === 'next' ? Infinity : Number(edition ?? 0)
}
