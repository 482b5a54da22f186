import { mergeSpans, type Span, spansOverlap } from '../../text/lines.js'
import { type Edit, EditSet, trimEdit } from './edits.js'
import { checkEdit } from './guards.js'
import { checkImportEdits, createImportEdit, isImported, listImports } from './imports.js'
import { checkScope, type FixSite } from './scope.js'

/** An edit as a model gives it. An empty `old` adds an import. */
export interface Replacement {
  old: string
  new: string
}

/** Turns a model's answer into edits, or gives the reason why they must not be made. */
export async function resolveReplacements(
  site: FixSite,
  replacements: readonly Replacement[],
): Promise<Edit[] | string> {
  const { source, declaration } = site
  const file = source.document
  const importLines = mergeSpans(
    (await listImports(source)).map((it) => file.widenToLines(it)),
    1,
  )
  const [inDeclaration, inImports, trimmed] = [new EditSet(), new EditSet(), new EditSet()]
  const newImports: string[] = []

  for (const replacement of replacements) {
    const [old = '', text = ''] = [replacement.old, replacement.new].map((it) =>
      it.replace(/\r\n?/g, '\n'),
    )
    if (old === text) continue
    if (old === '') {
      if (!(await isImported(source, text))) newImports.push(text.trim())
      continue
    }
    const own = findOccurrences(site, old, declaration)
    const [span, repeat] =
      own.length > 0 ? own : importLines.flatMap((it) => findOccurrences(site, old, it))
    if (!span) return "the text to replace is not in the finding's declaration or the imports"
    if (repeat) return 'the text to replace occurs more than once'
    const isApart = (own.length > 0 ? inDeclaration : inImports).tryAdd([{ span, text }])
    if (!isApart || !trimmed.tryAdd([trimEdit(old, { span, text })]))
      return 'the proposed edits overlap each other'
  }
  if (newImports.length > 0) {
    const edit = await createImportEdit(site, [...new Set(newImports)].join('\n'), trimmed.edits)
    if (!inImports.tryAdd([edit]) || !trimmed.tryAdd([edit]))
      return 'the proposed edits overlap each other'
  }
  if (trimmed.edits.length === 0) return 'the model proposed no edit'

  // The masks that an edit only repeats must not stand in the text that is compared.
  const unmask = ({ span, text }: Edit): Edit => {
    const changed = trimEdit(file.shown.slice(span.start, span.end), { span, text })
    const [head, tail] = [
      file.text.slice(span.start, changed.span.start),
      file.text.slice(changed.span.end, span.end),
    ]
    return { span, text: head + changed.text + tail }
  }
  const [ownEdits, importEdits] = [inDeclaration.edits.map(unmask), inImports.edits.map(unmask)]
  const changesImports = importEdits.length > 0
  const reason =
    trimmed.edits.map((edit) => checkEdit(file, edit)).find(Boolean) ??
    (changesImports ? await checkImportEdits(site, importEdits, ownEdits) : undefined) ??
    (changesImports && ownEdits.length === 0 ? undefined : await checkScope(site, ownEdits))
  return reason ?? trimmed.edits
}

/** Of several occurrences in an area, one that alone touches the finding is the one that is meant. */
function findOccurrences({ source, span }: FixSite, text: string, area: Span): Span[] {
  const shown = source.document.shown.slice(area.start, area.end + 1)
  const spans: Span[] = []
  for (let at = shown.indexOf(text); at !== -1; at = shown.indexOf(text, at + 1)) {
    spans.push({ start: area.start + at, end: area.start + at + text.length })
  }
  const touching = spans.filter((it) => spansOverlap(it, span))
  return touching.length === 1 ? touching : spans
}
