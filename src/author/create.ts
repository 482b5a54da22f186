import fs from 'node:fs/promises'
import path from 'node:path'
import { getErrorCode, GptlintError, getErrorMessage } from '../text/problem.js'

/** Writes a new file under the root. Gives `false`, and touches nothing, if the name is taken. */
export async function createFile(root: string, file: string, content: string): Promise<boolean> {
  const target = path.join(root, file)
  const refuse = (error: unknown): never => {
    const message = `It cannot be written (${getErrorCode(error) ?? getErrorMessage(error)}); check its folder's permissions.`
    throw new GptlintError([{ file, message }])
  }
  await fs.mkdir(path.dirname(target), { recursive: true }).catch(refuse)
  return fs.writeFile(target, content, { flag: 'wx' }).then(
    () => true,
    (error: unknown) => (getErrorCode(error) === 'EEXIST' ? false : refuse(error)),
  )
}
