import { Git } from '../git/command.js'
import type { RunOptions } from './options.js'

// Git takes one writer of the index at a time.
let queue: Promise<unknown> = Promise.resolve()

/** Rewrites a file and stages it, but only if it holds no unstaged work. Else gives the reason. */
export function rewriteStaged(
  root: string,
  { cwd, env }: RunOptions,
  absolutePath: string,
  rewrite: () => Promise<string | undefined>,
): Promise<string | undefined> {
  const git = new Git(root, cwd, env)
  const run = async (): Promise<string | undefined> => {
    // For `git commit FILE` git makes an index of its own, and the real one would keep the old text.
    if (/next-index-\d+\.lock$/.test(env.GIT_INDEX_FILE ?? '')) {
      return 'git commit was given paths; stage the file, and commit without them'
    }
    const onFile = (...args: string[]): ReturnType<Git['run']> =>
      git.run(['--literal-pathspecs', ...args, '--', absolutePath])
    if (!(await onFile('diff', '--quiet', '--no-ext-diff')).ok) {
      return 'the file has unstaged changes; stage or stash them, and run again'
    }
    const refusal = await rewrite()
    if (refusal) return refusal
    const { ok, stderr } = await onFile('add', '--update')
    return ok
      ? undefined
      : `the fix is in the work tree, but git did not stage it: ${stderr.trim()}`
  }
  const turn = queue.then(run, run)
  queue = turn
  return turn
}
