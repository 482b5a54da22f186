import type { Usage } from '../model/model.js'
import { pluralize } from '../text/words.js'

/** `3 requests, 9.1k tokens, $0.002`. */
export function formatUsage({ requests, inputTokens, outputTokens, cost }: Usage): string {
  return `${pluralize(requests, 'request')}, ${formatTokens(inputTokens + outputTokens)} tokens, ${formatCost(cost)}`
}

/** `950`, `9.1k`, `120k`, `1.25M`. */
export function formatTokens(tokens: number): string {
  if (tokens < 999.5) return String(Math.round(tokens))
  if (tokens < 99_950) return `${Number((tokens / 1e3).toFixed(1))}k`
  if (tokens < 999_500) return `${Math.round(tokens / 1e3)}k`
  return `${Number((tokens / 1e6).toFixed(2))}M`
}

/** `$1.25`, `$0.002`. What cost anything never reads as free. */
export function formatCost(dollars: number | null): string {
  if (dollars === null) return 'cost unknown'
  if (dollars === 0) return '$0'
  if (dollars < 0.0001) return '<$0.0001'
  if (dollars < 0.00095) return `$${dollars.toFixed(4)}`
  return `$${dollars.toFixed(dollars < 0.0995 ? 3 : 2)}`
}

/** `0.31 s`, `1.4 s`, `2 min 5 s`. */
export function formatDuration(milliseconds: number): string {
  if (milliseconds < 59_950) return `${(milliseconds / 1000).toFixed(milliseconds < 995 ? 2 : 1)} s`
  const seconds = Math.round(milliseconds / 1000)
  return `${Math.floor(seconds / 60)} min ${seconds % 60} s`
}

/** Only all is 100%, and only none is 0%. */
export function formatShare(part: number, whole: number): string {
  if (part === 0) return '0%'
  return `${part >= whole ? 100 : Math.min(99, Math.max(1, Math.round((part / whole) * 100)))}%`
}
