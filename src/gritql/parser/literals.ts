import { joinRequirements, type Requirement } from '../matching/requirement.js'
import { splitRegex } from './backtracking.js'

/** One character that stands for itself, or a letter in both its cases. */
const LITERAL = /^(?:[^\\.^$|()[\]]|\\u\{\w+\}|\\[^\w]|\[\p{L}{2}\])$/u

/** An open group: its finished branches, and what its last branch holds so far. */
interface OpenGroup {
  isRequired: boolean
  branches: Requirement[]
  parts: Requirement[]
}

/** The runs of literal characters that any text must hold for the regular expression to match. */
export function findRequiredText(regex: RegExp): Requirement {
  const tokens = splitRegex(regex)
  const outer: OpenGroup[] = []
  let group: OpenGroup = { isRequired: true, branches: [], parts: [] }
  let run = ''
  const endRun = (): void => {
    if (run) group.parts.push(/[\\[]/.test(run) ? new RegExp(run, 'u') : run)
    run = ''
  }
  const endBranch = (): Requirement => {
    group.branches.push(joinRequirements('all', group.parts.splice(0)))
    return joinRequirements('any', group.branches)
  }
  for (const [index, token] of tokens.entries()) {
    const isOptional = /^(?:[*?]|\{0)/.test(tokens[index + 1] ?? '')
    if (LITERAL.test(token) && !/^[*+?{]/.test(token) && !isOptional) {
      run += token
      continue
    }
    endRun()
    if (token === '|') endBranch()
    else if (token.startsWith('(')) {
      outer.push(group)
      group = { isRequired: !token.endsWith('!'), branches: [], parts: [] }
    } else if (token === ')') {
      const inner = group.isRequired && !isOptional ? [endBranch()] : []
      group = outer.pop() ?? group
      group.parts.push(...inner)
    }
  }
  endRun()
  return endBranch()
}
