// The languages that gptlint knows by their names and comments alone.
import type { Tokens } from './language.js'
import {
  createHashTokens,
  createSlashTokens,
  MARKUP_COMMENT,
  MARKUP_MARKS,
  QUOTES,
  STAR_MARKS,
  STAR_COMMENT,
  TRIPLE_QUOTES,
} from './tokens.js'

/** The extensions of each language whose name is not its only extension. The first is the usual one. */
export const PLAIN_EXTENSIONS: Readonly<Record<string, string>> = {
  markdown: 'md mdx markdown mdc',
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
  makefile: 'mk',
  text: 'txt',
}

export const PLAIN_ALIASES: Readonly<Record<string, string>> = {
  'c++': 'cpp',
  'f#': 'fsharp',
  docker: 'dockerfile',
  make: 'makefile',
  plaintext: 'text',
}

const TOKENS: readonly (readonly [string, Tokens])[] = [
  ['toml elixir julia graphql', createHashTokens(TRIPLE_QUOTES)],
  ['shell yaml perl r powershell dockerfile makefile', createHashTokens()],
  ['scala swift dart groovy', createSlashTokens(TRIPLE_QUOTES)],
  ['c cpp solidity protobuf scss less terraform', createSlashTokens()],
  [
    'sql lua haskell',
    { comments: [String.raw`--[^\n]*`, STAR_COMMENT], strings: QUOTES, marks: [{ open: '--' }] },
  ],
  ['html xml svg markdown', { comments: [MARKUP_COMMENT], strings: QUOTES, marks: [MARKUP_MARKS] }],
  ['css', { comments: [STAR_COMMENT], strings: QUOTES, marks: [STAR_MARKS] }],
  // Most readers of JSON refuse a comment, so none is offered.
  ['json', { ...createSlashTokens(), marks: [] }],
]

export function getPlainTokens(name: string): Tokens {
  const [, tokens] = TOKENS.find(([names]) => names.split(' ').includes(name)) ?? []
  return tokens ?? { comments: [], strings: QUOTES, marks: [] }
}
