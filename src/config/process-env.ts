/* eslint-disable no-restricted-globals -- A config is code, and looks for `.env` in process.env. */
import type { Environment } from '../text/environment.js'

let queue: Promise<unknown> = Promise.resolve()
let replaced = new Map<string, string | undefined>()

/** A copy of the process's environment, without what is lent to a config that is loading. */
export function copyProcessEnv(): Environment {
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !replaced.has(name)))
}

/**
 * Runs `work` with the values in `process.env`, wherever a variable is unset or empty, and then
 * takes them out again. Calls take turns, so that one project never sees the values of another.
 */
export function withProcessEnv<T>(
  values: Readonly<Record<string, string>>,
  work: () => Promise<T>,
): Promise<T> {
  const run = async (): Promise<T> => {
    const entries = Object.entries(values).filter(([name]) => !process.env[name])
    replaced = new Map(entries.map(([name]) => [name, process.env[name]]))
    Object.assign(process.env, Object.fromEntries(entries))
    try {
      return await work()
    } finally {
      for (const [name, value] of replaced) {
        if (value === undefined) delete process.env[name]
        else process.env[name] = value
      }
      replaced = new Map()
    }
  }
  const turn = queue.then(run, run)
  queue = turn
  return turn
}
