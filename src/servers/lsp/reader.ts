import { finished, type Readable } from 'node:stream'
import {
  AbstractMessageReader,
  type DataCallback,
  Disposable,
  Message,
} from 'vscode-languageserver/node'
import { parseMessage, type Refusal, refuseUnreadable } from '../json-rpc.js'

/** A notification that takes its turn after all that the editor sent before it closed its end. */
export const END_OF_INPUT = 'gptlint/endOfInput'

const HEADER_END = '\r\n\r\n'
const CONTENT_LENGTH = /content-length: *(\d+) *(?:\r\n|$)/i
// Editors open files far larger than any that is linted. Past this, a length is a damaged header.
const MAX_MESSAGE_BYTES = 256 * 1024 * 1024

/** Reads framed messages. After a damaged header, the library's reader never finds the next one. */
export class FrameReader extends AbstractMessageReader {
  #chunks: Buffer[] = []
  #size = 0
  #bodyLength: number | undefined

  constructor(
    private readonly input: Readable,
    private readonly refuse: (refusal: Refusal) => void,
  ) {
    super()
  }

  listen(deliver: DataCallback): Disposable {
    const onData = (chunk: Buffer): void => {
      this.#chunks.push(chunk)
      this.#size += chunk.length
      for (let body = this.#readBody(); body !== undefined; body = this.#readBody()) {
        const parsed = parseMessage(body, isLspMessage)
        if ('refusal' in parsed) this.refuse(parsed.refusal)
        else deliver(parsed.message)
      }
    }
    const last = { jsonrpc: '2.0', method: END_OF_INPUT }
    finished(this.input.on('data', onData), { writable: false }, () => deliver(last))
    return Disposable.create(() => this.input.off('data', onData))
  }

  #readBody(): string | undefined {
    while (this.#bodyLength === undefined) {
      const end = this.#join().indexOf(HEADER_END)
      if (end === -1) return undefined
      const header = this.#take(end + HEADER_END.length).toString('latin1')
      const length = Number(CONTENT_LENGTH.exec(header)?.[1])
      if (length <= MAX_MESSAGE_BYTES) this.#bodyLength = length
      else this.refuse(refuseUnreadable('The header has no valid Content-Length.'))
    }
    if (this.#size < this.#bodyLength) return undefined
    const body = this.#take(this.#bodyLength).toString()
    this.#bodyLength = undefined
    return body
  }

  #join(): Buffer {
    const [first, second] = this.#chunks
    const whole = first && !second ? first : Buffer.concat(this.#chunks)
    this.#chunks = [whole]
    return whole
  }

  #take(length: number): Buffer {
    const whole = this.#join()
    this.#chunks = [whole.subarray(length)]
    this.#size -= length
    return whole.subarray(0, length)
  }
}

function isLspMessage(value: unknown): value is Message {
  if (typeof value !== 'object' || value === null || !('jsonrpc' in value)) return false
  const message = { ...value, jsonrpc: String(value.jsonrpc) }
  // The library reads the id of a cancellation without looking whether there is one.
  if (Message.isNotification(message)) {
    return message.method !== '$/cancelRequest' || Boolean(message.params)
  }
  return Message.isRequest(message) || Message.isResponse(message)
}
