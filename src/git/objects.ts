import { findSkipReason, MAX_BYTES, classifyBytes, skipped } from '../sources/classify.js'
import { joinPath } from '../sources/paths.js'
import type { ReadResult } from '../sources/source.js'
import { getErrorMessage } from '../text/problem.js'
import { type AnswerParser, createBatch } from './batch.js'
import type { Git } from './command.js'

// A file behind a filter takes a process, so this bounds the processes as well as the memory.
export const FILES_AT_ONCE = 32

// Under these attributes, what git stores differs from the file by more than its line ends.
const CONVERSIONS = ['filter', 'ident', 'working-tree-encoding']
const UNCONVERTED = ['unspecified', 'unset']

export interface TreeEntry {
  mode: string
  id: string
}

/** `content` is absent for a blob that is too large to lint. */
interface GitObject {
  id: string
  content: Buffer | undefined
}

/** Links and submodules have other modes. */
export function isFileMode(mode: string): boolean {
  return mode.startsWith('100')
}

/** Reads the blobs and trees of a repository, for a project in the folder `prefix`. */
export class ObjectReader {
  readonly #askObject: (request: string) => Promise<GitObject | undefined>
  readonly #askAttributes: (request: string) => Promise<string[]>
  readonly #trees = new Map<string, Promise<Map<string, TreeEntry>>>()
  readonly #converted = new Map<string, Promise<ReadResult>>()

  constructor(
    readonly git: Git,
    readonly prefix: string,
  ) {
    this.#askObject = createBatch(git, ['cat-file', '--batch'], createObjectParser)
    const checkAttributes = ['check-attr', '-z', '--stdin', ...CONVERSIONS]
    this.#askAttributes = createBatch(git, checkAttributes, createAttributeParser)
  }

  /** Reads a blob as a checkout would write it to `path`. */
  async readFile(path: string, id: string): Promise<ReadResult> {
    const reason = findSkipReason(path)
    if (reason) return skipped(reason)
    try {
      const [{ content }, attributes] = await Promise.all([
        this.#readObject(id),
        this.#askAttributes(`${joinPath(this.prefix, path)}\0`),
      ])
      if (!content) return skipped('over 2 MB')
      const stored = classifyBytes(path, content)
      const isPlain = attributes.every((value) => UNCONVERTED.includes(value))
      // A pointer of Git LFS tells the size, so a large file need not be fetched to be skipped.
      if (isPlain || (stored.kind === 'skipped' && stored.reason === 'over 2 MB')) return stored
      return await this.#convert(path, id)
    } catch (error) {
      return { kind: 'unreadable', message: `git cannot read it (${getErrorMessage(error)}).` }
    }
  }

  /** Reads the entries of one folder by their names. `name` is a tree's id, or `commit^{tree}`. */
  readTree(name: string): Promise<ReadonlyMap<string, TreeEntry>> {
    const entries = this.#trees.get(name) ?? this.#readObject(name).then(parseTree)
    this.#trees.set(name, entries)
    return entries
  }

  async #readObject(name: string): Promise<GitObject> {
    const object = await this.#askObject(`${name}\n`)
    if (object) return object
    throw new Error('its object is missing')
  }

  /** This takes a process for each file, as `--batch --filters` states the size before filtering. */
  #convert(path: string, id: string): Promise<ReadResult> {
    const run = async (): Promise<ReadResult> => {
      const args = ['cat-file', '--filters', `--path=${joinPath(this.prefix, path)}`, id]
      const { ok, bytes, stderr } = await this.git.run(args)
      // When a filter that is not `required` fails, git says so and prints the stored text.
      const failure = /^(?:error|fatal): (.*)/m.exec(stderr)?.[1]
      if (!ok || failure) throw new Error(failure ?? stderr.trim())
      return classifyBytes(path, bytes)
    }
    const result = this.#converted.get(`${id} ${path}`) ?? run()
    this.#converted.set(`${id} ${path}`, result)
    return result
  }
}

/** Each answer is a line `id type size` and the content, or a line `name missing`. */
function createObjectParser(): AnswerParser<GitObject | undefined> {
  let header = ''
  // `left` counts the line break after the content too.
  let body: { id: string; size: number; left: number; chunks: Buffer[] | undefined } | undefined
  return (chunk) => {
    const objects: (GitObject | undefined)[] = []
    for (let at = 0; at < chunk.length;) {
      if (body) {
        const part = chunk.subarray(at, at + body.left)
        body.chunks?.push(part)
        at += part.length
        body.left -= part.length
        if (body.left > 0) break
        objects.push({ id: body.id, content: body.chunks && Buffer.concat(body.chunks, body.size) })
        body = undefined
        continue
      }
      const end = chunk.indexOf('\n', at)
      header += chunk.toString('latin1', at, end === -1 ? chunk.length : end)
      if (end === -1) break
      at = end + 1
      const [id = '', type, digits] = header.split(' ')
      const size = Number(digits)
      const chunks = type === 'blob' && size > MAX_BYTES ? undefined : []
      header = ''
      if (Number.isNaN(size)) objects.push(undefined)
      else body = { id, size, left: size + 1, chunks }
    }
    return objects
  }
}

/** For each attribute git prints the path, the name and the value, each ending in a NUL. */
function createAttributeParser(): AnswerParser<string[]> {
  const fieldCount = 3 * CONVERSIONS.length
  let rest = ''
  return (chunk) => {
    const fields = (rest + chunk.toString('latin1')).split('\0')
    const answers: string[][] = []
    let at = 0
    for (; at + fieldCount < fields.length; at += fieldCount) {
      answers.push(fields.slice(at, at + fieldCount).filter((_, index) => index % 3 === 2))
    }
    rest = fields.slice(at).join('\0')
    return answers
  }
}

/** Each entry is `mode name`, a NUL, and an id in binary that is as long as the tree's own. */
function parseTree({ id, content = Buffer.alloc(0) }: GitObject): Map<string, TreeEntry> {
  const entries = new Map<string, TreeEntry>()
  for (let at = 0; at < content.length;) {
    const space = content.indexOf(0x20, at)
    const nul = content.indexOf(0, space)
    const end = nul + 1 + id.length / 2
    entries.set(content.toString('utf8', space + 1, nul), {
      mode: content.toString('latin1', at, space),
      id: content.toString('hex', nul + 1, end),
    })
    at = end
  }
  return entries
}
