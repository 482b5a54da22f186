import { setImmediate } from 'node:timers/promises'
import {
  CodeActionKind,
  type Connection,
  createConnection,
  DidChangeWatchedFilesNotification,
  DidChangeWorkspaceFoldersNotification,
  ErrorCodes,
  type InitializeParams,
  LogMessageNotification,
  MessageType,
  ResponseError,
  StreamMessageWriter,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node'
import { TextDocument } from 'vscode-languageserver-textdocument'
import * as z from 'zod'
import { build } from '../../linter/build.js'
import { describeFailure, type ServerHost } from '../server.js'
import { FIX_ALL, listCodeActions } from './actions.js'
import { Messenger } from './messenger.js'
import { OpenDocument } from './open-document.js'
import { Projects } from './projects.js'
import { END_OF_INPUT, FrameReader } from './reader.js'

// A change to one of these shows at once. Any other shows with the next keystroke or save.
const WATCHED_FILES = [
  '**/gptlint.config.*',
  '**/.gptlint/**',
  '**/{.gptlintignore,.gitignore,.env,.env.local,gptlint-baseline.json}',
]

const Place = z.object({ line: z.number(), character: z.number() })
const ActionParams = z.object({
  textDocument: z.object({ uri: z.string() }),
  range: z.object({ start: Place, end: Place }),
  context: z.object({ only: z.array(z.string()).nullish() }),
})

/** Serves until the editor closes its end. On `exit`, the library ends the process itself. */
export async function serveLsp({ input, output, openLinter, signal }: ServerHost): Promise<number> {
  const writer = new StreamMessageWriter(output)
  const reader = new FrameReader(input, (refusal) => void writer.write(refusal))
  const connection = createConnection(reader, writer)
  const projects = new Projects(openLinter)
  const editor = { connection, projects, messenger: new Messenger(connection) }
  const documents = new TextDocuments(TextDocument)
  const files = new Map<string, OpenDocument>()
  let capabilities: InitializeParams['capabilities'] | undefined
  let isShutDown = false

  // One at a time and each once, so that saving every file does not hold up the one being typed in.
  const outdated = new Set<OpenDocument>()
  let isRefreshing = false
  const refreshFiles = async (except?: OpenDocument): Promise<void> => {
    for (const file of files.values()) if (file !== except) outdated.add(file)
    if (isRefreshing) return
    isRefreshing = true
    for (const file of outdated) {
      outdated.delete(file)
      if (files.get(file.document.uri) === file) await file.refresh()
    }
    isRefreshing = false
  }
  const shutDown = async (): Promise<void> => {
    for (const file of files.values()) file.close()
    files.clear()
    await projects.close()
  }

  connection.onInitialize((params) => {
    capabilities = params.capabilities
    const { workspaceFolders, rootUri } = params
    const folders = workspaceFolders?.length ? workspaceFolders.map(({ uri }) => uri) : [rootUri]
    for (const uri of folders) if (uri) projects.addFolder(uri)
    return {
      serverInfo: { name: 'gptlint', version: build.version },
      capabilities: {
        textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix, FIX_ALL] },
        workspace: { workspaceFolders: { supported: true, changeNotifications: true } },
      },
    }
  })
  connection.onInitialized(() => {
    if (capabilities?.workspace?.didChangeWatchedFiles?.dynamicRegistration) watchFiles(connection)
    // The library's own event for this throws unless the client announces workspace folders.
    connection.onNotification(DidChangeWorkspaceFoldersNotification.type, async ({ event }) => {
      for (const { uri } of event.added) projects.addFolder(uri)
      await Promise.all(event.removed.map(({ uri }) => projects.removeFolder(uri)))
      await refreshFiles()
    })
  })
  connection.onDidChangeWatchedFiles(() => void refreshFiles())
  connection.onShutdown(() => {
    isShutDown = true
    return shutDown()
  })

  documents.onDidOpen(({ document }) => {
    files.get(document.uri)?.close()
    files.set(document.uri, new OpenDocument(document, editor))
  })
  documents.onDidChangeContent(({ document }) => files.get(document.uri)?.handleChange())
  documents.onDidSave(({ document }) => {
    const file = files.get(document.uri)
    // The saved file may be a rule, or declare what the others use.
    void Promise.all([file?.askModel(), refreshFiles(file)])
  })
  documents.onDidClose(({ document: { uri } }) => {
    files.get(uri)?.close()
    files.delete(uri)
    void connection.sendDiagnostics({ uri, diagnostics: [] })
  })

  connection.onCodeAction(async (params, token) => {
    if (!ActionParams.safeParse(params).success) {
      return new ResponseError(
        ErrorCodes.InvalidParams,
        'Give a textDocument, a range and a context.',
      )
    }
    const controller = new AbortController()
    token.onCancellationRequested(() => controller.abort())
    const checksVersions = capabilities?.workspace?.workspaceEdit?.documentChanges ?? false
    try {
      const file = files.get(params.textDocument.uri)
      const target = projects.findTarget(params.textDocument.uri)
      if (!file || !target) return []
      return await listCodeActions({
        params,
        file,
        target,
        signal: controller.signal,
        checksVersions,
      })
    } catch (error) {
      return new ResponseError(ErrorCodes.InternalError, describeFailure(error))
    }
  })

  documents.listen(connection)
  connection.listen()
  await new Promise((resolve) => {
    connection.onNotification(END_OF_INPUT, resolve)
    signal.addEventListener('abort', resolve)
  })
  await shutDown()
  // Messages leave in order, so every answer is out once this one is.
  await setImmediate()
  await connection.sendNotification(LogMessageNotification.type, {
    type: MessageType.Log,
    message: 'gptlint has stopped.',
  })
  // The protocol asks for 1 when the editor left without a shutdown.
  return isShutDown ? 0 : 1
}

function watchFiles(connection: Connection): void {
  const watchers = WATCHED_FILES.map((globPattern) => ({ globPattern }))
  connection.client
    .register(DidChangeWatchedFilesNotification.type, { watchers })
    .catch(() => undefined)
}
