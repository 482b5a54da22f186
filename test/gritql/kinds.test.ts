import { readFileSync } from 'node:fs'
import { expect, it } from 'vitest'
import { getNodeTypes } from '../../src/gritql/code/node-types.js'
import { findLanguage } from '../../src/languages/languages.js'

it.each(['TypeScript', 'Tsx'])('every node and field of the %s grammar is known', (grammar) => {
  const types = readFileSync(`node_modules/@ast-grep/napi/lang/${grammar}.d.ts`, 'utf8')
  const nodes = JSON.parse(types.slice(types.indexOf('{'), types.lastIndexOf('}') + 1))
  const unknown = Object.values(nodes).flatMap(({ type, subtypes, fields = {} }) => {
    if (subtypes) return []
    const known = getNodeTypes(findLanguage('ts')).get(type)?.fields
    return known ? Object.keys(fields).filter((field) => !known.has(field)) : [type]
  })
  expect(Object.keys(nodes).length).toBeGreaterThan(100)
  expect(unknown).toEqual([])
})
