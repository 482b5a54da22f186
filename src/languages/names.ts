/** Each language, and its extensions. The first is the usual one. */
const EXTENSIONS: Readonly<Record<string, string>> = {
  typescript: 'ts tsx mts cts',
  javascript: 'js jsx mjs cjs',
  python: 'py pyi pyw',
  markdown: 'md mdx markdown mdc',
  ruby: 'rb rake gemspec',
  rust: 'rs',
  kotlin: 'kt kts',
  csharp: 'cs csx',
  fsharp: 'fs fsx fsi',
  c: 'c h',
  cpp: 'cpp cc cxx hpp hh hxx',
  shell: 'sh bash zsh ksh',
  powershell: 'ps1 psm1',
  perl: 'pl pm',
  elixir: 'ex exs',
  erlang: 'erl hrl',
  haskell: 'hs',
  clojure: 'clj cljs cljc',
  julia: 'jl',
  solidity: 'sol',
  terraform: 'tf tfvars',
  protobuf: 'proto',
  graphql: 'graphql gql',
  html: 'html htm',
  json: 'json jsonc json5',
  yaml: 'yaml yml',
  jupyter: 'ipynb',
  makefile: 'mk',
  text: 'txt',
}

const NAMES = new Map([
  ...Object.entries(EXTENSIONS).flatMap(([language, extensions]) =>
    extensions.split(' ').map((extension) => [extension, language] as const),
  ),
  ...Object.entries({
    'c#': 'csharp',
    'c++': 'cpp',
    'f#': 'fsharp',
    docker: 'dockerfile',
    gemfile: 'ruby',
    golang: 'go',
    make: 'makefile',
    node: 'javascript',
    plaintext: 'text',
    python3: 'python',
    rakefile: 'ruby',
  }),
])

/** By the extension, or by the whole name of a file that has none, such as a Dockerfile. */
export function languageOf(path: string): string {
  const name = path.slice(path.lastIndexOf('/') + 1)
  return languageNamed(name.slice(name.lastIndexOf('.') + 1))
}

/** The language that a name, an alias or an extension stands for. */
export function languageNamed(name: string): string {
  const lowered = name.trim().toLowerCase()
  return NAMES.get(lowered) ?? lowered
}

/** Every extension of a language, the usual one first. */
export function extensionsOf(language: string): string[] {
  const name = languageNamed(language)
  return (Object.hasOwn(EXTENSIONS, name) ? EXTENSIONS[name]?.split(' ') : undefined) ?? [name]
}

/** An extension for a code block's language. One that is already an extension, as `tsx`, stays. */
export function extensionFor(language: string): string {
  const extensions = extensionsOf(language)
  const lowered = language.trim().toLowerCase()
  const isExtension = lowered !== languageNamed(language) && extensions.includes(lowered)
  return isExtension ? lowered : (extensions[0] ?? lowered)
}
