import { once } from 'node:events'
import { expect, test } from 'vitest'
import { config, findCharges, PAY } from '../support/rules.js'
import { startEditor, toUri, waitFor } from './editor.js'
import { createSample, holdAnswers, NOISY_CONFIG, refuseKey } from './sample.js'

const listPlaces = async (diagnosing) =>
  (await diagnosing).map(({ code, range: { start } }) => `${code} ${start.line}:${start.character}`)

test('typing shows patterns and cached verdicts, and only a save asks the model', async () => {
  const app = await createSample(NOISY_CONFIG)
  const editor = await startEditor(app)
  const buffer = editor.createBuffer('src/new.ts')
  expect(await buffer.open("say('😀'); alert(1)\r\n")).toMatchObject([
    {
      code: 'no-alert',
      source: 'gptlint',
      severity: 1,
      message: 'Show a toast',
      range: { start: { line: 0, character: 11 }, end: { line: 0, character: 19 } },
    },
  ])
  expect(await buffer.type(PAY)).toEqual([])
  expect(app.server.requests).toEqual([])
  expect(await listPlaces(buffer.save())).toEqual(['no-charge 2:9'])
  expect(await listPlaces(buffer.type(PAY))).toEqual(['no-charge 2:9'])
  expect(await buffer.type('go()\n')).toEqual([])
  await buffer.type(PAY)
  await waitFor(() => editor.published.at(-1).diagnostics[0]?.code === 'no-charge')
  expect(await buffer.close()).toEqual([])
  expect([app.server.requests.length, editor.faults, editor.messages]).toEqual([2, [], []])
})

test('an answer about text that has since changed is kept, but not shown', async () => {
  const { script, release } = holdAnswers(findCharges)
  const app = await createSample({}, { script })
  const editor = await startEditor(app)
  const buffer = editor.createBuffer('pay.ts')
  await buffer.open(PAY)
  const saving = buffer.save()
  await waitFor(() => app.server.requests.length > 0)
  await Promise.all([saving, buffer.type('go()\n')])
  release()
  await waitFor(() => app.server.requests[1]?.response.writableEnded)
  await buffer.type('go()\ngo()\n')
  expect(editor.published.flatMap(({ diagnostics }) => diagnostics)).toEqual([])
  await buffer.type(PAY)
  await waitFor(() => editor.published.at(-1).diagnostics[0]?.code === 'no-charge')
  expect(app.server.requests).toHaveLength(2)
})

test('a failed save is a message and a mark that stays, until a save succeeds', async () => {
  let script = refuseKey
  const app = await createSample({}, { script: (request) => script(request) })
  const editor = await startEditor(app)
  const buffer = editor.createBuffer('pay.ts')
  const failure = [{ message: expect.stringContaining('Not checked') }]
  await buffer.open(PAY)
  expect(await buffer.save()).toMatchObject(failure)
  expect(await buffer.type(`${PAY}\n`)).toMatchObject(failure)
  script = findCharges
  expect(await listPlaces(buffer.save())).toEqual(['no-charge 2:9'])
  expect(editor.messages).toEqual([expect.stringContaining('Not checked')])
})

test('a save keeps to the spending cap', async () => {
  const app = await createSample()
  const buffer = (await startEditor(app, { args: ['--max-tokens', '10'] })).createBuffer('pay.ts')
  await buffer.open(PAY)
  expect(await buffer.save()).toMatchObject([{ message: expect.stringContaining('--max-tokens') }])
  expect(app.server.requests).toEqual([])
})

test('a broken config is shown, and its repair is noticed', async () => {
  const app = await createSample(config('{'))
  const editor = await startEditor(app)
  const failure = [{ message: expect.stringContaining('gptlint.config.mjs') }]
  expect(await editor.createBuffer('a.ts').open('alert(1)\n')).toMatchObject(failure)
  app.write(config())
  await editor.connection.sendNotification('workspace/didChangeWatchedFiles', { changes: [] })
  expect((await waitFor(() => editor.published[1])).diagnostics).toMatchObject([
    { code: 'no-alert' },
  ])
  expect(editor.messages).toHaveLength(1)
})

test('each folder has its own rules, and what is in none is left alone', async () => {
  const app = await createSample({ '.gptlintignore': 'vendor\n' })
  const other = await createSample(config({ rules: { 'no-alert': 'warn' } }))
  const editor = await startEditor(app)
  const open = (name, uri) => editor.createBuffer(name, uri).open('alert(1)\n')
  for (const name of ['vendor/a.ts', 'node_modules/a/a.ts', 'notes.txt'])
    expect(await open(name)).toEqual([])
  expect(await open('', 'untitled:Untitled-1')).toEqual([])
  expect(await open('', `${toUri(app.root)}/%5Bid%5D%20%C3%A9%23(a)/%61.ts`)).toMatchObject([
    { severity: 1 },
  ])

  expect(await open('', toUri(other.at('a.ts')))).toEqual([])
  const event = { added: [{ uri: toUri(other.root), name: 'other' }], removed: [] }
  await editor.connection.sendNotification('workspace/didChangeWorkspaceFolders', { event })
  expect(await open('', toUri(other.at('b.ts')))).toMatchObject([{ severity: 2 }])
})

test('actions fix one finding or all, and keep the line ends and the mark', async () => {
  const buffer = (await startEditor(await createSample())).createBuffer('a.ts')
  await buffer.open("\uFEFFalert('😀')\r\nif (a) {\r\n\talert(2)\r\n}\r\n")
  const allFixed = "\uFEFFtoast('😀')\r\nif (a) {\r\n\ttoast(2)\r\n}\r\n"
  expect(await buffer.tryActions(2)).toEqual({
    'Fix this no-alert problem': "\uFEFFalert('😀')\r\nif (a) {\r\n\ttoast(2)\r\n}\r\n",
    'Disable no-alert for this line':
      "\uFEFFalert('😀')\r\nif (a) {\r\n\t// gptlint-disable-next-line no-alert\r\n\talert(2)\r\n}\r\n",
    'Fix all fixable gptlint problems': allFixed,
  })
  expect(await buffer.tryActions(1)).toEqual({})
  expect(await buffer.tryActions(1, ['source.fixAll'])).toEqual({
    'Fix all fixable gptlint problems': allFixed,
  })
})

test('a disable comment takes the form that its place allows, and works', async () => {
  const definition = `{ name: 'no-todo', title: 'No', processFile: ({ file }) => ({ lintErrors: file.content.includes('TODO') ? [{ message: 'No', codeSnippet: 'TODO' }] : [] }) }`
  const app = await createSample(config(`{ files: ['**/*'], ruleDefinitions: [${definition}] }`))
  const editor = await startEditor(app)
  const [next, same] = ['gptlint-disable-next-line no-todo', 'gptlint-disable-line no-todo']
  const samples = {
    'a.tsx': `const a = (\n  <p>\n«    {/* ${next} */}\n»    {TODO}\n  </p>\n)\n`,
    'b.tsx': `const a = (\n  <p\n«    // ${next}\n»    id={TODO}\n  />\n)\n`,
    'c.ts': `const a = \`\n  \${«/* ${same} */ »TODO}\n\`\n`,
    'd.ts': `// eslint-disable-next-line no-undef\nTODO()« // ${same}»\n`,
    'e.py': `def go():\n«    # ${next}\n»    TODO()\n`,
    'f.py': `a = 1 + \\\n  TODO« # ${same}»\n`,
    'g.vue': `<template>\n«  <!-- ${next} -->\n»  <p>TODO</p>\n</template>\n`,
    'h.vue': `<script setup>\n«// ${next}\n»TODO()\n</script>\n`,
    'i.html':
      '«<!-- gptlint-disable no-todo -->\n»<p\n  id="TODO"\n>«<!-- gptlint-enable no-todo -->»a</p>\n',
    'j.md': `«<!-- ${next} -->\n»TODO\n`,
    'k.css': `«/* ${next} */\n».TODO {}\n`,
    'l.sql': `«-- ${next}\n»SELECT TODO\n`,
  }
  for (const [name, sample] of Object.entries(samples)) {
    const buffer = editor.createBuffer(name)
    const [{ range }] = await buffer.open(sample.replace(/«[^»]*»/g, ''))
    const silenced = sample.replace(/[«»]/g, '')
    expect(await buffer.tryActions(range.start.line), name).toEqual({
      'Disable no-todo for this line': silenced,
    })
    expect(await buffer.type(silenced), name).toEqual([])
  }
})

test('bad input gets an error, a stray exception is survived, and shutdown ends it', async () => {
  const stray = "(setTimeout(() => { throw new Error('stray') }), {})"
  const editor = await startEditor(await createSample(config(stray)))
  const { child, connection, refusals } = editor
  child.stdin.write(
    'Content-Length: 2\r\n\r\n{]Content-Length: 4\r\n\r\nnullContent-Length: x\r\n\r\n{"a":1}',
  )
  await expect(connection.sendRequest('textDocument/codeAction', {})).rejects.toMatchObject({
    code: -32602,
  })
  await expect(connection.sendRequest('gptlint/unknown')).rejects.toMatchObject({ code: -32601 })
  await connection.sendNotification('textDocument/didOpen', {})
  expect(refusals.join().match(/-32\d+/g)).toEqual(['-32700', '-32600', '-32700'])

  const buffer = editor.createBuffer('a.ts')
  await buffer.open('')
  expect(await listPlaces(buffer.type('alert(1)\n'))).toEqual(['no-alert 0:0'])
  await connection.sendRequest('shutdown')
  await connection.sendNotification('exit')
  expect(await once(child, 'exit')).toEqual([0, null])
})
