import { listLanguageNames } from '../languages/languages.js'
import { go, python, singleFile } from './extractors/modules.js'
import { javascript } from './javascript/modules.js'
import type { ModuleSystem } from './module-system.js'

const SYSTEMS = new Map<string, ModuleSystem>([
  ['javascript', javascript],
  ['typescript', javascript],
  ['python', python],
  ['go', go],
  ...['rust', 'java', 'kotlin', 'csharp', 'ruby', 'php'].map((name): [string, ModuleSystem] => [
    name,
    singleFile,
  ]),
])

export function findModuleSystem(path: string): ModuleSystem | undefined {
  return listLanguageNames(path)
    .map((name) => SYSTEMS.get(name))
    .find((system) => system !== undefined)
}
