import { execFileSync } from 'node:child_process'
import { findChanged } from '../../src/git/select.js'
import { createGlobMatcher } from '../../src/sources/globs.js'
import { findOnDisk, findText } from '../../src/sources/select.js'
import { cleanEnv, project } from '../support/project.js'

export const ON_WINDOWS = process.platform === 'win32'
/** Permissions bind neither root nor Windows. */
export const NO_PERMISSIONS = ON_WINDOWS || process.getuid() === 0

/** Keeps the machine's git settings out, and names an author. */
export const GIT_ENV = {
  GIT_CONFIG_GLOBAL: '/dev/null',
  GIT_CONFIG_NOSYSTEM: '1',
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.com',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.com',
}

export const gitIn = (cwd, ...args) =>
  execFileSync('git', args, { cwd, env: cleanEnv(GIT_ENV), encoding: 'utf8', stdio: 'pipe' })

/** A scratch project that is a repository on `main`, with nothing committed. */
export function repository(files = {}, server = undefined) {
  const self = project(files, server)
  const git = (...args) => gitIn(self.root, ...args)
  git('init', '--quiet', '--initial-branch=main')
  return Object.assign(self, {
    git,
    stage(more = {}) {
      self.write(more)
      git('add', '--all')
      return self
    },
    commit(more = {}) {
      self.stage(more)
      git('commit', '--quiet', '--allow-empty', '--message', 'Work')
      return self
    },
  })
}

/** Selects from a scratch project. `root` and `cwd` are folders in it. */
export async function select(scratch, args = [], given = {}) {
  const { root = '.', cwd = root, env = {}, files = ['**/*.{js,ts}'], git, text, ...more } = given
  const options = {
    root: scratch.at(root),
    cwd: scratch.at(cwd),
    args,
    ignores: [],
    ignorePatterns: [],
    noIgnore: false,
    allowUnmatched: false,
    env: cleanEnv({ ...GIT_ENV, ...env }),
    ...more,
  }
  const found = git
    ? await findChanged(git, options)
    : text
      ? findText(text, options)
      : findOnDisk(options)
  return found.select(createGlobMatcher(files))
}

export const pathsOf = async (...args) => (await select(...args)).paths

/** Files with these names and a line of code each. */
export const filesNamed = (...names) =>
  Object.fromEntries(names.map((name) => [name, 'export {}\n']))

export const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le')
