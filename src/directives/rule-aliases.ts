// ESLint, oxlint and Biome spell one rule in several ways, and a rule's `eslint` key has ESLint's.

/** The other prefixes under which a plugin's rules go, in oxlint and in well-known configs. */
const PLUGINS = new Map([
  ['eslint', ''],
  ['@typescript-eslint', 'typescript'],
  ['typescript-eslint', 'typescript'],
  ['ts', 'typescript'],
  ['import-x', 'import'],
  ['n', 'node'],
  ['react-hooks', 'react'],
  ['jsx_a11y', 'jsx-a11y'],
  ['@next/next', 'nextjs'],
  ['vitest', 'jest'],
])

/** Biome's names for ESLint's rules, where one does not follow from the other. */
const BIOME_NAMES = new Map(
  Object.entries({
    'array-callback-return': 'useIterableCallbackReturn',
    'array-type': 'useConsistentArrayType',
    'ban-ts-comment': 'noTsIgnore',
    'ban-types': 'noBannedTypes',
    camelcase: 'useNamingConvention',
    'cognitive-complexity': 'noExcessiveCognitiveComplexity',
    'consistent-type-assertions': 'noUnsafeTypeAssertion',
    'consistent-type-exports': 'useExportType',
    'consistent-type-imports': 'useImportType',
    curly: 'useBlockStatements',
    'default-case': 'useDefaultSwitchClause',
    'dot-notation': 'useLiteralKeys',
    eqeqeq: 'noDoubleEquals',
    'exhaustive-deps': 'useExhaustiveDependencies',
    'expect-expect': 'useExpect',
    'explicit-function-return-type': 'useExplicitType useExplicitReturnType',
    'explicit-module-boundary-types': 'useExplicitType useExplicitReturnType',
    'filename-case': 'useFilenamingConvention',
    'jsx-key': 'useJsxKeyInIterable',
    'max-lines-per-function': 'noExcessiveLinesPerFunction',
    'no-array-for-each': 'noForEach',
    'no-await-in-loop': 'noAwaitInLoops',
    'no-bitwise': 'noBitwiseOperators',
    'no-cond-assign': 'noAssignInExpressions',
    'no-cycle': 'noImportCycles',
    'no-danger': 'noDangerouslySetInnerHtml',
    'no-disabled-tests': 'noSkippedTests',
    'no-else-return': 'noUselessElse',
    'no-empty': 'noEmptyBlockStatements',
    'no-empty-function': 'noEmptyBlockStatements',
    'no-empty-object-type': 'noBannedTypes',
    'no-eval': 'noGlobalEval',
    'no-fallthrough': 'noFallthroughSwitchClause',
    'no-param-reassign': 'noParameterAssign',
    'no-throw-literal': 'useThrowOnlyError',
    'no-undef': 'noUndeclaredVariables',
    'no-unnecessary-condition': 'noUnnecessaryConditions',
    'no-unsafe-function-type': 'noBannedTypes',
    'no-unused-vars': 'noUnusedVariables noUnusedImports noUnusedFunctionParameters',
    'only-throw-error': 'useThrowOnlyError',
    'prefer-at': 'useAtIndex',
    'prefer-node-protocol': 'useNodejsImportProtocol',
    'prefer-readonly': 'useReadonlyClassProperties',
    'prefer-ts-expect-error': 'noTsIgnore',
    'rules-of-hooks': 'useHookAtTopLevel',
    'switch-exhaustiveness-check': 'useExhaustiveSwitchCases',
  }),
)

/** Marks a name as Biome's, since no plugin of ESLint has this prefix. */
export const BIOME_PREFIX = 'biome:'

/** Whether a name in a comment stands for one of ESLint's rules. */
export function isSameRule(written: string, eslintName: string): boolean {
  const rule = splitName(eslintName)
  if (written.startsWith(BIOME_PREFIX)) {
    return listBiomeNames(rule.name).includes(written.slice(BIOME_PREFIX.length))
  }
  // oxlint lets the plugin be left out, and a plugin's rule often extends ESLint's own.
  const { plugin, name } = splitName(written)
  return name === rule.name && (plugin === rule.plugin || plugin === '' || rule.plugin === '')
}

function splitName(fullName: string): { plugin: string; name: string } {
  const slash = fullName.lastIndexOf('/')
  const plugin = fullName.slice(0, Math.max(0, slash))
  return { plugin: PLUGINS.get(plugin) ?? plugin, name: fullName.slice(slash + 1) }
}

/** Biome's names start with `no` or `use`: `prefer-const` is `useConst`. */
function listBiomeNames(name: string): string[] {
  const words = name.startsWith('no-')
    ? name
    : `use-${name.replace(/^(?:prefer|require|use)-/, '')}`
  const usual = words.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase())
  return [usual, ...(BIOME_NAMES.get(name)?.split(' ') ?? [])]
}
