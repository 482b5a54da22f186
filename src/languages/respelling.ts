/** What a grammar fails on, and what it reads instead. The replacement is padded with spaces. */
export type Respelling = readonly [RegExp, string | ((found: string) => string)]

/**
 * Makes a function that respells a text and keeps every offset. Each pattern must be global. It runs
 * on every file, so it must test for its own text before it looks behind.
 */
export function createRespeller(...respellings: Respelling[]): (text: string) => string {
  return (text) => {
    return respellings.reduce((result, [pattern, replacement]) => {
      return result.replace(pattern, (found) => {
        const spelling = typeof replacement === 'string' ? replacement : replacement(found)
        return spelling.padEnd(found.length)
      })
    }, text)
  }
}
