import { realpathSync } from 'node:fs'
import { findRoot } from '../config/root.js'
import { getAgent } from '../servers/hooks/agents.js'
import { installHooks } from '../servers/hooks/install.js'
import { getRelativePath } from '../sources/paths.js'
import { makePrintable } from '../text/printable.js'
import { writeStdout } from './terminal.js'

/** `names` is one agent, or several with commas between them. */
export async function runInitAgentMode(names: string, cwd: string): Promise<void> {
  const script = realpathSync(process.argv[1] ?? '')
  for (const agent of names.split(',').map(getAgent)) {
    const { file, isChanged, isPortable } = await installHooks(agent, findRoot(cwd), script)
    const name = getRelativePath(cwd, file)
    const lines = isChanged
      ? [`Added the hooks for ${agent.title} to ${name}. ${agent.nextStep}`]
      : [`Kept ${name}, which already has the hooks.`]
    if (isChanged && !isPortable) {
      lines.push(
        `They call ${script}, which other machines may lack. To share them, install gptlint in the project, take them out, and run this again.`,
      )
    }
    writeStdout(makePrintable(`${lines.join('\n')}\n`))
  }
}
