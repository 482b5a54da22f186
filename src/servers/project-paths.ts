import { existsSync, readlinkSync, realpathSync } from 'node:fs'
import path from 'node:path'
import { listConfigFiles } from '../config/root.js'
import { RULES_FOLDER } from '../sources/ignores.js'
import { isOutside, getRelativePath } from '../sources/paths.js'

// As many links as Linux follows in one path.
const MAX_LINKS = 40

/** Whether a path is a folder or lies in it, once links are followed. The path need not exist. */
export function isWithin(folder: string, absolutePath: string): boolean {
  return !isOutside(getRelativePath(followLinks(folder), followLinks(absolutePath)))
}

/** Whether a folder has a config or rules, and is no project merely by default. */
export function isSetUp(root: string): boolean {
  return listConfigFiles(root).length > 0 || existsSync(path.join(root, RULES_FOLDER))
}

function followLinks(absolutePath: string, links = 0): string {
  try {
    return realpathSync.native(absolutePath)
  } catch {
    const parent = path.dirname(absolutePath)
    if (parent === absolutePath) return absolutePath
    const folder = followLinks(parent, links)
    const target = links < MAX_LINKS ? readBrokenLink(absolutePath) : undefined
    return target === undefined
      ? path.join(folder, path.basename(absolutePath))
      : followLinks(path.resolve(folder, target), links + 1)
  }
}

function readBrokenLink(absolutePath: string): string | undefined {
  try {
    return readlinkSync(absolutePath)
  } catch {
    return undefined
  }
}
