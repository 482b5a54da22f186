import { realpathSync } from 'node:fs'
import { readFile } from 'node:fs/promises'
import path from 'node:path'
import { GptlintError } from '../text/problem.js'
import { isOutside, getRelativePath } from '../sources/paths.js'
import type { Git } from './command.js'

const UNSHALLOW =
  'Fetch the history: git fetch --unshallow, "fetch-depth: 0" in GitHub Actions, or "GIT_DEPTH: 0" in GitLab CI.'

/** The project's folder within the repository. It is empty at the top. */
export async function findPrefix(git: Git, root: string, flag: string): Promise<string> {
  const { ok, stdout, stderr } = await git.run(['rev-parse', '--show-toplevel'])
  if (!ok && !stderr.includes('not a git repository')) {
    throw new GptlintError(`${flag} cannot use this repository. git says: ${stderr.trim()}`)
  }
  const top = ok ? realpathSync.native(stdout.replace(/\n$/, '')) : undefined
  const prefix = top && getRelativePath(top, realpathSync.native(root))
  if (prefix !== undefined && !isOutside(prefix)) return prefix
  throw new GptlintError(
    `${flag} needs a git repository, and ${root} is not in one. Run git init, or lint without ${flag}.`,
  )
}

/** One commit or more. */
type Commits = [string, ...string[]]

/** The parents that the next commit will have. Before the first commit, it is the empty tree. */
export async function listParents(git: Git): Promise<Commits> {
  const [head, merged] = await Promise.all([findCommit(git, 'HEAD'), listMergeHeads(git)])
  if (head) return [head, ...merged]
  const [emptyTree = 'HEAD'] = await git.readLines('hash-object', '-t', 'tree', '--stdin')
  return [emptyTree]
}

/** The commits that are being merged into HEAD. */
async function listMergeHeads(git: Git): Promise<string[]> {
  const [folder = ''] = await git.readLines('rev-parse', '--absolute-git-dir')
  const text = await readFile(path.join(folder, 'MERGE_HEAD'), 'utf8').catch(() => '')
  // The pre-merge-commit hook runs before that file is written, but git names them in variables.
  const variables = Object.keys(git.env).filter((name) => name.startsWith('GITHEAD_'))
  return [...new Set([text, ...variables].join(' ').match(/[\da-f]{40,64}/gi))]
}

/**
 * The commits at which the current branch last agreed with `ref`. A merge that is under way counts
 * as made. There are several when the two branches were merged into each other.
 */
export async function findMergeBases(git: Git, ref: string): Promise<Commits> {
  if (/^$|^[-^]|\.\./.test(ref)) {
    throw new GptlintError(
      `--since takes one branch, tag or commit, such as origin/main, not "${ref}".`,
    )
  }
  const [commit, parents] = await Promise.all([findCommit(git, ref), listParents(git)])
  if (ref === 'HEAD') return parents
  const [base, ...others] = commit
    ? await git.readLines('merge-base', '--all', commit, ...parents)
    : []
  if (base) return [base, ...others]
  throw new GptlintError(`--since ${ref}: ${await explainNoBase(git, ref, commit !== undefined)}`)
}

async function explainNoBase(git: Git, ref: string, known: boolean): Promise<string> {
  const shallow = (await git.readLines('rev-parse', '--is-shallow-repository')).includes('true')
  if (known) {
    return shallow
      ? `this clone is shallow, and does not reach back to where the branches part. ${UNSHALLOW}`
      : 'it has no commit in common with HEAD. Name the branch that this one was started from.'
  }
  const unknown = 'git knows no such branch, tag or commit'
  if (await findCommit(git, `origin/${ref}`)) return `${unknown}. Use origin/${ref}.`
  return shallow
    ? `${unknown}, and this clone is shallow. ${UNSHALLOW}`
    : `${unknown}. Check the name with git branch --all, or fetch it.`
}

async function findCommit(git: Git, ref: string): Promise<string | undefined> {
  return (await git.readLines('rev-parse', '--verify', '--quiet', `${ref}^{commit}`))[0]
}
