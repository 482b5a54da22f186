import { realpathSync } from 'node:fs'
import { GptlintError } from '../text/problem.js'
import { isOutside, relativePath } from '../sources/paths.js'
import type { Git } from './command.js'

const UNSHALLOW =
  'Fetch the history: git fetch --unshallow, "fetch-depth: 0" in GitHub Actions, or "GIT_DEPTH: 0" in GitLab CI.'

/** The project's folder within the repository. It is empty at the top. */
export async function projectPrefix(git: Git, root: string, flag: string): Promise<string> {
  const { ok, stdout, stderr } = await git.attempt('rev-parse', '--show-toplevel')
  if (!ok && !stderr.includes('not a git repository')) {
    throw new GptlintError(`${flag} cannot use this repository. git says: ${stderr.trim()}`)
  }
  const top = ok ? realpathSync.native(stdout.replace(/\n$/, '')) : undefined
  const prefix = top && relativePath(top, realpathSync.native(root))
  if (prefix !== undefined && !isOutside(prefix)) return prefix
  throw new GptlintError(
    `${flag} needs a git repository, and ${root} is not in one. Run git init, or lint without ${flag}.`,
  )
}

/** The last commit, or the empty tree before the first. */
export async function headOrEmpty(git: Git): Promise<string> {
  const head = await commitOf(git, 'HEAD')
  return head ?? (await git.line('hash-object', '-t', 'tree', '--stdin')) ?? 'HEAD'
}

/** The commit at which the current branch left `ref`. */
export async function mergeBase(git: Git, ref: string): Promise<string> {
  if (/^$|^[-^]|\.\./.test(ref)) {
    throw new GptlintError(
      `--since takes one branch, tag or commit, such as origin/main, not "${ref}".`,
    )
  }
  const commit = await commitOf(git, ref)
  const base = commit && (await git.line('merge-base', commit, 'HEAD'))
  if (base) return base
  if (ref === 'HEAD') return headOrEmpty(git)
  throw new GptlintError(`--since ${ref}: ${await whyNoBase(git, ref, commit !== undefined)}`)
}

async function whyNoBase(git: Git, ref: string, known: boolean): Promise<string> {
  const shallow = (await git.line('rev-parse', '--is-shallow-repository')) === 'true'
  if (known) {
    return shallow
      ? `this clone is shallow, and does not reach back to where the branches part. ${UNSHALLOW}`
      : 'it has no commit in common with HEAD. Name the branch that this one was started from.'
  }
  const unknown = 'git knows no such branch, tag or commit'
  if (await commitOf(git, `origin/${ref}`)) return `${unknown}. Use origin/${ref}.`
  return shallow
    ? `${unknown}, and this clone is shallow. ${UNSHALLOW}`
    : `${unknown}. Check the name with git branch --all, or fetch it.`
}

function commitOf(git: Git, ref: string): Promise<string | undefined> {
  return git.line('rev-parse', '--verify', '--quiet', `${ref}^{commit}`)
}
