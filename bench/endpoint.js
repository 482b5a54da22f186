// A loopback endpoint that answers both linters, and counts what they send.
import http from 'node:http'
import { setTimeout as sleep } from 'node:timers/promises'
import { countTokens } from 'gpt-tokenizer/encoding/o200k_base'

const PEER_CLEAN = '# EXPLANATION\n\nNothing to report.\n\n# VIOLATIONS\n\n```json\n[]\n```'

const count = (text) => countTokens(text, { disallowedSpecial: new Set() })
const getText = ({ content }) =>
  typeof content === 'string' ? content : content.map(({ text }) => text).join('')

/** The messages and the schema, as a provider bills them. */
export function inputTokens({ messages, response_format: format }) {
  const schema = format?.json_schema ? count(JSON.stringify(format.json_schema)) : 0
  return messages.reduce((sum, message) => sum + count(getText(message)), schema)
}

/**
 * Set `delay` in milliseconds, and `candidates` to the findings that screening should propose.
 * `billsExactly` runs the tokenizer before each answer, which a timed run must not wait for.
 */
export async function startEndpoint() {
  const endpoint = { delay: 1000, candidates: [], billsExactly: false, onRequest: () => {} }
  const server = http.createServer(async (request, response) => {
    const due = sleep(endpoint.delay)
    const body = JSON.parse(Buffer.concat(await request.toArray()).toString())
    endpoint.onRequest(body)
    const content = answer(body, endpoint.candidates)
    const length = body.messages.reduce((sum, message) => sum + getText(message).length, 0)
    const usage = {
      prompt_tokens: endpoint.billsExactly ? inputTokens(body) : Math.ceil(length / 4),
      completion_tokens: count(content),
    }
    const choices = [{ index: 0, finish_reason: 'stop', message: { role: 'assistant', content } }]
    await due
    response.writeHead(200, { 'content-type': 'application/json' })
    response.end(JSON.stringify({ object: 'chat.completion', model: body.model, choices, usage }))
  })
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve))
  return Object.assign(endpoint, {
    url: `http://127.0.0.1:${server.address().port}/v1`,
    close: () => server.close().closeAllConnections(),
  })
}

function answer({ messages, response_format: format }, candidates) {
  const [instructions, source] = messages.map(getText)
  switch (format?.json_schema?.name) {
    case 'findings':
      return JSON.stringify({ findings: proposed(instructions, source, candidates) })
    case 'verdicts': {
      const reason = 'One of the exceptions that the rule lists applies to this code.'
      const ids = [...source.matchAll(/^Candidate (\d+):/gm)].map(([, id]) => Number(id))
      return JSON.stringify({ verdicts: ids.map((id) => ({ id, reason, violation: false })) })
    }
    case 'files':
      return JSON.stringify({ files: [/^File: (.*)$/m.exec(source)[1]] })
    default:
      return PEER_CLEAN
  }
}

function proposed(instructions, source, candidates) {
  if (candidates.length === 0) return []
  const lines = new Map(
    source
      .split(/^File: /m)
      .map((block) => [block.split('\n', 1)[0], new Set(block.match(/^\d+(?=\|)/gm))]),
  )
  return candidates.filter(
    ({ rule, file, line }) =>
      lines.get(file)?.has(String(line)) && instructions.includes(`# Rule ${rule}:`),
  )
}
