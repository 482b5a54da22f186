import { type Connection, MessageType, ShowMessageNotification } from 'vscode-languageserver/node'
import type { TextDocument } from 'vscode-languageserver-textdocument'
import type { Unchecked } from '../../engine/finding.js'
import type { LintReport } from '../../engine/result.js'
import { summarizeGaps } from '../../report/gaps.js'
import { printable } from '../../text/printable.js'
import { describeFailure } from '../server.js'
import { toDiagnostic, toFailureDiagnostic } from './diagnostics.js'
import type { Projects } from './projects.js'

// Changes that arrive together, as from a paste or a macro, get one run.
const DEBOUNCE_MILLISECONDS = 5
const MODEL_FREE_CAUSES: readonly Unchecked['cause'][] = [
  'syntax-error',
  'no-grammar',
  'unreadable',
]

/** Tells the user of each trouble once, however many files and keystrokes meet it. */
export class Messenger {
  readonly #holders = new Map<OpenFile, readonly string[]>()
  #logged: readonly string[] = []

  constructor(private readonly connection: Connection) {}

  showFailures(file: OpenFile, failures: readonly string[]): void {
    const shown = new Set([...this.#holders.values()].flat())
    if (failures.length > 0) this.#holders.set(file, failures)
    else this.#holders.delete(file)
    for (const failure of failures.filter((message) => !shown.has(message))) {
      void this.connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message: `gptlint: ${failure}`,
      })
    }
  }

  logNotes(notes: readonly string[]): void {
    for (const note of notes) {
      if (!this.#logged.includes(note)) this.connection.console.warn(printable(note))
    }
    this.#logged = notes
  }
}

export interface Editor {
  connection: Connection
  projects: Projects
  messenger: Messenger
}

interface Run {
  text: string
  controller: AbortController
}

/** Keeps the diagnostics of one open document in step with its text. */
export class OpenFile {
  #timer: NodeJS.Timeout | undefined
  #offlineRun: Run | undefined
  #modelRun: Run | undefined
  #shown: { text: string; report: LintReport } | undefined
  /** Why the last save got no verdicts. It stands for as long as some are missing. */
  #saveFailures: string[] = []

  constructor(
    readonly document: TextDocument,
    private readonly editor: Editor,
  ) {}

  /** Shows what needs no request. A run for an earlier save goes on, as its verdicts are paid for. */
  scheduleRefresh(): void {
    this.#cancelRefresh()
    this.#timer = setTimeout(() => void this.refresh(), DEBOUNCE_MILLISECONDS)
  }

  async refresh(): Promise<void> {
    this.#cancelRefresh()
    const run = (this.#offlineRun = this.#createRun())
    const outcome = await this.#lint(run, true)
    if (this.#isCurrent(run)) this.#publish(run, outcome, true)
  }

  async askModel(): Promise<void> {
    if (this.#modelRun?.text === this.document.getText()) return
    this.#modelRun?.controller.abort()
    const run = (this.#modelRun = this.#createRun())
    const outcome = await this.#lint(run, false)
    if (run.controller.signal.aborted) return
    this.#modelRun = undefined
    // Any other failure is met again by the next run, if it still holds.
    const unchecked = outcome.kind === 'linted' ? outcome.report.unchecked : undefined
    this.#saveFailures = unchecked
      ? describeGaps(unchecked.filter(({ cause }) => !MODEL_FREE_CAUSES.includes(cause)))
      : listFailures(outcome)
    if (!this.#isCurrent(run)) return this.refresh()
    this.#cancelRefresh()
    this.#publish(run, outcome, false)
  }

  /** Gives the report on the text as it now is, unless that cannot be linted. */
  async getReport(): Promise<LintReport | undefined> {
    if (this.#shown?.text !== this.document.getText()) await this.refresh()
    return this.#shown?.text === this.document.getText() ? this.#shown.report : undefined
  }

  close(): void {
    this.#cancelRefresh()
    this.#modelRun?.controller.abort()
    this.editor.messenger.showFailures(this, [])
  }

  #createRun(): Run {
    return { text: this.document.getText(), controller: new AbortController() }
  }

  #isCurrent({ text, controller }: Run): boolean {
    return !controller.signal.aborted && text === this.document.getText()
  }

  #cancelRefresh(): void {
    clearTimeout(this.#timer)
    this.#offlineRun?.controller.abort()
  }

  async #lint({ text, controller }: Run, offline: boolean): Promise<Outcome> {
    try {
      const target = this.editor.projects.findTarget(this.document.uri)
      if (!target) return { kind: 'outside' }
      const input = { args: [], text: { path: target.file, content: text } }
      const settings = { offline, onlySelected: true, signal: controller.signal }
      return { kind: 'linted', report: await target.linter.lint(input, settings) }
    } catch (error) {
      return { kind: 'failed', message: printable(describeFailure(error)) }
    }
  }

  #publish({ text }: Run, outcome: Outcome, isOffline: boolean): void {
    const { connection, messenger } = this.editor
    const report = outcome.kind === 'linted' ? outcome.report : undefined
    if (isOffline && !report?.leftOut.length) this.#saveFailures = []
    const failures = [...new Set([...listFailures(outcome), ...this.#saveFailures])]
    this.#shown = report && { text, report }

    const findings = report?.findings.filter(({ file }) => report.files.includes(file)) ?? []
    const diagnostics = [
      ...failures.map(toFailureDiagnostic),
      ...findings.flatMap((finding) => (report ? toDiagnostic(finding, report, text) : [])),
    ]
    const { uri, version } = this.document
    void connection.sendDiagnostics({ uri, version, diagnostics })
    // Code that is being typed is broken half the time, which is no reason for a pop-up.
    const syntaxErrors = describeGaps(
      report?.unchecked.filter(({ cause }) => cause === 'syntax-error'),
    )
    messenger.showFailures(
      this,
      failures.filter((failure) => !syntaxErrors.includes(failure)),
    )
    const skipped = report?.skipped.map(({ file, reason }) => `${file} is not linted (${reason}).`)
    messenger.logNotes([...(report?.warnings ?? []), ...(skipped ?? [])])
  }
}

type Outcome =
  { kind: 'linted'; report: LintReport } | { kind: 'failed'; message: string } | { kind: 'outside' }

function listFailures(outcome: Outcome): string[] {
  if (outcome.kind === 'failed') return [`Not checked: ${outcome.message}`]
  return outcome.kind === 'linted' ? describeGaps(outcome.report.unchecked) : []
}

function describeGaps(unchecked: readonly Unchecked[] = []): string[] {
  return summarizeGaps(unchecked).map(({ message }) => `Not checked: ${printable(message)}`)
}
