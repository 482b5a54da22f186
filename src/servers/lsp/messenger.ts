import { type Connection, MessageType, ShowMessageNotification } from 'vscode-languageserver/node'
import { makePrintable } from '../../text/printable.js'

/** Tells the user of each trouble once, however many files and keystrokes meet it. */
export class Messenger {
  /** The failures of each open document, by its URI. */
  readonly #failures = new Map<string, readonly string[]>()
  #logged: readonly string[] = []

  constructor(private readonly connection: Connection) {}

  showFailures(uri: string, failures: readonly string[]): void {
    const shown = new Set([...this.#failures.values()].flat())
    if (failures.length > 0) this.#failures.set(uri, failures)
    else this.#failures.delete(uri)
    for (const failure of failures.filter((message) => !shown.has(message))) {
      void this.connection.sendNotification(ShowMessageNotification.type, {
        type: MessageType.Warning,
        message: `gptlint: ${failure}`,
      })
    }
  }

  logNotes(notes: readonly string[]): void {
    for (const note of notes) {
      if (!this.#logged.includes(note)) this.connection.console.warn(makePrintable(note))
    }
    this.#logged = notes
  }
}
