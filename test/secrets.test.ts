import { createHash, generateKeyPairSync } from 'node:crypto'
import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { findSecrets, maskSecrets } from '../src/text/secrets.js'

// Every credential here is put together at run time, so that no scanner flags this file.
const noise = (length, encoding = 'base64') =>
  createHash('shake256', { outputLength: 400 })
    .update(`seed ${length}`)
    .digest(encoding)
    .replace(/\W/g, '')
    .slice(0, length)
const jwt = (claims) =>
  [{ alg: 'HS256' }, claims]
    .map((part) => Buffer.from(JSON.stringify(part)).toString('base64url'))
    .join('.') + `.${noise(43)}`
const found = (text) =>
  findSecrets(text).map(({ start, end, format }) => [format, text.slice(start, end)])

const TOKENS = [
  ['AWS access key', 'AKIA', noise(16).toUpperCase()],
  ['GitHub token', 'ghp_', noise(36)],
  ['GitHub token', 'github_pat_', `${noise(22)}_${noise(59)}`],
  ['GitLab token', 'glpat-', noise(20)],
  ['Anthropic key', 'sk-ant-', `api03-${noise(93)}AA`],
  ['OpenRouter key', 'sk-or-v1-', noise(64, 'hex')],
  ['OpenAI key', 'sk-proj-', `${noise(70)}_-${noise(80)}`],
  ['API key', 'sk-', noise(48)],
  ['Groq key', 'gsk_', noise(52)],
  ['Hugging Face token', 'hf_', noise(34)],
  ['Google API key', 'AIza', noise(35)],
  ['Google OAuth secret', 'GOCSPX-', noise(28)],
  ['Google access token', 'ya29.', noise(120)],
  ['Slack token', 'xoxb-', `2048713395-7730158826-${noise(24)}`],
  ['Slack webhook', 'hooks.slack.com/services/', `T024BE7LD/B024BE7LH/${noise(24)}`],
  ['Discord webhook', 'discord.com/api/webhooks/', `204871339577301588/${noise(68)}`],
  ['Stripe key', 'sk_live_', noise(24)],
  ['Webhook secret', 'whsec_', noise(32)],
  ['npm token', 'npm_', noise(36)],
  ['PyPI token', 'pypi-AgE', noise(150)],
  ['SendGrid key', 'SG.', `${noise(22)}.${noise(43)}`],
  ['Shopify token', 'shpat_', noise(32, 'hex')],
  ['Linear key', 'lin_api_', noise(40)],
  ['Notion token', 'ntn_', `20487133957${noise(35)}`],
  ['Docker token', 'dckr_pat_', noise(27)],
  ['DigitalOcean token', 'dop_v1_', noise(64, 'hex')],
  ['Databricks token', 'dapi', noise(32, 'hex')],
  ['Figma token', 'figd_', noise(40)],
  ['Grafana token', 'glsa_', `${noise(32)}_${noise(8, 'hex')}`],
  ['Vault token', 'hvs.', noise(95)],
  ['Vercel token', 'vcp_', noise(56)],
  ['1Password token', 'ops_eyJ', noise(200)],
  ['JSON Web Token', 'eyJ', jwt({ sub: 'u-81', role: 'service' }).slice(3)],
]

describe('a token', () => {
  it.each(TOKENS)('is found and masked after its prefix: %s %s', (format, prefix, body) => {
    expect(found(`const a = '${prefix}${body}'\n`)).toEqual([[format, prefix + body]])
    expect(maskSecrets(`a = "x\\n${prefix}${body}";`)).toBe(
      `a = "x\\n${prefix}${'*'.repeat(body.length)}";`,
    )
  })

  it.each([
    ['AWS secret key', 'aws_secret_access_key = ', noise(40), ''],
    ['AWS secret key', "const awsSecretAccessKey = '", noise(40), "'"],
    ['Azure storage key', 'AccountName=a;AccountKey=', `${noise(86)}==`, ';'],
    ['npm token', '//registry.invalid/:_authToken=', noise(36, 'hex'), ''],
    ['Password in a URL', 'postgres://app:', `${noise(9)}@${noise(5)}`, '@db.acme.io:5432/app'],
    ['AWS secret key', "env['AWS_SECRET_ACCESS_KEY'] ||= '", noise(40), "'"],
    ['AWS secret key', 'props.put("aws.secretKey", "', noise(40).replace(/\d/g, 'Z'), '")'],
    ['AWS secret key', 'let secret_access_key: &str = "', noise(40), '";'],
    ['AWS secret key', '<SecretAccessKey>', noise(40), '</SecretAccessKey>'],
    ['AWS secret key', '- name: S3_SECRET\n  value: ', `${noise(20)}/${noise(19)}`, '\n'],
    ['Password in a URL', 'amqps://jobs:', `/${noise(7)}/${noise(8)}`, '@mq.acme.io/main'],
    ['Password in a URL', 'mysql://app:', `73/${noise(12)}`, '@db.acme.io/app'],
    ['Password in a URL', 'smtp://bot@acme.io:', `${noise(6)}{${noise(7)}`, '@mail.acme.io'],
    ['Password in a URL', '"mongodb:\\/\\/app:', noise(14), '@db.acme.io"'],
    ['Password in a URL', 'postgres://db.acme.io/app?sslpassword=', noise(14), '&user=a@b.io'],
    ['Password in a URL', '"Server=db.acme.io;User Id=app;Pwd=', noise(14), ';"'],
    ['Password in a URL', '"host=db.acme.io user=app password=', noise(14), ' port=5432"'],
    ['Password in a URL', 'sql.Open("mysql", "app:', noise(14), '@tcp(db.acme.io:3306)/app")'],
    ['Password in a URL', 'jdbc:oracle:thin:app/', noise(14), '@db.acme.io:1521'],
    ['Password in a URL', 'open("Password=', noise(14), ';Server=db.acme.io;User Id=app")'],
    ['Password in a URL', '"user=app password=', noise(14), ' host=db.acme.io"'],
    ['Password in a URL', `"host=db.acme.io password='`, `${noise(6)} ${noise(7)}`, `'"`],
    ['Password in a URL', 'redis://:', noise(14), '@cache.acme.io'],
  ])('is known by what stands around it: %s after %s', (format, before, secret, after) => {
    expect(found(before + secret + after)).toEqual([[format, secret]])
    expect(maskSecrets(before + secret + after)).toBe(before + '*'.repeat(secret.length) + after)
  })

  it('is known by an access key that follows it', () => {
    const text = `sign('${noise(40)}', 'AKIA${noise(16).toUpperCase()}')`
    expect(found(text).map(([format]) => format)).toEqual(['AWS secret key', 'AWS access key'])
  })

  it('is reported once when it is also the password of a URL', () => {
    expect(found(`https://ci:ghp_${noise(36)}@git.acme.io`).map(([format]) => format)).toEqual([
      'GitHub token',
    ])
  })

  it('does not end a block comment when it is masked', () => {
    expect(maskSecrets(`/* /keys/ghp_${noise(36)}/use */`).match(/\*\//g)).toHaveLength(1)
  })

  it.each([
    'AKIA' + 'IOSFODNN7EXAMPLE',
    'ghp_' + 'x'.repeat(36),
    'sk-proj-' + 'your-api-key-goes-here-1',
    'sk_test_' + noise(24),
    jwt({ sub: '1234567890', name: 'John Doe' }),
    jwt({ iss: 'supabase', role: 'anon' }),
    'postgres://user:' + 'password@db.acme.io',
    `postgres://app:${noise(14)}@localhost/app`,
    `https://maps.acme.io/tiles?zoom=3&access_token=${noise(32)}`,
    `https://${noise(32, 'hex')}@errors.acme.io/4`,
    `new BasicAWSCredentials(id, "${noise(40)}")`,
    `AWS_KEY=${noise(40)}`,
    `minio(secret_key='${noise(40)}')`,
  ])('is masked but not reported when it is a placeholder or public: %s', (text) => {
    expect(found(text)).toEqual([])
    expect(maskSecrets(text)).toContain('********')
  })

  it.each([
    'class="sk-folding-cube-inner-wrapper-2xl"',
    `task-${noise(40)}`,
    'const secretAccessKey = credentialsFromTheEnvironmentOfTheProcess',
    '`postgres://${user}:${password}@${host}`',
    'https://user:$TOKEN@git.acme.io https://user:<token>@git.acme.io amqp://%s:%s@%s',
    'http://localhost:3000?from=a@b.io http://localhost:5173/@vite/client',
    'connect(host=host, password=password)',
    'connect( password=password, host=host)',
    'self.host=host; self.password=password',
    `'host=' + host + ' password=' + password + ' port=1'`,
    `'/login?password='.concat(password, '&a=1')`,
    '`/login?password=${password}&key=title&bypass=1`',
    'postgres://db:5432/app?user=a@b.io file://C:/Users/a@b ssh://git@git.acme.io:team/app@v1',
    `// The secret access key moved in ${noise(40, 'hex')}`,
    'secretAccessKey = readCredentialsFromTheProcessEnvironment',
    `"integrity": "sha512-${noise(86)}=="`,
  ])('is not seen in %s', (text) => {
    expect([found(text), maskSecrets(text)]).toEqual([[], text])
  })
})

describe('a private key', () => {
  const pem = (type, options, encoding) =>
    generateKeyPairSync(type, options)
      .privateKey.export({ format: 'pem', type: 'pkcs8', ...encoding })
      .trim()
  const key = pem('rsa', { modulusLength: 1024 })
  const lines = key.split('\n')

  it.each([
    ['a file', key],
    ['a file with CRLF', lines.join('\r\n')],
    ['a short key', pem('ed25519')],
    [
      'an encrypted key',
      pem(
        'rsa',
        { modulusLength: 1024 },
        { type: 'pkcs1', cipher: 'aes-128-cbc', passphrase: 'a' },
      ),
    ],
    ['JSON', JSON.stringify({ key })],
    ['JSON with escaped slashes', JSON.stringify(key).replaceAll('/', '\\/')],
    ['joined strings', lines.map((line) => `  '${line}\\n'`).join(' +\n')],
    ['one line with spaces', lines.join(' ')],
    ['an array', JSON.stringify(lines, null, 2)],
    ['a comment', lines.map((line) => ` * ${line}`).join('\n')],
    ['numbered lines', lines.map((line, index) => `${index + 9}|${line}`).join('\n')],
    ['a key that spells a word by chance', key.replace(/\n.{5}(?=.*\n.*\n-----END)/, '\nFAkEA')],
    ['an excerpt without its end', lines.slice(0, 5).join('\n')],
  ])('is found and masked in %s', (_, text) => {
    const masked = maskSecrets(text)
    expect(found(text).map(([format]) => format)).toEqual(['Private key'])
    expect(masked.replace(/DEK-Info.*/, '')).not.toMatch(/[A-Za-z0-9]{10}/)
    expect(masked.match(/["'\n]|\\n|-----/g)).toEqual(text.match(/["'\n]|\\n|-----/g))
  })

  it.each([
    ['+=', (line) => `signingKey += "${line}\\n"`],
    ['a builder', (line) => `builder.append("${line}").append(System.lineSeparator());`],
    ['a named line break', (line) => `"${line}"+NEWLINE+`],
    ['byte strings', (line) => `    b'${line}\\n'`],
    ['constants', (line, index) => `const part${index} = '${line}'`],
  ])('is masked, and the code around it is not, when it is built up with %s', (_, write) => {
    const stars = lines.map((line) => line.replace(/^[^-]+$/, (all) => '*'.repeat(all.length)))
    expect(maskSecrets(lines.map(write).join('\n'))).toBe(stars.map(write).join('\n'))
  })

  it.each([
    ['RSA', key],
    ['PKCS #1', pem('rsa', { modulusLength: 2048 }, { type: 'pkcs1' })],
    ['P-256', pem('ec', { namedCurve: 'P-256' })],
    ['Ed25519', pem('ed25519')],
  ])('is masked without its markers, and as base64 of the whole file: %s', (_, text) => {
    for (const body of [text.replace(/-----.*-----|\n/g, ''), btoa(text)]) {
      expect(maskSecrets(`key = "${body}"`)).toBe(`key = "${'*'.repeat(body.length)}"`)
    }
  })

  it('is not seen in code that only names the markers', () => {
    const text = `const head = '${lines[0]}'\nconst body = wrap(key)\nconst tail = '${lines.at(-1)}'`
    expect([found(text), maskSecrets(text)]).toEqual([[], text])
  })
})

describe('masking', () => {
  const marker = '-----BEGIN PRIVATE' + ' KEY-----'

  it('keeps every position, leaves nothing to find, and changes nothing the second time', () => {
    const pieces = [
      ...TOKENS.flatMap(([, prefix, body]) => [prefix + body, prefix]),
      marker,
      noise(64),
    ]
    const glue = fc.constantFrom('\n', ' ', '"', '://', ':', '@', '/', '\\n', 'é', '-', '')
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.constantFrom(...pieces), glue)), (parts) => {
        const text = parts.flat().join('')
        const masked = maskSecrets(text)
        expect(masked.replace(/./g, '.')).toBe(text.replace(/./g, '.'))
        expect(maskSecrets(masked)).toBe(masked)
        expect(findSecrets(masked)).toEqual([])
      }),
      { seed: 4, numRuns: 1000 },
    )
  })

  it.each([
    'eyJ-',
    'sk-',
    '://a:',
    'SG.',
    `${marker}Comment: `,
    `${marker} a `,
    'secretAccessKey= ',
    '?password=',
    'host=a pwd=b ',
    '"a:@tcp(',
    'MHcCAQEE ',
  ])('gets through megabytes of %s', (piece) => {
    expect(findSecrets(piece.repeat(2e6 / piece.length))).toEqual([])
  })
})
