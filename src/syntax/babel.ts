import { parse, type ParserOptions, type ParserPlugin } from '@babel/parser'

export interface BabelError {
  offset: number
  /** The message without its position, so that it stays the same when lines move. */
  message: string
  /** `fatal` stops the parse, `syntax` is read past, and `early` is such as a name declared twice. */
  kind: 'fatal' | 'syntax' | 'early'
}

const PROPOSALS: ParserPlugin[] = [
  'decoratorAutoAccessors',
  'deferredImportEvaluation',
  'deprecatedImportAssert',
  'exportDefaultFrom',
  'sourcePhaseImports',
]
const SYNTAX_REASON = /^(?:MissingSemicolon|UnexpectedToken|Unterminated)/

/** Gives one fatal error, or all the others. */
export function findBabelErrors(
  text: string,
  plugins: readonly ParserPlugin[],
  options: ParserOptions,
): BabelError[] {
  const check = (decorators: ParserPlugin): BabelError[] => {
    try {
      const all = [...plugins, ...PROPOSALS, decorators]
      const { errors } = parse(text, {
        ...options,
        plugins: all,
        errorRecovery: true,
        attachComment: false,
      })
      return (errors ?? []).map((error) => {
        return describeError(error, SYNTAX_REASON.test(error.reasonCode) ? 'syntax' : 'early')
      })
    } catch (error) {
      return [describeError(error, 'fatal')]
    }
  }
  const errors = check('decorators-legacy')
  // Only the standard's decorators may stand after `export`.
  return errors[0]?.kind === 'fatal' && /export\s+(?:default\s+)?@/.test(text)
    ? check('decorators')
    : errors
}

function describeError(error: unknown, kind: BabelError['kind']): BabelError {
  if (!(error instanceof Error)) return { offset: 0, message: String(error), kind }
  const offset = 'pos' in error && typeof error.pos === 'number' ? error.pos : 0
  return { offset, message: error.message.replace(/ \(\d+:\d+\)$/, ''), kind }
}
