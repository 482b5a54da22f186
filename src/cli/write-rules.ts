import path from 'node:path'
import { readConventions } from '../author/conventions.js'
import { importRules, newRule, type Note } from '../author/write-rules.js'
import { formatCost, formatTokens } from '../report/figures.js'
import type { RunOptions } from '../linter/options.js'
import { withEngine } from '../linter/start-engine.js'
import type { Workspace } from '../linter/workspace.js'
import { relativePath } from '../sources/paths.js'
import { printableLine } from '../text/printable.js'
import { plural } from '../text/words.js'
import type { Invocation } from './flags.js'
import { runWithStatus } from './progress.js'
import { writeStdout, logMessage } from './terminal.js'

/** `--new-rule` and `--import-rules`. Gives the exit code. */
export async function runDraftMode(
  workspace: Workspace,
  { flags, args }: Invocation,
  options: RunOptions,
): Promise<number> {
  const { root, rules } = workspace
  const documents =
    flags.importRules && (await readConventions([...flags.importRules, ...args], root, options.cwd))
  const { notes, usage } = await withEngine(workspace, options, async (engine) => {
    const work = (): Promise<Note[]> =>
      documents
        ? importRules(engine, rules, documents)
        : newRule(engine, rules, [flags.newRule, ...args].join(' '))
    return { notes: await runWithStatus(() => 'Drafting', work), usage: engine.parts.model.usage() }
  })

  const lines = notes.map((note) => {
    const text = printableLine(
      describe(note, (file) => relativePath(options.cwd, path.join(root, file))),
    )
    return { text, isFault: note.kind === 'failed' || note.kind === 'invalid' }
  })
  for (const { text } of lines.filter(({ isFault }) => !isFault)) writeStdout(`${text}\n`)
  for (const text of new Set(lines.filter(({ isFault }) => isFault).map((it) => it.text)))
    logMessage(text)

  const written = notes.filter(({ kind }) => kind === 'written').length
  const tokens = formatTokens(usage.inputTokens + usage.outputTokens)
  logMessage(
    `\n${plural(written, 'rule')} written · ${plural(usage.requests, 'request')}, ${tokens} tokens, ${formatCost(usage.cost)}`,
  )
  if (written > 0)
    logMessage(
      'Next: read what was written, run gptlint --test-rules, and raise "level" to error when you trust it.',
    )
  return lines.some(({ isFault }) => isFault) ? 2 : 0
}

function describe(note: Note, formatPlace: (file: string) => string): string {
  switch (note.kind) {
    case 'written': {
      const dropped =
        note.droppedPattern &&
        ` Its pattern was dropped, so it reads whole files: ${note.droppedPattern}.`
      return `Created ${formatPlace(note.file)}: ${note.rule.title}.${dropped ?? ''}`
    }
    case 'present':
      return `Kept the rule ${note.rule.name}, which was already there.`
    case 'passed over':
      return `Passed over, as it cannot be checked in code: ${note.convention} (${note.reason})`
    case 'invalid':
      return `The draft "${note.title}" was not written: ${note.message}`
    case 'template':
    case 'failed':
      return note.message
  }
}

export { runDraftMode as writeRulesMode }
