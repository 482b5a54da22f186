import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import ts from 'typescript-eslint'
import { noImportCircles } from './scripts/no-import-circles.js'

// Each folder of src, and the folders that it may import. Every one may import text/.
const layers = {
  text: [],
  languages: [],
  syntax: ['languages'],
  gritql: ['languages', 'syntax'],
  declarations: ['languages', 'syntax'],
  model: [],
  cache: [],
  sources: ['languages'],
  directives: ['languages', 'sources'],
  git: ['sources'],
  rules: ['languages', 'gritql', 'sources'],
  config: ['languages', 'rules', 'model', 'sources', 'git'],
  engine: [
    'languages',
    'syntax',
    'gritql',
    'declarations',
    'directives',
    'rules',
    'sources',
    'model',
    'cache',
    'config',
  ],
  baseline: ['engine', 'sources', 'git'],
  report: ['engine', 'rules', 'model', 'sources'],
  linter: [
    'languages',
    'syntax',
    'declarations',
    'rules',
    'sources',
    'git',
    'model',
    'cache',
    'config',
    'engine',
    'baseline',
  ],
  evaluate: [
    'languages',
    'declarations',
    'syntax',
    'gritql',
    'directives',
    'rules',
    'sources',
    'model',
    'cache',
    'engine',
    'linter',
  ],
  author: [
    'languages',
    'syntax',
    'gritql',
    'rules',
    'sources',
    'model',
    'config',
    'engine',
    'evaluate',
    'linter',
  ],
  servers: [
    'syntax',
    'model',
    'languages',
    'directives',
    'rules',
    'sources',
    'git',
    'config',
    'engine',
    'report',
    'linter',
  ],
}
const folders = [...Object.keys(layers), 'cli']
const withoutIo = ['text', 'syntax', 'gritql', 'engine', 'report']

const layerRules = Object.entries(layers).map(([layer, allowed]) => {
  const banned = folders.filter((folder) => ![layer, 'text', ...allowed].includes(folder))
  const patterns = [
    { regex: `^(\\.\\./)+(${banned.join('|')})/`, message: 'Imports point one way.' },
    { regex: '^(node:)?process$', message: 'Only cli/ touches the process.' },
  ]
  if (withoutIo.includes(layer)) {
    patterns.push({ regex: '^(node:)?(fs|child_process|https?|net)', message: 'No I/O here.' })
  }
  return {
    files: [`src/${layer}/**`],
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': ['error', 'process', 'console'],
    },
  }
})

export default defineConfig(
  { ignores: ['dist', 'fixtures', 'coverage'] },
  js.configs.recommended,
  ts.configs.recommended,
  {
    files: ['src/**/*.ts', 'rules/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { local: { rules: { 'no-import-circles': noImportCircles } } },
    rules: {
      'local/no-import-circles': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      '@typescript-eslint/consistent-type-assertions': ['error', { assertionStyle: 'never' }],
    },
  },
  {
    files: ['**/*.js'],
    languageOptions: {
      globals: Object.fromEntries(
        ['process', 'console', 'performance', 'Buffer', 'URL', 'setInterval', 'clearInterval'].map(
          (name) => [name, 'readonly'],
        ),
      ),
    },
  },
  {
    // `no-restricted-imports` would miss `import()`, and each layer sets that rule anew.
    files: ['src/**/*.ts'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: String.raw`[source.value=/^(\.\.\x2f)+index\.js$|^gptlint$/]`,
          message: 'src/index.ts is the public API. Import from the file that declares it.',
        },
      ],
    },
  },
  layerRules,
)
