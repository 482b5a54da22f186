import { extensionsOf, languageNamed, languageOf } from '../languages/names.js'
import { selectSources } from '../sources/select.js'
import { compareText } from '../text/words.js'

const PROGRAMMING = new Set(
  `typescript javascript python go rust java kotlin scala swift ruby php csharp fsharp c cpp dart
  elixir erlang haskell clojure julia lua perl solidity zig vue svelte astro`.split(/\s+/),
)

/** The programming languages of a project's unignored files, the most used first. */
export async function languagesIn(root: string): Promise<string[]> {
  const { tree } = await selectSources({
    root,
    cwd: root,
    env: {},
    args: [],
    files: ['**'],
    ignores: ['gptlint.config.*'],
    ignoreFile: '.gptlintignore',
    ignorePatterns: [],
    noIgnore: false,
    allowUnmatched: true,
  })
  const counts = new Map<string, number>()
  for (const language of (await tree.list()).map(languageOf)) {
    if (PROGRAMMING.has(language)) counts.set(language, (counts.get(language) ?? 0) + 1)
  }
  return [...counts].sort((a, b) => b[1] - a[1] || compareText(a[0], b[0])).map(([name]) => name)
}

export function globFor(languages: readonly string[]): string {
  const extensions = [...new Set(languages.flatMap(extensionsOf))]
  return `**/*.${extensions.length > 1 ? `{${extensions.join(',')}}` : extensions.join('')}`
}

export function isScript(language: string): boolean {
  return ['typescript', 'javascript'].includes(languageNamed(language))
}
