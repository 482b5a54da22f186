import type { ParserPlugin } from '@babel/parser'

/** All that gptlint knows about a language. The kinds are node types of its tree-sitter grammar. */
export interface Language {
  /** As a rule's `languages` names it. TypeScript has two records, because TSX has its own grammar. */
  readonly name: string
  /** As a message names it. */
  readonly title: string
  /** Languages of one family have the same node kinds, so that a pattern means the same in each. */
  readonly family: string
  /** Without the dot. The first is the usual one. */
  readonly extensions: readonly string[]
  /** What must come before code in a file, and is left out of a short example. */
  readonly openingTag?: string
  /** The names, in lower case, of its files that have no extension. */
  readonly fileNames?: readonly string[]
  /** Other names of the language. */
  readonly aliases?: readonly string[]
  /** Undefined for the language of a notebook or script that gptlint cannot parse. */
  readonly grammar: Grammar | undefined
  readonly tokens: Tokens
  readonly kinds: NodeKinds
  readonly imports: StatementFilter
  /** The statements that sum up a file, besides its imports. */
  readonly signatures: StatementFilter & { readonly includesMembers: boolean }
  readonly validation?: Validation
  /** Makes what only a notebook's cell may hold into plain code of the same length. */
  readonly hideNotebookSyntax?: (cell: string) => string
}

export interface Grammar {
  /** The name under which ast-grep knows the grammar. */
  readonly name: string
  /** The npm package that holds the grammar, unless ast-grep has it built in. */
  readonly package?: string
  /** Whether it reads `await f<T>(x)` as `(await f)<T>(x)`. */
  readonly misreadsGenericCalls?: boolean
  /** Set where the grammar does not group these as the language does. */
  readonly misgroupedOperators?: Operators
  /** Turns valid syntax that the grammar lacks into syntax that it has, at the same offsets. */
  readonly respell?: (text: string) => string
}

/** The kinds of a language's operations, from those that bind most loosely. */
export interface Operators {
  readonly binary: readonly string[]
  readonly prefix: string
  readonly postfix: readonly string[]
}

/** The sources of regular expressions that find comments where no syntax tree is at hand. */
export interface Tokens {
  readonly comments: readonly string[]
  readonly strings: readonly string[]
  /** The ways to write a comment, the usual one first. */
  readonly marks: readonly CommentMarks[]
}

export interface CommentMarks {
  readonly open: string
  /** Undefined for a comment that runs to the end of its line. */
  readonly close?: string
}

export interface NodeKinds {
  readonly comments: readonly string[]
  /** Classes, namespaces and the like, whose members are declarations of their own. */
  readonly containers: readonly string[]
  /** Everything that has a head and a body of code, closures included. */
  readonly functions: readonly string[]
  /** The bodies of those containers and functions that have no `body` field. */
  readonly bodies?: readonly string[]
  /** Nodes that only add to a declaration inside them, as `export` does. */
  readonly wrappers?: readonly string[]
  /** Nodes that only group the declarations inside them. */
  readonly groups?: readonly string[]
  /** Markup between the code, which has comments of its own. */
  readonly markup?: readonly string[]
  /** Nodes that belong to the declaration after them. */
  readonly decorators?: readonly string[]
}

/** Selects the statements that have one of the kinds, or whose text starts with the pattern. */
export interface StatementFilter {
  readonly kinds: readonly string[]
  readonly pattern?: RegExp
}

/** What tells valid code from invalid code where the grammar cannot. */
export interface Validation {
  /** Babel has the last word, with these plugins. */
  readonly babelPlugins?: readonly ParserPlugin[]
  /** The grammar lags behind the language, so a stray word or sign in a tree is taken to be valid. */
  readonly allowsStrayTokens?: boolean
  /** Counts errors that the grammar lets through, so that a fix cannot add one. */
  readonly countOtherErrors?: (text: string) => number
}
