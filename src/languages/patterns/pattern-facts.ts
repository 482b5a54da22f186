/**
 * What GritQL patterns need to know about a grammar. A string of kinds is parted by blanks. Where it
 * says "selectors", an entry is `kind`, or `owner>kind` for a child of one kind, or `owner>*`.
 */
export interface PatternFacts {
  /** The code in which a snippet is parsed. Each one that gives no error is a meaning of it. */
  readonly contexts: readonly SnippetContext[]
  readonly placeholders: Placeholders
  /**
   * Set where `$name` is also the language's own syntax, so that Grit writes a variable as `^name`.
   * It matches the names that are the language's in every pattern.
   */
  readonly reservedVariables?: RegExp
  /** For a grammar that comes without a node-types.json. */
  readonly kindTable?: KindTable

  /** The kinds that one word takes, depending on where it stands. */
  readonly names: string
  readonly strings: string
  /** Words that the grammar would take for names, though no name can be one. */
  readonly keywords?: string
  /** The kinds of the words that mean the same in any case. */
  readonly caseless?: string
  /** Further groups of kinds that a snippet does not tell apart. */
  readonly families?: readonly string[]
  /** Nodes that are nothing but a list, with or without brackets. */
  readonly lists: string
  /** Nodes that hold statements. */
  readonly blocks: string
  /** Lists of bare tokens, in which a variable takes all up to the next comma. */
  readonly tokenLists?: string
  /** The kind of a macro's call, whose tokens are also searched as code. */
  readonly macroCall?: string
  /** For a node with a list among its parts, the kinds before the list, and any that may follow. */
  readonly innerLists?: Readonly<Record<string, readonly [before: string, after?: string]>>
  /** Selectors of the lists that the code may leave out when they are empty. */
  readonly omissibleLists?: string
  /** For a list, the kind of the one item that may stand in its place. */
  readonly bareItems?: Readonly<Record<string, string>>
  /** Selectors of the tokens that carry no meaning, besides commas and semicolons. */
  readonly separators?: string
  /** Nodes whose semicolons do carry meaning. */
  readonly withSemicolons?: string
  /** Nodes that no pattern sees when they have one child, as the `argument` around a value. */
  readonly holders?: string
  /** Nodes that a snippet looks into, as a statement around a call. */
  readonly wrappers: string

  /** Selectors of the parts that the code may have although the snippet leaves them out. */
  readonly optional: string
  /** Selectors of the tokens that are optional together with the type after them. */
  readonly typeMarkers?: string
  /** Nodes that a snippet may write as their first part alone, as a name without its type or alias. */
  readonly extended?: string
  /** Nodes whose last parts a snippet may leave out, as the message of an assertion. */
  readonly withOptionalEnd?: string
  /** Statements of which a snippet may list only some of the items after `import`. */
  readonly importLists?: string
  /** For the kinds of a member access, those of its null-safe form, which a snippet also matches. */
  readonly nullSafe?: Readonly<Record<string, string>>
  /** The token that starts a name from the global namespace, which a snippet may leave out. */
  readonly globalPrefix?: string
  /** The kind of a block after a call, which then needs no parentheses. */
  readonly trailingBlock?: string
  /** By kind, a field that is optional, where no token marks it. */
  readonly optionalFields?: Readonly<Record<string, string>>

  readonly precedence: Precedence
  /** What a rewrite may delete, besides comments and the items of a list. */
  readonly deletable?: string
  /** What takes the place of a statement that cannot just go. */
  readonly emptyStatement?: string
  /** Whether indentation delimits blocks. Such a block is never empty. */
  readonly isIndented?: boolean
  /** Whether a line break outside brackets can end an expression. */
  readonly endsAtLineBreak?: boolean
  /** What continues a statement that has no semicolon, when it starts the next line. */
  readonly continuation?: RegExp
}

export interface SnippetContext {
  /** Code with `…` where the snippet goes. */
  readonly code: string
  /**
   * The kinds for which this is the snippet's usual meaning, or `*`. A search finds the usual
   * meanings, and the others only if there is none.
   */
  readonly usual?: string
  /** The kinds that a search finds as well, whatever other meanings the snippet has. */
  readonly also?: string
}

/** Code that stands for a variable while a snippet is parsed. */
export interface Placeholders {
  readonly name: string
  readonly statement: string
  /** For the places where no name can stand. */
  readonly others: readonly string[]
  /** Placeholders to try first, by the code before the variable and after it. */
  readonly hints?: readonly { before: RegExp; after?: RegExp; code: string }[]
}

export interface KindTable {
  readonly fields: Readonly<Record<string, string>>
  readonly withoutFields: string
  readonly aliases: Readonly<Record<string, string>>
}

export interface Precedence {
  /** From the loosest to the tightest. An entry is a kind, or the operator of a `binary` kind. */
  readonly levels: readonly string[]
  readonly binary: string
  /** Calls, member accesses and the like, which bind only their first part, and most tightly. */
  readonly postfix: string
  /** The entries that group from the right, as prefix operators do. */
  readonly rightToLeft: string
  /** The entries that cannot be chained without parentheses. */
  readonly unchained?: string
  /** The entries that need parentheses anywhere but in a statement, as `a, b` does. */
  readonly neverItems?: string
}
