interface SecretFormat {
  name: string
  /** The public start, which a mask keeps. It has no capturing group. */
  prefix: RegExp
  /** Sticky. A part that something must follow is bounded, so that a scan stays linear. */
  body: RegExp
  /** `label`: the prefix only names the value. `loose`: worth masking, but too weak to report. */
  kind?: 'label' | 'loose'
}

/** Where two formats fit, the earlier one wins. */
export const SECRET_FORMATS: readonly SecretFormat[] = [
  { name: 'AWS access key', prefix: /AKIA|ASIA/, body: /[A-Z0-9]{16}(?![A-Za-z0-9])/y },
  {
    name: 'AWS session token',
    prefix: /IQoJb3JpZ2lu|F[wQ]oGZXIvYXdz/,
    body: /[A-Za-z0-9/+]{100,}={0,2}/y,
    kind: 'loose',
  },
  {
    name: 'Azure storage key',
    prefix: /AccountKey=|SharedAccessKey=/,
    body: /[A-Za-z0-9/+]{43,}={0,2}/y,
    kind: 'label',
  },
  { name: 'GitHub token', prefix: /gh[opsur]_/, body: /[A-Za-z0-9]{36,}/y },
  { name: 'GitHub token', prefix: /github_pat_/, body: /\w{60,}/y },
  { name: 'GitLab token', prefix: /gl(?:pat|dt|rt|ptt)-/, body: /[\w-]{20,}(?:\.\w\w\.\w{9})?/y },
  { name: 'Anthropic key', prefix: /sk-ant-/, body: /[\w-]{20,}/y },
  { name: 'OpenRouter key', prefix: /sk-or-v1-/, body: /[a-f0-9]{48,}/y },
  { name: 'OpenAI key', prefix: /sk-(?:proj|svcacct|admin)-/, body: /[\w-]{20,}/y },
  { name: 'API key', prefix: /sk-/, body: /[A-Za-z0-9]{32,}/y },
  {
    name: 'API key',
    prefix: /sk-/,
    // A key has a digit, and a capital or a long run. The name of a CSS class has only short words.
    body: /(?=[\w-]{0,30}\d)(?=[\w-]{0,60}(?:[A-Z]|[a-z\d]{12}))[\w-]{20,}/y,
    kind: 'loose',
  },
  { name: 'Groq key', prefix: /gsk_/, body: /[A-Za-z0-9]{48,}/y },
  { name: 'Hugging Face token', prefix: /hf_/, body: /[A-Za-z0-9]{34,}/y },
  { name: 'Google API key', prefix: /AIza/, body: /[\w-]{35,}/y },
  { name: 'Google OAuth secret', prefix: /GOCSPX-/, body: /[\w-]{28,}/y },
  { name: 'Google access token', prefix: /ya29\./, body: /[\w.-]{50,}/y },
  { name: 'Slack token', prefix: /xox[abeoprs]-|xapp-/, body: /\d[A-Za-z0-9-]{18,}/y },
  {
    name: 'Slack webhook',
    prefix: /hooks\.slack\.com\/services\//,
    body: /T\w{2,20}\/B\w{2,20}\/\w{16,}/y,
  },
  {
    name: 'Discord webhook',
    prefix: /discord(?:app)?\.com\/api\/webhooks\//,
    body: /\d{17,20}\/[\w-]{60,}/y,
  },
  { name: 'Stripe key', prefix: /[sr]k_live_/, body: /[A-Za-z0-9]{20,}/y },
  { name: 'Stripe test key', prefix: /[sr]k_test_/, body: /[A-Za-z0-9]{20,}/y, kind: 'loose' },
  { name: 'Webhook secret', prefix: /whsec_/, body: /[A-Za-z0-9+/]{32,}/y },
  { name: 'npm token', prefix: /npm_/, body: /[A-Za-z0-9]{36,}/y },
  { name: 'npm token', prefix: /:_authToken=/, body: /(?!npm_)[\w+/=-]{20,}/y, kind: 'label' },
  { name: 'PyPI token', prefix: /pypi-AgE/, body: /[\w-]{50,}/y },
  { name: 'SendGrid key', prefix: /SG\./, body: /[\w-]{20,24}\.[\w-]{39,}/y },
  { name: 'Shopify token', prefix: /shp(?:at|ca|pa|ss)_/, body: /[A-Za-z0-9]{32,}/y },
  { name: 'Linear key', prefix: /lin_api_/, body: /[A-Za-z0-9]{32,}/y },
  { name: 'Notion token', prefix: /ntn_/, body: /\d{11}[A-Za-z0-9]{35,}/y },
  { name: 'Docker token', prefix: /dckr_pat_/, body: /[\w-]{27,}/y },
  { name: 'DigitalOcean token', prefix: /do[opr]_v1_/, body: /[a-f0-9]{64,}/y },
  { name: 'Databricks token', prefix: /dapi/, body: /[a-f0-9]{32,}/y },
  { name: 'Figma token', prefix: /figd_/, body: /[\w-]{40,}/y },
  { name: 'Grafana token', prefix: /glsa_/, body: /[A-Za-z0-9]{32}_[A-Fa-f0-9]{8,}/y },
  { name: 'Grafana token', prefix: /glc_/, body: /[A-Za-z0-9+/]{32,}/y },
  { name: 'Vault token', prefix: /hv[bsr]\./, body: /[\w-]{90,}/y },
  { name: 'Vercel token', prefix: /vc[aikpr]_/, body: /[A-Za-z0-9]{40,}/y },
  { name: '1Password token', prefix: /ops_eyJ/, body: /[\w+/-]{100,}/y },
  {
    name: 'JSON Web Token',
    prefix: /eyJ(?<![_-]eyJ)/,
    body: /[\w-]{8,4000}\.eyJ[\w-]{4,20000}\.[\w-]{16,}/y,
  },
]
