import { parse, type ParserPlugin } from '@babel/parser'

/** The offset of the error, if there is one, that Babel cannot read past. */
export function findFatalError(text: string, plugins: readonly ParserPlugin[]): number | undefined {
  try {
    parse(text, {
      sourceType: 'unambiguous',
      plugins: [...plugins, 'decorators-legacy', 'decoratorAutoAccessors'],
      errorRecovery: true,
    })
    return undefined
  } catch (error) {
    return error instanceof Error && 'pos' in error && typeof error.pos === 'number' ? error.pos : 0
  }
}
