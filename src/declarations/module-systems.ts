import { listLanguageNames } from '../languages/languages.js'
import { javascript } from './javascript/modules.js'
import type { ModuleSystem } from './module-system.js'

const SYSTEMS = new Map<string, ModuleSystem>([
  ['javascript', javascript],
  ['typescript', javascript],
])

export function findModuleSystem(path: string): ModuleSystem | undefined {
  return listLanguageNames(path)
    .map((name) => SYSTEMS.get(name))
    .find((system) => system !== undefined)
}
