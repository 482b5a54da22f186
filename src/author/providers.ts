export interface ProviderSetup {
  /** Absent for OpenAI. An address with `<…>` in it has to be asked for. */
  baseUrl?: string
  /** Absent for a local server, which needs no key. */
  keyVariable?: string
  /** Absent where only the user knows what is served. */
  models?: { model?: string; weakModel?: string }
}

export const PROVIDER_SETUPS: ReadonlyMap<string, ProviderSetup> = new Map(
  Object.entries({
    openai: { keyVariable: 'OPENAI_API_KEY', models: {} },
    azure: {
      baseUrl: 'https://<resource>.openai.azure.com/openai/v1',
      keyVariable: 'AZURE_OPENAI_API_KEY',
    },
    anthropic: {
      baseUrl: 'https://api.anthropic.com/v1',
      keyVariable: 'ANTHROPIC_API_KEY',
      models: { model: 'claude-sonnet-5-5', weakModel: 'claude-haiku-5-5' },
    },
    gemini: {
      baseUrl: 'https://generativelanguage.googleapis.com/v1beta/openai',
      keyVariable: 'GEMINI_API_KEY',
      models: { model: 'gemini-3.8-flash', weakModel: 'gemini-3.5-flash-lite' },
    },
    openrouter: {
      baseUrl: 'https://openrouter.ai/api/v1',
      keyVariable: 'OPENROUTER_API_KEY',
      models: { model: 'openai/gpt-6.1-sol', weakModel: 'openai/gpt-6-luna' },
    },
    groq: {
      baseUrl: 'https://api.groq.com/openai/v1',
      keyVariable: 'GROQ_API_KEY',
      models: { model: 'openai/gpt-oss-120b', weakModel: 'openai/gpt-oss-20b' },
    },
    deepseek: {
      baseUrl: 'https://api.deepseek.com',
      keyVariable: 'DEEPSEEK_API_KEY',
      models: { model: 'deepseek-v4-pro', weakModel: 'deepseek-flash' },
    },
    ollama: { baseUrl: 'http://localhost:11434/v1', models: { model: 'gpt-oss:20b' } },
    // It serves the one model that it was started with, under any name.
    'llama.cpp': { baseUrl: 'http://localhost:8080/v1', models: { model: 'local' } },
    vllm: { baseUrl: 'http://localhost:8000/v1' },
    lmstudio: { baseUrl: 'http://localhost:1234/v1' },
  }),
)
