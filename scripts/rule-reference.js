// Writes docs/built-in-rules.md from the built rules. With --check, fails if the page is stale.
import { existsSync } from 'node:fs'
import { readFile, writeFile } from 'node:fs/promises'
import { fileURLToPath } from 'node:url'
import { parseArgs } from 'node:util'
import { createJiti } from 'jiti'
import { format, resolveConfig } from 'prettier'

const PAGE = fileURLToPath(new URL('../docs/built-in-rules.md', import.meta.url))

const INTRODUCTION = `
<!-- Written by scripts/rule-reference.js from rules/. Edit the rule, not this page. -->

# Built-in rules

| Preset | Holds |
| - | - |
| \`recommendedConfig\` | The rules that find bugs and need a reader. It applies when there is no config file. |
| \`strictConfig\` | Every rule: also matters of taste, and what a conventional linter finds too. |
| \`classicConfig\` | The rules named as in GPTLint 1.6's own preset, marked † below. |

Spread a preset into the config. Naming a rule under \`rules\` sets its level, and turns it on if the
preset lacks it. The presets lint JavaScript, TypeScript and components; add other
[languages](languages.md) to \`files\`.

\`\`\`js
import { recommendedConfig } from 'gptlint'

export default [...recommendedConfig, { files: ['**/*.py'], rules: { 'typed-errors': 'warn' } }]
\`\`\`

\`gptlint --explain RULE\` prints a rule's whole text, with its exceptions and examples, and
\`--list-rules\` shows each rule's level in your project. A rule that needs no model runs offline and
costs nothing. [Testing rules](testing-rules.md) shows how well your model judges the others.
`

const jiti = createJiti(import.meta.url)
const { listBuiltInRules } = await jiti.import('../src/rules/built-in.ts')
const { classicConfig } = await jiti.import('../src/config/presets.ts')
const { needsModel } = await jiti.import('../src/rules/applies.ts')
const { LANGUAGES } = await jiti.import('../src/languages/records/index.ts')

const families = LANGUAGES.map(({ family }) => family)
const isRecommended = (rule) => rule.tags?.includes('recommended') ?? false
const classicNames = new Set(classicConfig[0].ruleDefinitions.map(({ name }) => name))

const SHORT_NAMES = { javascript: 'JS', typescript: 'TS' }

function describeLanguages({ languages = [], scope }) {
  if (scope !== 'file') return `TS ${scope}`
  if (languages.includes('all')) return 'any text'
  if (families.every((family) => languages.includes(family))) return 'all code'
  return languages.map((name) => SHORT_NAMES[name] ?? name).join(', ')
}

function describeModelUse(rule) {
  if (!needsModel(rule)) return 'no'
  return rule.postProcessFile ? 'in part' : 'yes'
}

function renderTable(rules) {
  const rows = rules.map((rule) => [
    `\`${rule.name}\`${classicNames.has(rule.name) ? ' †' : ''}`,
    rule.title.replaceAll('|', '\\|') + (rule.fixable ? ' (`--fix`)' : ''),
    rule.level,
    describeLanguages(rule),
    describeModelUse(rule),
  ])
  const head = ['Rule', 'Message', 'Level', 'Reads', 'Needs a model']
  return [head, head.map(() => '-'), ...rows].map((row) => `| ${row.join(' | ')} |`).join('\n')
}

const renderSummary = ({ name, description }) => `- **${name}.** ${description.split('\n\n')[0]}`

const rules = listBuiltInRules().toSorted((a, b) => (a.name < b.name ? -1 : 1))
const recommended = rules.filter(isRecommended)
const markdown = [
  INTRODUCTION,
  '## Recommended',
  renderTable(recommended),
  '"All code" is each language that gptlint parses, and C, C++ and Swift, which are read whole.',
  recommended.map(renderSummary).join('\n'),
  '## Added by `strictConfig`',
  renderTable(rules.filter((rule) => !isRecommended(rule))),
].join('\n\n')
const page = await format(markdown, { ...(await resolveConfig(PAGE)), filepath: PAGE })

const { values } = parseArgs({ options: { check: { type: 'boolean' } } })
if (!values.check) {
  await writeFile(PAGE, page)
} else if (!existsSync(PAGE) || (await readFile(PAGE, 'utf8')) !== page) {
  console.error('docs/built-in-rules.md does not match the rules; run "npm run docs".')
  process.exitCode = 1
}
