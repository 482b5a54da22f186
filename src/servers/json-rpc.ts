/** JSON-RPC's answer to a message that cannot be handled. Its id is null where none can be read. */
export interface Refusal {
  jsonrpc: '2.0'
  id: string | number | null
  error: { code: number; message: string }
}

const PARSE_ERROR = -32700
const INVALID_REQUEST = -32600

export function refuseUnreadable(message: string): Refusal {
  return { jsonrpc: '2.0', id: null, error: { code: PARSE_ERROR, message } }
}

/** Both protocols' libraries drop a malformed message in silence, which leaves its sender waiting. */
export function parseMessage<T>(
  text: string,
  isMessage: (value: unknown) => value is T,
): { message: T } | { refusal: Refusal } {
  let value: unknown
  try {
    value = JSON.parse(text)
  } catch {
    return { refusal: refuseUnreadable('The message is not valid JSON.') }
  }
  if (isMessage(value)) return { message: value }
  const given = typeof value === 'object' && value !== null && 'id' in value ? value.id : null
  const id = typeof given === 'string' || typeof given === 'number' ? given : null
  const message = 'The message is no JSON-RPC 2.0 request, notification or response.'
  return { refusal: { jsonrpc: '2.0', id, error: { code: INVALID_REQUEST, message } } }
}
