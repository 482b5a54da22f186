import path from 'node:path'
import * as z from 'zod'
import { identifyEndpoint } from '../../model/redact.js'
import type { HookContext, ProjectHookContext, SourceFile } from '../../rules/hooks.js'
import type { Rule } from '../../rules/rule.js'
import { getFileLanguageName } from '../../languages/names.js'
import { getRelativePath } from '../../sources/paths.js'
import { digest } from '../../text/digest.js'
import { mergeSpans, type Span } from '../../text/lines.js'
import { maskSecrets } from '../../text/secrets.js'
import type { Snapshot } from '../snapshot.js'
import type { SourceCode } from '../source-code.js'
import type { Engine } from '../engine.js'
import { type Gap, toGap } from '../finding.js'
import { digestOfValue } from './cache-key.js'

const ChatRequest = z.object({
  model: z.string().optional(),
  messages: z.array(
    z.object({ role: z.enum(['system', 'user', 'assistant']), content: z.string() }),
  ),
})

/** What a hook runs on: today's tree, or the base of a change. */
export interface HookHost {
  engine: Engine
  snapshot: Snapshot
  onRead?: () => void
}

/** `onGap` hears of each request that failed, even if the hook swallows the error. */
export function createHookContext(
  { engine, snapshot, onRead }: HookHost,
  rule: Rule,
  folder: string,
  onGap: (gap: Gap) => void,
): HookContext & Pick<ProjectHookContext, 'readFile'> {
  const { root, config } = engine.parts
  const { store } = engine.getPlan(rule)
  const group = `hooks of ${rule.name}`
  const createKey = async (key: unknown): Promise<string> => {
    const hooks = Object.values(rule).filter((value) => typeof value === 'function')
    return digest('hook', await engine.parts.codeDigest(), digestOfValue(hooks), digestOfValue(key))
  }

  return {
    rule,
    config: {
      ...config,
      llmOptions: { ...config.llmOptions },
      linterOptions: { ...config.linterOptions },
    },
    cwd: path.join(root, folder),
    async readFile(file) {
      onRead?.()
      const reading = await snapshot.tree.read(
        getRelativePath(root, path.resolve(root, folder, file)),
      )
      return reading.kind === 'text' ? reading.source.text : undefined
    },
    cache: {
      async get(key) {
        const text = store.get(group, await createKey(key))
        return typeof text === 'string' ? z.unknown().parse(JSON.parse(text)) : undefined
      },
      async set(key, value) {
        const text = value === undefined ? null : JSON.stringify(value)
        // A value that holds a credential is not stored, so the hook works it out again.
        const isSafe = text === null || maskSecrets(text) === text
        store.set(group, { [await createKey(key)]: isSafe ? text : null })
      },
    },
    chatModel: {
      async run(request) {
        const parsed = ChatRequest.safeParse(request).data
        if (!parsed) throw new Error('chatModel.run needs { messages: [{ role, content }] }.')
        const { model = rule.model ?? config.llmOptions.model, messages } = parsed
        const key = digest(
          'chat',
          model,
          identifyEndpoint(config.llmOptions),
          JSON.stringify(messages),
        )
        const stored = store.get(group, key)
        if (typeof stored === 'string') return { message: { role: 'assistant', content: stored } }

        const outcome = await engine.spend([rule], (it) => it.chat({ model, messages }))
        if (outcome.kind !== 'answered') {
          onGap(toGap(outcome))
          throw new Error(outcome.message)
        }
        const content = maskSecrets(outcome.value)
        store.set(group, { [key]: content })
        return { message: { role: 'assistant', content } }
      },
    },
  }
}

export function createSourceFile(
  root: string,
  rule: Rule,
  { original: file, document }: SourceCode,
  matches: readonly Span[] | undefined,
): SourceFile {
  const whole = {
    filePath: path.join(root, file.path),
    fileRelativePath: file.path,
    fileName: path.posix.basename(file.path),
    language: getFileLanguageName(file.path),
    content: file.text,
  }
  if (!matches) return whole
  const context = rule.gritqlNumLinesContext ?? 0
  const lines = mergeSpans(
    matches.map((match) => document.widenToLines(match, context)),
    1,
  )
  return {
    ...whole,
    partialContent: lines.map(({ start, end }) => document.text.slice(start, end)).join('\n'),
    ranges: matches.map((match) => {
      const { line, column, endLine, endColumn } = document.locate(match)
      return { start: { line, column }, end: { line: endLine, column: endColumn } }
    }),
  }
}
