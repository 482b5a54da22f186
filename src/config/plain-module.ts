import { createRequire, isBuiltin } from 'node:module'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { compileFunction } from 'node:vm'

// Most configs import nothing but gptlint. Node runs those itself, 100 ms sooner than jiti does.

const LEADING =
  /\s+|;|\/\/.*|\/\*[^]*?\*\/|(?<head>import\b[\w\s{},*$]{1,500}?)(?<quote>['"])(?<id>[\w:/]+)\k<quote>/y
const REQUIRE = /\brequire\(['"]([\w:/]+)['"]\)/g
const NEEDS_LOADER = /\b(?:import|require)\b|\bfrom\s*['"]/
const MAY_LOAD = /\b(?:import|require)\s*[(.]|\bfrom\s*['"]\./
// The text of a rule may well speak of imports, so comments and plain strings are not searched.
const COMMENT_OR_STRING =
  /\/\/.*|\/\*[^]*?\*\/|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|`(?:[^`\\]|\\[^])*`/g

let runs = 0

/** Runs a JS config that imports only gptlint and Node's own modules. Declines any other. */
export async function runPlainModule(
  file: string,
  text: string,
  library: object,
): Promise<{ module: unknown } | undefined> {
  if (!/\.[cm]?js$/.test(file)) return undefined
  try {
    return /\bexport\s/.test(stripText(text))
      ? await runEsm(file, text, library)
      : runCommonJs(file, text, library)
  } catch (error) {
    // A regular expression that holds a quote may have hidden a real import from the search.
    if (!(error instanceof SyntaxError) && MAY_LOAD.test(text)) return undefined
    if (!(error instanceof SyntaxError)) throw error
    const missing = /does not provide an export named '([\w$]+)'/.exec(error.message)?.[1]
    if (missing) throw new Error(`there is no export named "${missing}"`, { cause: error })
    // Node gives no line for a syntax error, and jiti does.
    return undefined
  }
}

function runCommonJs(file: string, text: string, library: object): { module: unknown } | undefined {
  const rest = text.replace(REQUIRE, (call, id: string) =>
    id === 'gptlint' || isBuiltin(id) ? '' : call,
  )
  if (NEEDS_LOADER.test(stripText(rest))) return undefined
  const module = { exports: {} }
  const scope = {
    module,
    exports: module.exports,
    require: (id: string): unknown => (id === 'gptlint' ? library : createRequire(file)(id)),
    __filename: file,
    __dirname: path.dirname(file),
  }
  const run = compileFunction(text, Object.keys(scope), { filename: file })
  Reflect.apply(run, module.exports, Object.values(scope))
  return { module: module.exports }
}

async function runEsm(
  file: string,
  text: string,
  library: object,
): Promise<{ module: unknown } | undefined> {
  // Node caches a module by its URL, so each run has a number.
  const run = runs++
  const names = Object.keys(library).filter((name) => name !== 'default')
  const bridge = toDataUrl(
    `export let ${['$unused', ...names].join()}; export const $bind = (library) => ({${names.join()}} = library) // ${run}`,
  )

  let imports = ''
  let end = 0
  LEADING.lastIndex = 0
  for (let match = LEADING.exec(text); match; match = LEADING.exec(text)) {
    const { head, id } = match.groups ?? {}
    if (id !== undefined && id !== 'gptlint' && !isBuiltin(id)) return undefined
    imports += id === 'gptlint' ? `${head}'${bridge}'` : match[0]
    end = LEADING.lastIndex
  }
  const rest = text.slice(end)
  const code = stripText(rest)
  if (NEEDS_LOADER.test(code) || /\b(?:__dirname|__filename|exports)\b/.test(code)) return undefined

  const load = (url: string): Promise<Record<string, unknown>> => import(url)
  const { $bind } = await load(bridge)
  if (typeof $bind === 'function') Reflect.apply($bind, undefined, [library])
  const source = `${imports}${rest}\n// ${run}\n//# sourceURL=${pathToFileURL(file).href}`
  return { module: await load(toDataUrl(source)) }
}

function stripText(code: string): string {
  return code.replace(COMMENT_OR_STRING, (text) => {
    if (text.startsWith('/')) return ' '
    return text.startsWith('`') && text.includes('${') ? text : "''"
  })
}

function toDataUrl(source: string): string {
  return `data:text/javascript;base64,${Buffer.from(source).toString('base64')}`
}
