// Builds the package when npm installs or packs it.
import { execSync } from 'node:child_process'
import { existsSync } from 'node:fs'

// Callers of `npm pack`, such as pre-commit, take all of its stdout for the tarball's name.
const toStderr = { stdio: ['ignore', process.stderr, process.stderr] }

// For a global install from git, npm runs this in a clone that has no dependencies.
if (!existsSync('node_modules/esbuild')) {
  const local = '--global=false --location=project --prefix . --include=dev'
  execSync(`npm ci --ignore-scripts --no-audit ${local}`, toStderr)
}
execSync('npm run build', toStderr)
