/** Something that the user must mend. The message gives the cause and the remedy. */
export interface Problem {
  file?: string
  line?: number
  message: string
}

export function describeProblem({ file, line, message }: Problem): string {
  if (file === undefined) return message
  return `${file}${line === undefined ? '' : `:${line}`}  ${message}`
}

/** Bad usage, config or rules. Any other error is a bug in gptlint. */
export class GptlintError extends Error {
  override readonly name = 'GptlintError'
  readonly problems: readonly Problem[]

  constructor(problems: string | readonly Problem[]) {
    const list = typeof problems === 'string' ? [{ message: problems }] : problems
    super(list.map(describeProblem).join('\n'))
    this.problems = list
  }
}

export function getErrorMessage(error: unknown): string {
  return error instanceof Error ? error.message : String(error)
}

/** The `code` of a system error, such as `ENOENT`. */
export function getErrorCode(error: unknown): string | undefined {
  const hasCode = typeof error === 'object' && error !== null && 'code' in error
  return hasCode && typeof error.code === 'string' ? error.code : undefined
}
