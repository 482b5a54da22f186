import path from 'node:path'
import * as z from 'zod'
import type { LintError } from '../../rules/hooks.js'
import { getRelativePath } from '../../sources/paths.js'
import type { Span } from '../../text/lines.js'
import { maskSecrets } from '../../text/secrets.js'
import type { Document } from '../document.js'
import { QuoteFinder } from '../judge/anchor.js'
import type { HookHost } from './context.js'
import { getPath, type Violation } from '../violation.js'

const Count = z.int().nonnegative().nullish()
const Text = z.string().nullish()
const HookError = z.object({
  message: Text,
  level: z.enum(['error', 'warn', 'off']).nullish(),
  filePath: Text,
  codeSnippet: Text,
  reasoning: Text,
  cause: Text,
  line: Count,
  column: Count,
  endLine: Count,
  endColumn: Count,
  related: z
    .array(
      z.object({
        file: z.string(),
        line: z.int().exactOptional(),
        message: z.string().exactOptional(),
      }),
    )
    .optional(),
})
const HookResult = z
  .looseObject({ lintErrors: z.array(HookError).optional(), skipped: z.boolean().optional() })
  .refine((it) => 'lintErrors' in it || 'skipped' in it || Object.keys(it).length === 0)
  .nullish()

/** Where a hook runs: the folder that is its `cwd`, and the place of an error that names none. */
export interface HookHome {
  folder: string
  file: Document | string
}

/** Gives `undefined` when the hook settled nothing. Throws when its result has the wrong shape. */
export async function readHookResult(
  host: HookHost,
  home: HookHome,
  returned: unknown,
): Promise<Violation[] | undefined> {
  const { data, error } = HookResult.safeParse(returned)
  if (error) {
    const place = error.issues[0]?.path.join('.') || 'result'
    throw new Error(`its ${place} is not valid; return { lintErrors: [{ message }] } or nothing`)
  }
  if (!data?.lintErrors) return data?.skipped ? [] : undefined

  const violations: Violation[] = []
  const files = new Map([[getPath(home), home.file]])
  const taken = new Set<string>()
  for (const lintError of data.lintErrors) {
    const { message, level, reasoning, filePath, related, cause } = lintError
    if (level === 'off') continue
    const { root } = host.engine.parts
    const where = filePath
      ? getRelativePath(root, path.resolve(root, home.folder, filePath)) || '.'
      : getPath(home)
    const file = files.get(where) ?? (await openFile(host, where))
    files.set(where, file)
    violations.push({
      file,
      span: typeof file === 'string' ? undefined : locateError(file, lintError, taken),
      message: message ? maskSecrets(message) : undefined,
      reason: reasoning ? maskSecrets(reasoning) : undefined,
      level: level ?? undefined,
      related,
      cause: cause ?? undefined,
    })
  }
  return violations
}

export function toLintError(root: string, title: string, violation: Violation): LintError {
  const { file, span, message = title, reason, level, related, cause } = violation
  const error = { message, level, related, cause, filePath: path.join(root, getPath(violation)) }
  if (typeof file === 'string' || !span) return { ...error, reasoning: reason }
  const { line, column, endLine, endColumn } = file.locate(span)
  const codeSnippet = file.text.slice(span.start, span.end)
  const place = { line, column, endLine, endColumn }
  return { ...error, ...place, codeSnippet, reasoning: reason, confidence: 'high' }
}

async function openFile(host: HookHost, where: string): Promise<Document | string> {
  const file = await host.snapshot.read(where)
  return file.kind === 'open' ? file.source.original : where
}

/** Errors with the same snippet and no line take its places in turn. */
function locateError(
  file: Document,
  { line, column, endLine, endColumn, codeSnippet }: z.infer<typeof HookError>,
  taken: Set<string>,
): Span | undefined {
  const { lines } = file
  const offset = (atLine: number, atColumn: number): number =>
    Math.min(lines.getStart(atLine) + Math.max(0, atColumn - 1), lines.getEnd(atLine))
  const isPlaced = line && line <= lines.count

  if (codeSnippet && !(isPlaced && column)) {
    const spans = [isPlaced ? lines.toSpan({ first: line, last: lines.count }) : file.whole]
    const places = new QuoteFinder({ file, spans }, file.text).find(codeSnippet, undefined)
    const identify = (span: Span): string => `${span.start} ${file.path}`
    const place = isPlaced
      ? places.find(({ start }) => lines.findLine(start) === line)
      : (places.find((span) => !taken.has(identify(span))) ?? places[0])
    if (place) {
      taken.add(identify(place))
      return place
    }
  }
  if (!isPlaced) return undefined

  const start = offset(line, column ?? lines.line(line).search(/\S|$/) + 1)
  if (!endLine && !endColumn && codeSnippet && file.text.startsWith(codeSnippet, start)) {
    return { start, end: start + codeSnippet.length }
  }
  const last = Math.min(Math.max(endLine ?? line, line), lines.count)
  return { start, end: Math.max(start, endColumn ? offset(last, endColumn) : lines.getEnd(last)) }
}
