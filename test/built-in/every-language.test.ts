import { describe, expect, test } from 'vitest'
import { project } from '../support/project.js'
import { selects } from './support.js'

/** For each rule, code by file ending. The bad cases in fixtures/evals cover the usual forms. */
const FORMS = {
  'no-swallowed-errors': {
    sent: [
      ['py', 'with suppress(Exception):\n    save()'],
      [
        'go',
        'package a\nfunc f() error {\n\tif err := save(); err != nil {\n\t\treturn nil\n\t}\n}',
      ],
      ['rs', 'fn f() { save().ok(); }'],
      ['rb', 'save rescue nil'],
      ['php', '<?php @file_put_contents($path, $text);'],
      ['kt', 'fun f() { runCatching { save() } }'],
    ],
    spared: [
      ['ts', 'try { save() } catch (error) { throw new SaveError(error) }'],
      ['ts', 'save().catch((error) => next(error))'],
      ['py', 'try:\n    import yaml\nexcept ImportError:\n    yaml = None'],
      [
        'go',
        'package a\nfunc f() error {\n\tif err := save(); err != nil {\n\t\treturn err\n\t}\n}',
      ],
      ['rs', 'fn f() { match save() { Ok(_) => Ok(()), Err(_) => Err(Failed), } }'],
      ['rb', 'begin\n  save\nrescue Full => error\n  raise error\nend'],
    ],
  },
  'honest-comments-and-names': {
    sent: [
      ['cs', 'class A {\n// Waits 5 seconds.\nint wait = 500;\n}'],
      ['kt', 'fun isFree(seat: Int): Boolean { seats.remove(seat); return true }'],
      ['php', '<?php\n// Defaults to 20.\n$limit = 50;'],
    ],
    spared: [
      ['ts', '// Loads the settings.\nfunction load() { return read() }'],
      ['py', '# TODO: wait 5 seconds\nwait()'],
    ],
  },
  'no-vacuous-tests': {
    sent: [
      ['ts', 'test("a", () => { load().then((rows) => { expect(rows).toEqual([]) }) })'],
      ['ts', 'test("a", () => { if (row) { expect(row.id).toBe(1) } })'],
      ['ts', 'test("a", () => { expect(row).toBeDefined })'],
      ['py', 'def test_a(self):\n    self.assertTrue(total(), 3)'],
      ['py', 'def test_a(send):\n    send.assert_called_once'],
      ['cs', 'class A {\n[Fact]\npublic void Adds() { Add(1, 2); }\n}'],
      ['kt', 'class A {\n@Test\nfun adds() { add(1, 2) }\n}'],
      ['php', '<?php class A { public function testAdds() { $this->assertTrue(true); } }'],
    ],
    spared: [
      ['ts', 'test("a", async () => { await expect(load()).rejects.toThrow() })'],
      ['ts', 'test("a", () => { for (const row of rows) expect(row.id).toBe(1) })'],
      ['js', 'it("a", () => { assert.strictEqual(add(1, 2), 3) })'],
      ['py', 'def test_a():\n    with pytest.raises(Full):\n        save()'],
      ['py', 'def test_a(self):\n    self.assertEqual(1, count())'],
      [
        'go',
        'package a\nfunc TestA(t *testing.T) {\n\tif add() != 3 {\n\t\tt.Error("sum")\n\t}\n}',
      ],
      ['rs', '#[test]\nfn adds() { assert_eq!(add(1, 2), 3); }'],
      ['java', 'class A {\n@Test\nvoid adds() { assertEquals(3, add(1, 2)); }\n}'],
      ['kt', 'class A {\n@Test\nfun adds() { assertEquals(3, add(1, 2)) }\n}'],
      ['cs', 'class A {\n[Fact]\npublic void Adds() { Assert.Equal(3, Add(1, 2)); }\n}'],
      ['rb', 'it "adds" do\n  expect(add(1, 2)).to eq(3)\nend'],
      ['php', '<?php class A { public function testAdds() { $this->assertSame(3, add(1, 2)); } }'],
    ],
  },
  'no-leftover-stubs': {
    sent: [
      ['cs', 'class A { void Pay() { throw new NotImplementedException(); } }'],
      ['kt', 'fun pay() { TODO("call the bank") }'],
      ['rb', 'def authorized?(user)\n  true\nend'],
      ['py', 'def verify_token(token):\n    return True'],
    ],
    spared: [
      ['py', 'def area(self):\n    raise NotImplementedError'],
      ['ts', '// TODO: make this faster\nfunction f() { return mockServer.start() }'],
    ],
  },
  'no-hardcoded-secrets': {
    sent: [
      ['py', 'SECRET_KEY = os.environ.get("KEY", "tulip-harbour")'],
      ['py', 'connect(user="sync", password="tulip-harbour")'],
      ['py', 'settings = {"password": "tulip-harbour"}'],
      ['go', 'package a\nfunc f() { password := "tulip-harbour" }'],
      ['go', 'package a\nvar db = Config{Password: "tulip-harbour"}'],
      ['rs', 'const API_TOKEN: &str = "tulip-harbour";'],
      ['java', 'class A { String password = "tulip-harbour"; }'],
      ['kt', 'val password = "tulip-harbour"'],
      ['cs', 'class A { string Password = "tulip-harbour"; }'],
      ['rb', 'login(password: "tulip-harbour")'],
      ['php', "<?php $db = ['password' => 'tulip-harbour'];"],
      ['ts', 'const db = { password: "lily99" }'],
    ],
    spared: [
      ['py', 'title = "Quarterly report"'],
      ['tsx', 'const icon = <path d="M3.5 1h2v4a1.25 2 0 0 1-2.5 3l4z" />'],
    ],
  },
  'use-correct-english': {
    sent: [
      ['py', '# Seperate the rows.'],
      ['go', 'package a\nvar hint = "Your changes has been saved"'],
    ],
    spared: [['tsx', 'const row = <p className="flex items-center" id="total" />']],
  },
}

describe.each(Object.entries(FORMS))('the pattern of %s', (name, { sent, spared }) => {
  test.each(sent)('selects, in .%s, %j', async (ending, code) => {
    expect(await selects(name, code, `a.${ending}`)).toBe(true)
  })

  test.each(spared)('spares, in .%s, %j', async (ending, code) => {
    expect(await selects(name, code, `a.${ending}`)).toBe(false)
  })
})

test('the preset reads another language only once `files` names it', async () => {
  const list = async (more) => {
    const app = project({
      'gptlint.config.mjs': `import { recommendedConfig } from 'gptlint'\nexport default [...recommendedConfig, ${more}]`,
      'a.ts': 'export {}\n',
      'pay.py': 'def pay():\n    # TODO: actually charge the card\n    return True\n',
    })
    return (await app.run(['--dry-run'])).stdout
  }
  expect(await list('{}')).not.toContain('no-leftover-stubs')
  expect(await list("{ files: ['**/*.py'] }")).toContain('no-leftover-stubs')
})
