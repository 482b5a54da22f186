// What each provider accepts, and what its errors mean. To handle a new error, add a row here and
// an example to test/model/providers.test.ts.

export type ErrorMeaning =
  | 'no-quota' // The account's credit, budget or spending limit is used up.
  | 'daily-limit' // Nothing passes until the next day, whatever wait the reply names.
  | 'rolling-daily-limit' // A day's allowance that refills by the minute.
  | 'bad-key'
  | 'unknown-model'
  | 'wrong-path'
  | 'cap-too-high' // The cap on output is above what the model allows.
  | 'overflow' // The prompt and the cap together do not fit.
  | 'prompt-overflow' // The prompt alone does not fit, so a lower cap is no use.
  | 'crowded' // The requests in flight share one window, and filled it together.
  | 'rate-limit'
  | 'filtered'
  | 'invalid-answer'
  | 'cut-off'
  | 'rejected' // A field was refused, though the status reads as an outage.

export interface ErrorWording {
  means: ErrorMeaning
  /**
   * Is matched against the error's code, type and message, in lower case. A group named `window`
   * or `cap` captures the context window or the highest cap that the server names.
   */
  pattern: RegExp
  /** The only HTTP status at which the row applies. */
  status?: number
  source: string
}

export interface Provider {
  name: string
  /** Present for a hosted service, which is sent nothing without a key. */
  host?: { pattern: RegExp; source: string }
  /** It answers a prompt that is too long with an error, and never cuts it in silence. */
  refusesLongPrompts?: true
  /** The name of the cap on output, where `max_tokens` is refused. */
  capField?: { name: 'max_completion_tokens'; source: string }
  /** Fields that are added to the request's body. */
  fields?: readonly { models?: RegExp; values: Record<string, unknown>; source: string }[]
  /** These apply at every address, because gateways pass their providers' errors on. */
  errors?: readonly ErrorWording[]
}

const GENAI_PRICES = 'npm: @pydantic/genai-prices 0.1.13, api_pattern'
const OPENAI_SDK = 'npm: openai 6.49, resources/chat/completions/completions.d.ts'
const OVERFLOW_SURVEY = 'github.com/earendil-works/pi, packages/ai/src/utils/overflow.ts'
const LITELLM_MAPPING =
  'github.com/BerriAI/litellm, litellm/litellm_core_utils/exception_mapping_utils.py'
const OPENROUTER_ERRORS = 'openrouter.ai/docs/api/reference/errors-and-debugging'
const GENERALISED = 'No one provider: looser forms of the wordings above'

/** The first error row that matches wins, so exact wordings come before the loose ones at the end. */
// prettier-ignore
export const PROVIDERS: readonly Provider[] = [
  {
    name: 'OpenAI',
    host: { pattern: /(?:^|\.)api\.openai\.com$/, source: GENAI_PRICES },
    refusesLongPrompts: true,
    capField: { name: 'max_completion_tokens', source: OPENAI_SDK },
    fields: [
      // Without this, these models charge extra to cache source text that no other request holds.
      { models: /^gpt-(?:5\.[6-9]|[6-9])/, values: { prompt_cache_options: { mode: 'explicit' } }, source: OPENAI_SDK },
    ],
    errors: [
      { means: 'no-quota', pattern: /insufficient.quota|credit.balance|(?:spend|usage|hard)_limit/, source: 'learn.microsoft.com, dev-proxy/concepts/openai-insufficient-quota' },
      { means: 'overflow', status: 429, pattern: /request too large(?:.{0,200}?\blimit:? (?<window>\d+))?/, source: 'github.com/vanna-ai/vanna-flask/issues/11' },
      { means: 'overflow', pattern: /maximum context length (?:is|of) (?<window>\d+)|exceed the configured limit/, source: LITELLM_MAPPING },
      { means: 'unknown-model', pattern: /model_not_found/, source: LITELLM_MAPPING },
    ],
  },
  {
    name: 'Azure OpenAI',
    host: { pattern: /\.(?:openai|cognitiveservices|services\.ai)\.azure\.(?:com|us)$/, source: GENAI_PRICES },
    refusesLongPrompts: true,
    capField: { name: 'max_completion_tokens', source: OPENAI_SDK },
    errors: [
      { means: 'filtered', pattern: /content.?(?:filter|policy|management)|responsibleai/, source: 'github.com/compl-ai/compl-ai/issues/20' },
    ],
  },
  {
    name: 'Anthropic',
    host: { pattern: /^api\.anthropic\.com$/, source: GENAI_PRICES },
    refusesLongPrompts: true,
    errors: [
      { means: 'no-quota', pattern: /reached your specified (?:\w+ ){0,2}usage limit/, source: 'github.com/anthropics/claude-code/issues/2127' },
      { means: 'overflow', pattern: /prompt is too long/, source: OVERFLOW_SURVEY },
    ],
  },
  {
    name: 'Gemini',
    host: { pattern: /\.googleapis\.com$/, source: GENAI_PRICES },
    refusesLongPrompts: true,
    errors: [
      { means: 'no-quota', pattern: /limit: 0\b/, source: 'github.com/google-gemini/gemini-cli/issues/22486' },
      { means: 'daily-limit', pattern: /quota.?id\W+[\w-]*(?:perday|daily)/, source: 'github.com/UKGovernmentBEIS/inspect_ai/issues/5526' },
      { means: 'bad-key', pattern: /api.?key.(?:not valid|invalid|expired)|valid api key/, source: 'github.com/google-gemini/gemini-cli/issues/25198' },
      { means: 'overflow', pattern: /input token count/, source: OVERFLOW_SURVEY },
    ],
  },
  {
    name: 'OpenRouter',
    host: { pattern: /(?:^|\.)openrouter\.ai$/, source: GENAI_PRICES },
    refusesLongPrompts: true,
    fields: [
      // Without this, OpenRouter drops the middle of a prompt that a small model cannot hold.
      { values: { plugins: [{ id: 'context-compression', enabled: false }] }, source: 'openrouter.ai/docs/guides/features/message-transforms' },
    ],
    errors: [
      { means: 'no-quota', pattern: /insufficient.credits/, source: OPENROUTER_ERRORS },
      { means: 'filtered', pattern: /moderation|flagged/, source: OPENROUTER_ERRORS },
    ],
  },
  {
    name: 'Groq',
    host: { pattern: /^api\.groq\.com$/, source: GENAI_PRICES },
    refusesLongPrompts: true,
    errors: [
      { means: 'cap-too-high', pattern: /max_\w*tokens\W+must be (?:less than or equal to|<=) \W?(?<cap>\d+)/, source: 'github.com/anomalyco/opencode/issues/1000' },
      { means: 'overflow', status: 413, pattern: /\blimit:? (?<window>\d{3,})/, source: 'github.com/zeeyado/koassistant.koplugin/issues/106' },
      { means: 'invalid-answer', pattern: /json_validate_failed/, source: 'github.com/JusticeRage/Gepetto/issues/37' },
    ],
  },
  {
    name: 'DeepSeek',
    host: { pattern: /^api\.deepseek\.com$/, source: GENAI_PRICES },
    refusesLongPrompts: true,
    errors: [
      { means: 'no-quota', pattern: /insufficient.balance/, source: 'github.com/continuedev/continue/issues/11787' },
    ],
  },
  {
    name: 'Mistral',
    host: { pattern: /^(?:api|codestral)\.mistral\.ai$/, source: GENAI_PRICES },
    errors: [
      { means: 'rejected', pattern: /extra_forbidden/, source: 'github.com/editor-code-assistant/eca/issues/231' },
      { means: 'rate-limit', pattern: /service tier capacity exceeded/, source: LITELLM_MAPPING },
    ],
  },
  {
    name: 'Amazon Bedrock',
    host: { pattern: /^bedrock-(?:runtime|mantle)\.[\w-]+\.(?:amazonaws\.com|api\.aws)$/, source: GENAI_PRICES },
    errors: [
      { means: 'cap-too-high', pattern: /maximum tokens you requested exceeds? the model limit(?: of (?<cap>\d+))?/, source: 'github.com/vercel/ai/issues/2772' },
      { means: 'rate-limit', pattern: /throttlingexception/, source: OVERFLOW_SURVEY },
    ],
  },
  {
    name: 'Cerebras',
    host: { pattern: /^api\.cerebras\.ai$/, source: GENAI_PRICES },
    errors: [
      { means: 'prompt-overflow', pattern: /current length is \d+ while limit is/, source: LITELLM_MAPPING },
    ],
  },
  {
    name: 'Alibaba DashScope',
    errors: [{ means: 'prompt-overflow', pattern: /range of input length/, source: OVERFLOW_SURVEY }],
  },
  {
    name: 'Moonshot',
    host: { pattern: /^api\.moonshot\.(?:ai|cn)$/, source: GENAI_PRICES },
    errors: [{ means: 'overflow', pattern: /exceeded model token limit: (?<window>\d+)/, source: OVERFLOW_SURVEY }],
  },
  {
    name: 'GitHub Copilot',
    host: { pattern: /^api\.githubcopilot\.com$/, source: GENAI_PRICES },
    errors: [{ means: 'prompt-overflow', pattern: /prompt token count of \d+ exceeds/, source: OVERFLOW_SURVEY }],
  },
  {
    name: 'Z.ai',
    host: { pattern: /^(?:api\.z\.ai|open\.bigmodel\.cn)$/, source: GENAI_PRICES },
    errors: [{ means: 'prompt-overflow', pattern: /prompt exceeds max length/, source: OVERFLOW_SURVEY }],
  },
  { name: 'Cohere', host: { pattern: /^api\.cohere\.(?:ai|com)$/, source: GENAI_PRICES } },
  { name: 'Fireworks', host: { pattern: /^api\.fireworks\.ai$/, source: GENAI_PRICES } },
  { name: 'Hugging Face', host: { pattern: /^router\.huggingface\.co$/, source: GENAI_PRICES } },
  { name: 'MiniMax', host: { pattern: /^api\.minimaxi?\.(?:com|io)$/, source: GENAI_PRICES } },
  { name: 'Novita', host: { pattern: /^api\.novita\.ai$/, source: GENAI_PRICES } },
  { name: 'Perplexity', host: { pattern: /^api\.perplexity\.ai$/, source: GENAI_PRICES } },
  { name: 'Together', host: { pattern: /^api\.together\.(?:xyz|ai)$/, source: GENAI_PRICES } },
  { name: 'xAI', host: { pattern: /^api\.x\.ai$/, source: GENAI_PRICES } },
  {
    name: 'LiteLLM',
    errors: [
      { means: 'no-quota', pattern: /budget_exceeded|budget has been exceeded|exceeded ?budget|crossed budget/, source: 'github.com/BerriAI/litellm/issues/14144' },
    ],
  },
  {
    name: 'vLLM',
    errors: [
      { means: 'overflow', pattern: /cannot be greater than max_model_len\D{0,30}(?<window>\d+)/, source: 'github.com/vllm-project/vllm/pull/40324' },
    ],
  },
  {
    name: 'llama.cpp',
    errors: [
      { means: 'prompt-overflow', pattern: /exceed_context_size_error|exceeds the available context size|n_ctx/, source: OVERFLOW_SURVEY },
      { means: 'crowded', pattern: /context size has been exceeded/, source: 'github.com/ggml-org/llama.cpp/issues/23652' },
      { means: 'crowded', pattern: /too big compared to kv size/, source: 'github.com/ikawrakow/ik_llama.cpp/issues/1619' },
    ],
  },
  {
    name: 'LM Studio',
    errors: [
      { means: 'wrong-path', pattern: /unexpected endpoint/, source: 'github.com/lmstudio-ai/lmstudio-bug-tracker/issues/618' },
      { means: 'prompt-overflow', pattern: /trying to keep the first|tokens to keep from the initial prompt/, source: OVERFLOW_SURVEY },
    ],
  },
  {
    name: 'Any server',
    errors: [
      { means: 'no-quota', pattern: /^(?![^]*per.?(?:minute|second))[^]*?(?:(?:exceed|reach|cross|\bhit\b)[^.]{0,60}(?:spend(?:ing)?.(?:limit|cap)|monthly.(?:\w+ ){0,2}(?:limit|quota|budget|threshold)|budget\b)|(?:spend(?:ing)?.(?:limit|cap)|\bbudget\b)[^.]{0,30}(?:exceeded|reached|exhausted)|credits? (?:\w+ ){0,2}(?:depleted|exhausted)|out of credits|exceeded_current_quota|billing_not_active)/, source: GENERALISED },
      { means: 'rolling-daily-limit', status: 429, pattern: /per.?day|daily.(?:\w+ )?(?:quota|limit)/, source: GENERALISED },
      { means: 'bad-key', pattern: /(?:invalid|incorrect|valid).api.?key|authentication_error/, source: GENERALISED },
      { means: 'unknown-model', pattern: /^(?![^]*(?:param|propert|field|support))[^]*?(?:model_decommissioned|deploymentnotfound|(?:unknown|invalid|no such|not a valid) model|no models loaded|\bmodel\b.{0,100}(?:not found|not exist|decommissioned))/, source: GENERALISED },
      { means: 'cap-too-high', pattern: /max.?(?:gen.?len|token.?count|tokens)\W{1,3}(?:\d+ is not|must be) less (?:than )?or equal to (?<cap>\d+)/, source: GENERALISED },
      { means: 'crowded', pattern: /(?:free space in|slot in|no space in) the kv.cache|find a (?:memory|kv.cache) slot|kv.cache is full/, source: GENERALISED },
      { means: 'overflow', pattern: /(?:context length of only|context limit: \d+ \+ \d+ >) \(?(?<window>\d{3,})/, source: GENERALISED },
      { means: 'overflow', pattern: /^(?=[^]*?(?:context.(?:length|size|window|limit)|(?:prompt|input|request).{0,30}too.(?:long|large)|reduce the length|too many (?:input )?tokens(?! per|,)|maximum (?:allowed )?(?:model|prompt|input) length|tokens \+ \W?max_new_tokens))(?:[^]*?\blimit:? \(?(?<window>\d{3,}))?/, source: GENERALISED },
      { means: 'rate-limit', pattern: /rate.limit|slow_down/, source: GENERALISED },
      { means: 'filtered', pattern: /invalid_prompt/, source: GENERALISED },
      { means: 'cut-off', pattern: /output limit was reached/, source: GENERALISED },
      { means: 'cap-too-high', pattern: /^(?=[^]*max(?:imum)?.?(?:completion.?|output.?|new.?)?tokens)[^]*(?:too (?:large|high)|at most|(?:less|greater) than|range|maximum|exceed|<=| > )/, source: GENERALISED },
      { means: 'rejected', status: 500, pattern: /response_format/, source: GENERALISED },
    ],
  },
]
