import type { Connection } from 'vscode-languageserver/node'
import type { TextDocument } from 'vscode-languageserver-textdocument'
import type { Unchecked } from '../../engine/finding.js'
import type { LintReport } from '../../engine/result.js'
import { summarizeGaps } from '../../report/gaps.js'
import type { Rule } from '../../rules/rule.js'
import { makePrintable } from '../../text/printable.js'
import { canFindWithoutModel } from '../rules.js'
import { describeFailure } from '../server.js'
import { toDiagnostic, toFailureDiagnostic } from './diagnostics.js'
import type { Messenger } from './messenger.js'
import type { Projects } from './projects.js'

// Changes that arrive together, as from a paste or a macro, get one run.
const DEBOUNCE_MILLISECONDS = 5
// Longer than the gap between two keys of steady typing.
const PAUSE_MILLISECONDS = 250
// Every run meets these anew, so a save need not remember them.
const MODEL_FREE_CAUSES: readonly Unchecked['cause'][] = [
  'syntax-error',
  'no-grammar',
  'unreadable',
]

export interface Editor {
  connection: Connection
  projects: Projects
  messenger: Messenger
}

/**
 * Looking up verdicts means matching every model rule's pattern, which takes longer than all the
 * rest. So a keystroke's `quick` run has only those that have findings on show, and a `cached` run
 * of all follows when the typing pauses. Only a `model` run sends requests.
 */
type RunKind = 'quick' | 'cached' | 'model'

interface EditorRun {
  kind: RunKind
  text: string
  controller: AbortController
}

/** A run that failed has no report, and one on a file outside every project has neither. */
interface EditorResult {
  report?: LintReport
  failure?: string
}

/** Keeps the diagnostics of one open document in step with its text. */
export class OpenDocument {
  #timer: NodeJS.Timeout | undefined
  #offlineRun: EditorRun | undefined
  #modelRun: EditorRun | undefined
  #shown: { run: EditorRun; report: LintReport | undefined; published: string } | undefined
  /** Why the last save got no verdicts. It stands for as long as some are missing. */
  #saveFailures: string[] = []

  constructor(
    readonly document: TextDocument,
    private readonly editor: Editor,
  ) {}

  /** Shows what needs no request. A run for an earlier save goes on, as its verdicts are paid for. */
  handleChange(): void {
    this.#schedule(this.#shown ? 'quick' : 'cached', DEBOUNCE_MILLISECONDS)
  }

  async refresh(kind: RunKind = 'cached'): Promise<void> {
    this.#cancelRefresh()
    const run = (this.#offlineRun = this.#createRun(kind))
    const result = await this.#lint(run)
    if (!this.#isCurrent(run)) return
    this.#publish(run, result)
    if (kind === 'quick' && result.report) this.#schedule('cached', PAUSE_MILLISECONDS)
  }

  async askModel(): Promise<void> {
    if (this.#modelRun?.text === this.document.getText()) return
    this.#modelRun?.controller.abort()
    const run = (this.#modelRun = this.#createRun('model'))
    const result = await this.#lint(run)
    const { report, failure } = result
    if (run.controller.signal.aborted) return
    this.#modelRun = undefined
    const unchecked = report?.unchecked.filter(({ cause }) => !MODEL_FREE_CAUSES.includes(cause))
    this.#saveFailures = failure === undefined ? listGapMessages(unchecked) : [failure]
    if (!this.#isCurrent(run)) return this.refresh()
    this.#cancelRefresh()
    this.#publish(run, result)
  }

  /** Gives the report on the text as it now is, unless that cannot be linted. */
  async getReport(): Promise<LintReport | undefined> {
    if (this.#shown?.run.text !== this.document.getText()) await this.refresh()
    return this.#shown?.run.text === this.document.getText() ? this.#shown.report : undefined
  }

  close(): void {
    this.#cancelRefresh()
    this.#modelRun?.controller.abort()
    this.editor.messenger.showFailures(this.document.uri, [])
  }

  #createRun(kind: RunKind): EditorRun {
    return { kind, text: this.document.getText(), controller: new AbortController() }
  }

  #isCurrent({ text, controller }: EditorRun): boolean {
    return !controller.signal.aborted && text === this.document.getText()
  }

  #schedule(kind: RunKind, delay: number): void {
    this.#cancelRefresh()
    this.#timer = setTimeout(() => void this.refresh(kind), delay)
  }

  #cancelRefresh(): void {
    clearTimeout(this.#timer)
    this.#offlineRun?.controller.abort()
  }

  async #lint({ kind, text, controller }: EditorRun): Promise<EditorResult> {
    const onShow = new Set(this.#shown?.report?.findings.map(({ rule }) => rule))
    const isQuick = (rule: Rule): boolean => canFindWithoutModel(rule) || onShow.has(rule.name)
    try {
      const target = this.editor.projects.findTarget(this.document.uri)
      if (!target) return {}
      const input = { args: [], text: { path: target.file, content: text } }
      const report = await target.linter.lint(input, {
        offline: kind !== 'model',
        onlySelected: true,
        shouldRun: kind === 'quick' ? isQuick : undefined,
        signal: controller.signal,
      })
      return { report }
    } catch (error) {
      return { failure: `Not checked: ${makePrintable(describeFailure(error))}` }
    }
  }

  #publish(run: EditorRun, { report, failure }: EditorResult): void {
    const { connection, messenger } = this.editor
    const { uri, version } = this.document
    if (run.kind === 'cached' && !report?.leftOut.length) this.#saveFailures = []
    const own = failure === undefined ? listGapMessages(report?.unchecked) : [failure]
    const failures = [...new Set([...own, ...this.#saveFailures])]
    const diagnostics = [
      ...failures.map(toFailureDiagnostic),
      ...(report?.findings
        .filter(({ file }) => report.files.includes(file))
        .map((finding) => toDiagnostic(finding, report, run.text)) ?? []),
    ]
    const published = JSON.stringify([version, diagnostics])
    const isRepeat = run.kind === 'cached' && published === this.#shown?.published
    if (!isRepeat) void connection.sendDiagnostics({ uri, version, diagnostics })
    this.#shown = { run, report, published }

    // Code that is being typed is broken half the time, which is no reason for a pop-up.
    const quiet = listGapMessages(report?.unchecked.filter(({ cause }) => cause === 'syntax-error'))
    messenger.showFailures(
      uri,
      failures.filter((message) => !quiet.includes(message)),
    )
    const skipped = report?.skipped.map(({ file, reason }) => `${file} is not linted (${reason}).`)
    messenger.logNotes([...(report?.warnings ?? []), ...(skipped ?? [])])
  }
}

function listGapMessages(unchecked: readonly Unchecked[] = []): string[] {
  return summarizeGaps(unchecked).map(({ message }) => `Not checked: ${makePrintable(message)}`)
}
