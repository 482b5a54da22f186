import { spawn } from 'node:child_process'
import { pathToFileURL } from 'node:url'
import { onTestFinished, vi } from 'vitest'
import {
  createMessageConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from 'vscode-jsonrpc/node'
import { TextDocument } from 'vscode-languageserver-textdocument'
import { BIN, cleanEnv } from '../support/project.js'
import { getEndpointEnv } from './sample.js'

export const toUri = (file) => pathToFileURL(file).href
export const waitFor = (read) => vi.waitUntil(read, { timeout: 60_000, interval: 10 })

/** Starts the language server in a project, and acts as the editor. */
export async function startEditor(app, { folders = [app.root], args = [] } = {}) {
  const env = cleanEnv(getEndpointEnv(app))
  const child = spawn(process.execPath, [BIN, '--lsp', '--stdio', ...args], { cwd: app.root, env })
  const reader = new StreamMessageReader(child.stdout)
  const log = { messages: [], published: [], faults: [], refusals: [] }
  const logger = { error: (text) => log.refusals.push(text), warn() {}, info() {}, log() {} }
  const connection = createMessageConnection(reader, new StreamMessageWriter(child.stdin), logger)
  onTestFinished(() => child.kill())
  child.stderr.resume()
  reader.onError((error) => log.faults.push(error))
  connection.onNotification('window/showMessage', ({ message }) => log.messages.push(message))
  connection.onNotification('textDocument/publishDiagnostics', (params) =>
    log.published.push(params),
  )
  connection.listen()
  const workspaceFolders = folders.map((folder) => ({ uri: toUri(folder), name: folder }))
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    workspaceFolders,
    capabilities: {},
  })
  await connection.sendNotification('initialized', {})

  /** Each step gives the next diagnostics that the server publishes for the document. */
  function createBuffer(name, uri = toUri(app.at(name))) {
    let text = ''
    let version = 0
    async function notify(method, params) {
      const from = log.published.length
      await connection.sendNotification(method, params)
      return (await waitFor(() => log.published.slice(from).find((it) => it.uri === uri)))
        .diagnostics
    }
    return {
      open: (opened) =>
        notify('textDocument/didOpen', {
          textDocument: { uri, languageId: '', version: ++version, text: (text = opened) },
        }),
      type: (typed) =>
        notify('textDocument/didChange', {
          textDocument: { uri, version: ++version },
          contentChanges: [{ text: (text = typed) }],
        }),
      save: () => notify('textDocument/didSave', { textDocument: { uri } }),
      close: () => notify('textDocument/didClose', { textDocument: { uri } }),
      /** Gives the text that each action on a line would leave, by the action's title. */
      async tryActions(line, only = undefined) {
        const start = { line, character: 0 }
        const params = {
          textDocument: { uri },
          range: { start, end: start },
          context: { diagnostics: [], only },
        }
        const actions = await connection.sendRequest('textDocument/codeAction', params)
        const apply = ({ changes }) =>
          TextDocument.applyEdits(TextDocument.create(uri, '', 0, text), changes[uri])
        return Object.fromEntries(actions.map(({ title, edit }) => [title, apply(edit)]))
      },
    }
  }
  return { child, connection, createBuffer, ...log }
}
