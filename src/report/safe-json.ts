// What JSON.stringify leaves raw, and a terminal or a CI log would act on.
const ACTIVE = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]|#(?=#(?:vso|teamcity)?\[)/gi

/** JSON that is safe to print, and that parses to the very same value. */
export function formatSafeJson(value: unknown): string {
  const escape = (text: string): string => `\\u${text.charCodeAt(0).toString(16).padStart(4, '0')}`
  return `${JSON.stringify(value, undefined, 2).replace(ACTIVE, escape)}\n`
}
