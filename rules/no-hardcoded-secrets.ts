import type { RuleHooks } from '../src/rules/hooks.js'
import { Lines } from '../src/text/lines.js'
import { findSecrets } from '../src/text/secrets.js'

/** Adds the credentials that their format gives away, which needs no model. */
export const knownSecretFormats: RuleHooks = {
  postProcessFile({ file, lintResult }) {
    // The key in a Firebase web config is meant to be public.
    const isFirebase = /\bauthDomain\b/.test(file.content)
    const secrets = findSecrets(file.content).filter(
      ({ start }) =>
        !(isFirebase && file.content.slice(Math.max(0, start - 4), start + 4).includes('AIza')),
    )
    if (secrets.length === 0) return undefined
    const lines = new Lines(file.content)
    const found = secrets.map(({ start, end, format }) => {
      const last = lines.toPosition(end - 1)
      return {
        ...lines.toPosition(start),
        endLine: last.line,
        endColumn: last.column + 1,
        reasoning: `This is a credential (${format}). Revoke it, and read its replacement from the environment or a secret store.`,
      }
    })
    return { lintErrors: [...found, ...lintResult.lintErrors] }
  },
}
