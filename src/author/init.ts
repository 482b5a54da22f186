import { listConfigFiles } from '../config/root.js'
import { DEFAULT_FILES } from '../languages/languages.js'
import { createFile } from './create.js'
import { EXAMPLE_RULE_FILE, formatExampleRule } from './example-rule.js'
import { createLanguageGlob, findLanguageRecords } from './languages.js'
import type { ProviderSetup } from './providers.js'

export interface Setup {
  provider: ProviderSetup
  baseUrl: string | undefined
  model: string | undefined
  weakModel: string | undefined
  languages: readonly string[]
}

export interface InitFile {
  file: string
  isNew: boolean
}

/** Writes a config and an example rule, each only if there is none. */
export async function initProject(root: string, setup: Setup): Promise<InitFile[]> {
  const [present] = listConfigFiles(root)
  const config = present ?? 'gptlint.config.mjs'
  return [
    { file: config, isNew: !present && (await createFile(root, config, formatConfig(setup))) },
    {
      file: EXAMPLE_RULE_FILE,
      isNew: await createFile(root, EXAMPLE_RULE_FILE, formatExampleRule(setup.languages)),
    },
  ]
}

function formatConfig({ provider, baseUrl, model, weakModel, languages }: Setup): string {
  const quote = (text: string): string =>
    `'${JSON.stringify(text).slice(1, -1).replaceAll("'", "\\'")}'`
  const { keyVariable } = provider
  const key = keyVariable ? `process.env.${keyVariable} || 'unset'` : "'unused'"
  const llm = [
    ...(baseUrl ? [`apiBaseUrl: ${quote(baseUrl)},`] : []),
    ...(provider.baseUrl
      ? ['// Always set, so that OPENAI_API_KEY never goes to this address.', `apiKey: ${key},`]
      : []),
    ...(model ? [`model: ${quote(model)},`] : []),
    ...(weakModel ? [`weakModel: ${quote(weakModel)},`] : []),
  ]
  const hasScripts = findLanguageRecords(languages).some(({ family }) => family === 'javascript')
  // The preset brings the default files along, which a project in other languages did not ask for.
  const globs = [
    createLanguageGlob(languages),
    ...(hasScripts ? [] : DEFAULT_FILES.map((glob) => `!${glob}`)),
  ]
  const lines = [
    "import { defineConfig, recommendedConfig } from 'gptlint'",
    '',
    'export default defineConfig(recommendedConfig, {',
    `  files: [${globs.map(quote).join(', ')}],`,
    ...(llm.length > 0 ? ['  llmOptions: {', ...llm.map((line) => `    ${line}`), '  },'] : []),
    ...(keyVariable
      ? []
      : [
          '  // A local server answers few requests at a time.',
          '  linterOptions: { concurrency: 2 },',
        ]),
    '  rules: {},',
    '})',
  ]
  return `${lines.join('\n')}\n`
}
