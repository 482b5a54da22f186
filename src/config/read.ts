import { readFile, realpath } from 'node:fs/promises'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import { getRelativePath } from '../sources/paths.js'
import { decode } from '../sources/decode.js'
import { getErrorCode, GptlintError, getErrorMessage, type Problem } from '../text/problem.js'
import { evaluateModule, type ModuleOptions } from './evaluate.js'

/** Gives what a config file exports, and its text. */
export async function readConfigFile(
  file: string,
  options: ModuleOptions,
): Promise<{ value: unknown; text: string }> {
  const { root } = options
  const refuse = (message: string): GptlintError =>
    new GptlintError([{ file: getRelativePath(root, file), message }])
  const bytes = await readFile(file).catch((error: unknown) => {
    const cause =
      getErrorCode(error) === 'ENOENT' ? 'there is no such file' : getErrorMessage(error)
    throw refuse(`Cannot read the config (${cause}); check the path.`)
  })
  const text = decode(bytes)
  if (text === undefined || !/\.[cm]?[jt]s$/i.test(file)) {
    throw refuse('A config is a JS or TS module; use a file such as gptlint.config.js.')
  }

  try {
    // As in Node, a linked file's imports are relative to its target.
    const module = await evaluateModule(await realpath(file), text, options)
    if (typeof module === 'object' && module !== null && 'default' in module) {
      return { value: await module.default, text }
    }
    if (/\bmodule\.exports\b|\bexports\.\w|\bexport\s*=/.test(text)) return { value: module, text }
  } catch (error) {
    throw new GptlintError(
      error instanceof GptlintError ? error.problems : [describeLoadError(error, file, root)],
    )
  }
  throw refuse('The config has no default export; write "export default [{ … }]".')
}

function describeLoadError(error: unknown, file: string, root: string): Problem {
  const [first = ''] = getErrorMessage(error).split('\n', 1)
  const cause = first
    .replace(/^(?:ParseError|BABEL_\w+): /, '')
    .trim()
    .replace(/\.$/, '')
  const remedy = getErrorCode(error)?.endsWith('MODULE_NOT_FOUND')
    ? 'check the path, or install the package'
    : 'correct it, or name another with --config'
  const stack = error instanceof Error ? (error.stack ?? '') : ''
  const places = stack.split('\n').flatMap((frame) => parseFrame(frame) ?? [])
  const ours = path.dirname(fileURLToPath(import.meta.url))
  const place = places.find((each) => {
    const name = getRelativePath(root, each.file)
    if (name === getRelativePath(root, file)) return true
    return !/^\.\.\/|node_modules\//.test(name) && !each.file.startsWith(ours)
  })
  return {
    file: getRelativePath(root, place?.file ?? file),
    ...(place && { line: place.line }),
    message: `The config failed to load (${cause}); ${remedy}.`,
  }
}

/** Reads a stack frame, or the line on which jiti places a syntax error. */
function parseFrame(frame: string): { file: string; line: number } | undefined {
  const text = frame.slice(0, 1000).trim()
  const location = text.endsWith(')') ? text.slice(text.indexOf('(') + 1, -1) : text
  const [, name = '', line] = /^(?:at (?:async )?)?(.+):(\d+):\d+$/.exec(location) ?? []
  const file = name.startsWith('file:///') ? fileURLToPath(name) : name
  return path.isAbsolute(file) ? { file: path.normalize(file), line: Number(line) } : undefined
}
