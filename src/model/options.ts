/** Dollars per million tokens. */
export interface Price {
  input: number
  output: number
  cachedInput?: number | undefined
  cacheWrite?: number | undefined
}

/** How to reach the endpoint, and what to put in each request. */
export interface EndpointOptions {
  /**
   * A program that reads a prompt on stdin and prints the answer, used in place of an endpoint:
   * a command line, or the program and its arguments as a list. No shell runs it.
   */
  command?: string | readonly string[] | undefined
  apiKey?: string | undefined
  apiBaseUrl?: string | undefined
  apiOrganizationId?: string | undefined
  temperature?: number | undefined
  /** `false` never sends `response_format`. */
  modelSupportsJsonResponseFormat?: boolean | undefined
  reasoningEffort?: string | undefined
  serviceTier?: string | undefined
  headers?: Record<string, string> | undefined
  extraBody?: Record<string, unknown> | undefined
  /** Milliseconds for one attempt, body included. */
  timeout?: number | undefined
  maxOutputTokens?: number | undefined
  maxRetries?: number | undefined
  /** By model name. They come before any price that gptlint knows. */
  prices?: Record<string, Price> | undefined
}

export const DEFAULT_MODEL = 'gpt-6.2-sol'
export const DEFAULT_WEAK_MODEL = 'gpt-6-luna'

/** Set for a model command and all that it starts, so that an agent's hooks do not lint again. */
export const MODEL_COMMAND_MARKER = 'GPTLINT_INSIDE_MODEL_COMMAND'
