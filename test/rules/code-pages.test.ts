import { expect, test } from 'vitest'
import { loadRules } from '../../src/rules/load.js'
import { project } from '../support/project.js'

function loadTitled(title) {
  const { root } = project({
    '.gptlint/a.md': Buffer.concat([Buffer.from('# '), title, Buffer.from('\r\n')]),
  })
  const none = { ruleFiles: [], definitions: [], named: [], only: [] }
  return loadRules({ root, cwd: root, memo: new Map(), ...none })
}

test.each([
  [
    'shift_jis',
    'ログに個人情報を書かないでください',
    '838d834f82c98cc2906c8fee95f182f08f9182a982c882a282c582ad82be82b382a2',
  ],
  [
    'euc-jp',
    'ログに個人情報を書かないでください',
    'a5eda5b0a4cbb8c4bfcdbef0caf3a4f2bdf1a4aba4caa4a4a4c7a4afa4c0a4b5a4a4',
  ],
  [
    'euc-kr',
    '로그에 개인 정보를 쓰지 마세요',
    'b7ceb1d7bfa120b0b3c0ce20c1a4bab8b8a620beb2c1f620b8b6bcbcbfe4',
  ],
  [
    'gbk',
    '不要在日志中写入用户的密码。',
    'b2bbd2aad4dac8d5d6bed6d0d0b4c8ebd3c3bba7b5c4c3dcc2eba1a3',
  ],
  [
    'big5',
    '不要在日誌中寫入使用者的密碼。',
    'a4a3ad6ea662a4e9bb78a4a4bc67a44aa8cfa5ceaaccaabab14bbd58a143',
  ],
  [
    'windows-1251',
    'Не пишите пароли в журнал событий',
    'cde520efe8f8e8f2e520efe0f0eeebe820e220e6f3f0ede0eb20f1eee1fbf2e8e9',
  ],
  [
    'koi8-r',
    'Не пишите пароли в журнал событий',
    'eec520d0c9dbc9d4c520d0c1d2cfccc920d720d6d5d2cec1cc20d3cfc2d9d4c9ca',
  ],
  [
    'windows-1253',
    'Μην γράφετε κωδικούς στο αρχείο καταγραφής',
    'cce7ed20e3f1dcf6e5f4e520eaf9e4e9eaeffdf220f3f4ef20e1f1f7e5dfef20eae1f4e1e3f1e1f6def2',
  ],
])('a rule in %s is read as written, with a warning', async (name, title, hex) => {
  expect(await loadTitled(Buffer.from(hex, 'hex'))).toMatchObject({
    rules: [{ title }],
    warnings: [expect.stringContaining(`read as ${name}`)],
  })
})

test.each([
  ['Schreibe \x84gro\xdf\x93', 'Schreibe „groß“'],
  ['Dire \xabR\xc9SUM\xc9\xbb ou \x93caf\xe9\x85\x94', 'Dire «RÉSUMÉ» ou “café…”'],
])('Windows-1252 that is partly valid UTF-8 is read as written (%#)', async (bytes, title) => {
  expect(await loadTitled(Buffer.from(bytes, 'latin1'))).toMatchObject({
    rules: [{ title }],
    warnings: [],
  })
})

test('a rule in an unknown code page is refused, and not sent as nonsense', async () => {
  const thai = Buffer.from('cdc2e8d2e0a2d5c2b9c3cbd1cabce8d2b9c5a7e3b9bad1b9b7d6a1', 'hex')
  await expect(loadTitled(thai)).rejects.toThrow('save it as UTF-8')
})
