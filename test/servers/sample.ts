import { execFileSync } from 'node:child_process'
import { cleanEnv } from '../support/project.js'
import { chargeProject, rule } from '../support/rules.js'

const NO_ALERT = `${rule('Show a toast', {
  judge: 'pattern',
  fixable: true,
  body: 'An alert blocks the page.',
  grit: '`alert($text)` => `toast($text)`',
})}
### Good

\`\`\`ts
toast('Saved')
\`\`\`
`

/** A project with the model rule `no-charge` and the pattern rule `no-alert`. */
export const createSample = (files = {}, options = {}) =>
  chargeProject({ '.gptlint/no-alert.md': NO_ALERT, ...files }, options)

/** As `createSample`, with all of it committed. */
export async function createRepository(files = {}, options = {}) {
  const app = await createSample({ '.gitignore': 'node_modules\n', ...files }, options)
  const git = (...args) =>
    execFileSync('git', ['-c', 'user.name=t', '-c', 'user.email=t@example.com', ...args], {
      cwd: app.root,
      env: cleanEnv(),
      stdio: 'pipe',
    })
  git('init', '-q')
  git('add', '-A')
  git('commit', '-qm', 'start')
  return app
}

export const getEndpointEnv = ({ server }) => ({
  OPENAI_BASE_URL: server.url,
  OPENAI_API_KEY: 'test-key',
})

export const refuseKey = (request) => request.reply(401, { error: { message: 'Wrong key.' } })

/** A script that holds every answer back until `release` is called. */
export function holdAnswers(script) {
  let release
  const released = new Promise((resolve) => (release = resolve))
  return { release, script: (request) => released.then(() => script(request)) }
}

export const NOISY_CONFIG = {
  'gptlint.config.mjs': `console.log('noise')
process.stdout.write('more noise\\n')
export default [{ ignores: ['gptlint.config.mjs'] }]
`,
}
