import fs from 'node:fs/promises'
import path from 'node:path'
import glob from 'fast-glob'
import type { Rule, RuleExample } from '../rules/rule.js'
import { classifyBytes } from '../sources/classify.js'
import { extractCode } from '../languages/code.js'
import { pickExtension } from '../languages/names.js'
import { getRelativePath } from '../sources/paths.js'
import { GptlintError } from '../text/problem.js'

export type Label = 'bad' | 'good'

/** A file or a small project, and whether it breaks the rule. */
export interface Case {
  /** For the report alone. */
  name: string
  label: Label
  /** The rule as this case is judged by: without the example that the case is. */
  rule: Rule
  files: Map<string, string>
  /** The folder of a project on disk. */
  folder?: string
}

const IMPORT_LINE = /^.*\b(?:import|from|require)\b.*$/gm
// In an example of a project rule, a comment that holds only a path starts that file.
const PATH_COMMENT = /^(?:\/\/|#) ([\w@./-]+\.\w+)\n/m

/** The rule's own examples, then the cases in `<testsDir>/<rule>/{bad,good}/`. */
export async function loadCases(rule: Rule, testsDir: string, cwd: string): Promise<Case[]> {
  const fromFiles = (label: Label): Promise<Case[]> =>
    loadFileCases(rule, label, path.join(testsDir, rule.name, label), cwd)
  return [
    ...listExampleCases(rule, 'bad'),
    ...listExampleCases(rule, 'good'),
    ...(await fromFiles('bad')),
    ...(await fromFiles('good')),
  ]
}

/** An example as a file of its own language, or the rule's. */
export function toExampleFile(rule: Rule, example: RuleExample): { path: string; text: string } {
  const file = { path: nameExampleFile(rule, example), text: `${example.code}\n` }
  const tag = extractCode(file)?.language.openingTag
  // A short tag such as `<?=` opens code too.
  const isOpen = tag === undefined || file.text.includes(tag.slice(0, 2))
  return isOpen ? file : { ...file, text: `${tag}\n${file.text}` }
}

function nameExampleFile({ languages = [] }: Rule, { code, language }: RuleExample): string {
  const extension = pickExtension(language ?? languages.find((it) => it !== 'all') ?? 'ts')
  const isJsx = extension === 'ts' && /<\/[\w.]*>|\/>/.test(code)
  return `source.${isJsx ? 'tsx' : extension.replace(/\W/g, '') || 'txt'}`
}

function listExampleCases(rule: Rule, label: Label): Case[] {
  const examples = (label === 'bad' ? rule.negativeExamples : rule.positiveExamples) ?? []
  return examples.map((example, index) => {
    const others = (list: RuleExample[] = []): RuleExample[] =>
      list.filter(({ code }) => code !== example.code)
    const { path: name, text } = toExampleFile(rule, example)
    const [lead = '', ...parts] =
      rule.scope === 'file' ? [text] : `${example.code}\n`.split(PATH_COMMENT)
    const files = new Map(lead.trim() ? [[name, lead]] : [])
    for (let at = 0; at < parts.length; at += 2) files.set(parts[at] ?? '', parts[at + 1] ?? '')
    return {
      name: `${label === 'bad' ? 'Bad' : 'Good'} example ${index + 1}`,
      label,
      rule: {
        ...rule,
        negativeExamples: others(rule.negativeExamples),
        positiveExamples: others(rule.positiveExamples),
      },
      files,
    }
  })
}

export function isManifest(file: string): boolean {
  return /^(?:package\.json|[jt]sconfig.*\.json|go\.mod|pyproject\.toml)$/.test(
    path.posix.basename(file),
  )
}

/** Whether files make up a project: one is a manifest, or imports another. */
function isProject(files: ReadonlyMap<string, string>): boolean {
  const importsAnother = ([file, text]: [string, string]): boolean => {
    const imported = new Set(text.match(IMPORT_LINE)?.flatMap((line) => line.split(/[^\w-]+/)))
    const names = [...files.keys()]
      .filter((other) => other !== file)
      .flatMap((it) => it.split(/[./]/).slice(0, -1))
    return names.some((name) => imported.has(name))
  }
  return [...files.keys()].some(isManifest) || [...files].some(importsAnother)
}

/** Each file and each folder is a case. For a file rule, a folder of unrelated files only groups them. */
async function loadFileCases(
  rule: Rule,
  label: Label,
  folder: string,
  cwd: string,
): Promise<Case[]> {
  const found = await glob('**', { cwd: folder, dot: true, followSymbolicLinks: false })
  const cases = new Map<string, Case>()
  for (const file of found.sort().filter((it) => !/(^|\/)\.(gitkeep|keep|DS_Store)$/.test(it))) {
    const [top = file, ...inner] = file.split('/')
    const isNested = inner.length > 0
    const place = path.join(folder, isNested ? top : file)
    const reading = classifyBytes(file, await fs.readFile(path.join(folder, file)))
    if (reading.kind !== 'text' && isNested) continue
    const name = getRelativePath(cwd, place)
    if (reading.kind !== 'text') {
      const cause = reading.kind === 'skipped' ? reading.reason : reading.message
      throw new GptlintError([
        { file: name, message: `gptlint never lints this case (${cause}); remove or rename it.` },
      ])
    }
    const entry = cases.get(name) ?? { name, label, rule, files: new Map<string, string>() }
    entry.files.set(isNested ? inner.join('/') : path.posix.basename(file), reading.source.text)
    cases.set(name, isNested ? { ...entry, folder: place } : entry)
  }
  return [...cases.values()].flatMap((test) => {
    if (rule.scope !== 'file' || !test.folder || isProject(test.files)) return test
    return [...test.files].map(([file, text]) => {
      const files = new Map([[path.posix.basename(file), text]])
      return { name: `${test.name}/${file}`, label, rule, files }
    })
  })
}
