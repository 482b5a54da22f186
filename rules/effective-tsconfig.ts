import type { RuleDefinition } from '../src/rules/rule.js'

const ALL_ON = `"strict": true,
    "noUncheckedIndexedAccess": true,
    "exactOptionalPropertyTypes": true,
    "noImplicitReturns": true,
    "noImplicitOverride": true,
    "noFallthroughCasesInSwitch": true`

const writeExampleProject = (options: string): string =>
  `// tsconfig.json\n{\n  "compilerOptions": {\n    ${options}\n  }\n}\n// src/main.ts\nexport {}`

export const effectiveTsconfig: RuleDefinition = {
  name: 'effective-tsconfig',
  title: 'Turn on the compiler checks that catch bugs',
  description:
    'A TypeScript project should compile with `strict`, and with the checks that `strict` leaves ' +
    'out: `noUncheckedIndexedAccess`, `exactOptionalPropertyTypes`, `noImplicitReturns`, ' +
    '`noImplicitOverride` and `noFallthroughCasesInSwitch`. Those five are warnings, unless ' +
    '`rules` sets this rule to `error`. Turning off `strictNullChecks` or `noImplicitAny` undoes ' +
    '`strict`.\n\n' +
    'Not a violation: an option that comes through `extends`, or that is the default of the ' +
    'installed TypeScript; a `tsconfig.json` with no TypeScript source below it.',
  negativeExamples: [{ code: writeExampleProject('"strict": false') }],
  positiveExamples: [{ code: writeExampleProject(ALL_ON) }],
  scope: 'project',
  level: 'error',
  tags: ['config'],
  include: ['**/tsconfig*.json', '**/*.{ts,tsx,mts,cts}'],
  // JavaScript projects have TypeScript files of these kinds too.
  exclude: [
    '**/*.{d,config,test,test-d,spec}.{ts,tsx,mts,cts}',
    '**/{test,tests,test-d,__tests__,e2e}/**',
  ],
  async processProject(context) {
    if (context.files.every((file) => file.endsWith('.json'))) return { lintErrors: [] }
    const { checkPackage } = await import('./tsconfig/check.js')
    return { lintErrors: await checkPackage(context) }
  },
}
