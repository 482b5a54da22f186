import {
  type CodeAction,
  CodeActionKind,
  type CodeActionParams,
  Range,
  type TextEdit,
  type WorkspaceEdit,
} from 'vscode-languageserver/node'
import type { Finding } from '../../engine/finding.js'
import type { LintReport } from '../../engine/result.js'
import { decode } from '../../sources/decode.js'
import { canFindWithoutModel } from '../rules.js'
import { toDiagnostic, toPosition, toRange } from './diagnostics.js'
import { addDisableComment } from './disable-comment.js'
import type { OpenDocument } from './open-document.js'
import type { LintTarget } from './projects.js'

export const FIX_ALL = `${CodeActionKind.SourceFixAll}.gptlint`

// Each action is tried out before it is offered, and a menu with more would not be read.
const MAX_FINDINGS = 10

export interface ActionRequest {
  params: CodeActionParams
  file: OpenDocument
  target: LintTarget
  signal: AbortSignal
  /** Whether the editor can refuse an edit that was made for an older version. */
  checksVersions: boolean
}

/** Offers what needs no request: a pattern's rewrite, and a comment that disables the rule. */
export async function listCodeActions(request: ActionRequest): Promise<CodeAction[]> {
  const { params, file, target, signal } = request
  const { document } = file
  const { uri, version } = document
  const text = document.getText()
  const report = await file.getReport()
  const before = decode(Buffer.from(text))
  if (!report || before === undefined) return []

  const createEdit = (after: string | undefined): WorkspaceEdit | undefined => {
    if (after === undefined) return undefined
    const edits = [toTextEdit(before, after, text)]
    return request.checksVersions
      ? { documentChanges: [{ textDocument: { uri, version }, edits }] }
      : { changes: { [uri]: edits } }
  }
  const fix = async (shouldFix: (finding: Finding) => boolean): Promise<string | undefined> => {
    const input = { args: [], text: { path: target.file, content: text } }
    const { fixes } = await target.linter.lint(input, {
      fix: 'dry-run',
      offline: true,
      shouldFix,
      shouldRun: (rule) => Boolean(rule.fixable) || canFindWithoutModel(rule),
      signal,
    })
    return fixes[0]?.after
  }
  const isWanted = (kind: string): boolean =>
    params.context.only?.some((only) => `${kind}.`.startsWith(`${only}.`)) ?? kind !== FIX_ALL
  const isFixable = ({ rule }: Finding): boolean =>
    report.rules.some(({ name, fixable }) => name === rule && fixable)

  const actions: CodeAction[] = []
  const offer = (action: CodeAction, after: string | undefined): void => {
    const edit = createEdit(after)
    if (edit) actions.push({ ...action, edit })
  }
  const findings = isWanted(CodeActionKind.QuickFix)
    ? selectFindings(report, params.range, text)
    : []
  const { noInlineConfig } = (await target.linter.load()).config.linterOptions
  const disabledLines = new Set<string>()
  for (const finding of findings) {
    const base = {
      kind: CodeActionKind.QuickFix,
      diagnostics: [toDiagnostic(finding, report, text)],
    }
    if (isFixable(finding)) {
      const title = `Fix this ${finding.rule} problem`
      offer(
        { ...base, title, isPreferred: true },
        await fix((other) => isSameFinding(finding, other)),
      )
    }
    const { file: path, rule, location } = finding
    const line = `${location?.line} ${rule}`
    if (!location || noInlineConfig || disabledLines.has(line)) continue
    disabledLines.add(line)
    const title = `Disable ${rule} for this line`
    offer({ ...base, title }, await addDisableComment({ path, text: before }, rule, location))
  }

  const fixable = report.findings.filter(isFixable)
  const kind = isWanted(FIX_ALL) ? FIX_ALL : CodeActionKind.QuickFix
  if (kind === FIX_ALL ? fixable.length > 0 : fixable.length > 1 && findings.some(isFixable)) {
    offer({ kind, title: 'Fix all fixable gptlint problems' }, await fix(() => true))
  }
  return text === document.getText() ? actions : []
}

/** Whole lines count, since some editors send only the cursor's place. */
function selectFindings(report: LintReport, { start, end }: Range, text: string): Finding[] {
  return report.findings
    .filter((finding) => {
      const range = toRange(finding, text)
      const isHere = range.start.line <= end.line && start.line <= range.end.line
      return isHere && report.files.includes(finding.file)
    })
    .slice(0, MAX_FINDINGS)
}

function isSameFinding(a: Finding, b: Finding): boolean {
  return a.rule === b.rule && JSON.stringify(a.location) === JSON.stringify(b.location)
}

/** Gives the one edit between two texts with LF line ends, in the line ends of the editor's text. */
function toTextEdit(before: string, after: string, editorText: string): TextEdit {
  const shorter = Math.min(before.length, after.length)
  let start = 0
  while (start < shorter && before[start] === after[start]) start++
  let kept = 0
  while (kept < shorter - start && before.at(-1 - kept) === after.at(-1 - kept)) kept++
  // An edit may not part the halves of a surrogate pair.
  if (/[\ud800-\udbff]/.test(before[start - 1] ?? '')) start--
  if (kept > 0 && /[\udc00-\udfff]/.test(before.at(-kept) ?? '')) kept--

  const locate = (offset: number): Range['start'] => {
    const lines = before.slice(0, offset).split('\n')
    return toPosition(lines.length, (lines.at(-1)?.length ?? 0) + 1, editorText)
  }
  const lineEnd = /\r\n?|\n/.exec(editorText)?.[0] ?? '\n'
  return {
    range: Range.create(locate(start), locate(before.length - kept)),
    newText: after.slice(start, after.length - kept).replaceAll('\n', lineEnd),
  }
}
