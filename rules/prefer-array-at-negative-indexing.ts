import type { RuleHooks } from '../src/rules/hooks.js'

/** Skips a file whose compiler does not know `.at()`, where the advice would break the build. */
export const needsEs2022: RuleHooks = {
  async preProcessFile(context) {
    const { hasLibraryYear } = await import('./tsconfig/library.js')
    return (await hasLibraryYear(context, 2022)) ? undefined : { skipped: true }
  },
}
