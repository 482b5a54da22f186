import { makePrintable } from '../text/printable.js'

const CLEAR_LINE = '\r\x1b[2K'

let hasStatus = false

export function writeStdout(text: string | Uint8Array): void {
  clearStatus()
  process.stdout.write(text)
}

/** Everything but results goes to stderr. */
export function writeStderr(text: string | Uint8Array): void {
  clearStatus()
  process.stderr.write(text)
}

/** As `writeStderr`, for a message that may hold a file's or a model's text. */
export function logMessage(message: string): void {
  writeStderr(`${makePrintable(message)}\n`)
}

export function isInteractive(stream: { isTTY?: boolean }): boolean {
  return stream.isTTY === true && process.env.TERM !== 'dumb'
}

export function wantsColor(stream: { isTTY?: boolean }, flag: boolean | undefined): boolean {
  const { FORCE_COLOR, NO_COLOR } = process.env
  if (flag !== undefined) return flag
  if (NO_COLOR) return false
  return FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : isInteractive(stream)
}

/** Shows one line that the next output replaces. */
export function showStatus(text: string): void {
  process.stderr.write(CLEAR_LINE + text.slice(0, (process.stderr.columns || 80) - 1))
  hasStatus = true
}

export function clearStatus(): void {
  if (hasStatus) process.stderr.write(CLEAR_LINE)
  hasStatus = false
}

/** Waits until a slow pipe has taken all output. */
export async function flush(): Promise<void> {
  clearStatus()
  const drain = (stream: NodeJS.WriteStream): Promise<unknown> =>
    new Promise((resolve) => stream.write('', resolve))
  await Promise.all([process.stdout, process.stderr].map(drain))
}
