export const LONGEST_RATE_LIMIT_WAIT = 60_000
/** Any longer, and an endpoint that is down could not end the run in time. */
const LONGEST_OUTAGE_WAIT = 10_000

function computeBackoff(first: number, longest: number, count: number): number {
  return Math.min(longest, first * 2 ** (count - 1)) * (0.5 + Math.random() / 2)
}

/** Never sooner than asked, and not all at the same moment. */
function addJitter(wait: number): number {
  return wait + 2 + Math.random() * Math.min(wait * 0.1, 500)
}

/** Milliseconds to wait after the `count`th fault of a kind, counting from 1. */
export function computeOutageWait(count: number, retryAfter: number | undefined): number {
  if (retryAfter === undefined) return computeBackoff(100, 2000, count)
  return addJitter(Math.min(retryAfter, LONGEST_OUTAGE_WAIT))
}

export function computeInvalidAnswerWait(count: number): number {
  return computeBackoff(50, 400, count)
}

/** A model that has `replied` is likely to do so again once its minute is over, and is given that long. */
export function computeRateLimitWait(
  count: number,
  retryAfter: number | undefined,
  replied: boolean,
): number {
  if (retryAfter !== undefined && retryAfter <= LONGEST_RATE_LIMIT_WAIT)
    return addJitter(retryAfter)
  return computeBackoff(250, replied ? 15_000 : 3000, count)
}
