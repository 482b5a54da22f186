// Draws docs/terminal.svg from a run on the demo, with the model that the environment names.
import { spawnSync } from 'node:child_process'
import { writeFileSync } from 'node:fs'

const ARGS = ['-r', 'right-unit', '-r', 'always-handle-promises', 'src/checkout.ts']
const COLUMNS = 104
// The cell of a 14 px monospace font, and the margin around the text.
const [CELL_WIDTH, CELL_HEIGHT, MARGIN] = [8.43, 20, 16]
const TEXT = '#e6edf3'
const COLOURS = { 31: '#ff7b72', 32: '#7ee787', 33: '#e3b341', 36: '#79c0ff', 90: '#8b949e' }

function runDemo() {
  const cache = ['--cache-dir', '../../node_modules/.cache/gptlint-demo']
  const args = ['../../bin/gptlint.js', ...ARGS, '--color', ...cache, ...process.argv.slice(2)]
  const { status, stdout, stderr } = spawnSync(process.execPath, args, {
    cwd: 'fixtures/demo',
    encoding: 'utf8',
  })
  if (status !== 1)
    throw new Error(`The demo should have errors, and gave exit ${status}:\n${stderr}`)
  return `$ gptlint ${ARGS.join(' ')}\n${stdout}${stderr}`.trimEnd()
}

/** Rows of characters with their styles, wrapped between words. */
function layOut(output) {
  const rows = [[]]
  let style = {}
  // eslint-disable-next-line no-control-regex
  for (const [character, code] of output.matchAll(/\x1b\[(\d+)m|[^]/gu)) {
    if (code) style = applyCode(style, Number(code))
    else if (character === '\n') rows.push([])
    else if (rows.at(-1).push({ character, style }) > COLUMNS) {
      const space = rows.at(-1).findLastIndex((cell) => cell.character === ' ')
      rows.push([
        { character: '  ', style },
        ...rows.at(-1).splice(space > 2 ? space + 1 : COLUMNS),
      ])
    }
  }
  return rows
}

function applyCode(style, code) {
  if (code === 1 || code === 2 || code === 22) return { ...style, weight: code }
  if (code in COLOURS || code === 39) return { ...style, colour: COLOURS[code] }
  return code === 0 ? {} : style
}

function drawRow(row, index) {
  const runs = []
  for (const { character, style } of row) {
    if (runs.at(-1)?.style !== style) runs.push({ style, text: '' })
    runs.at(-1).text += character.replace(/[<>&]/, (mark) => `&#${mark.charCodeAt(0)};`)
  }
  const spans = runs.map(({ style: { colour, weight }, text }) => {
    const fill = colour ?? (weight === 2 ? COLOURS[90] : TEXT)
    return `<tspan fill="${fill}"${weight === 1 ? ' font-weight="bold"' : ''}>${text}</tspan>`
  })
  return `<text x="${MARGIN}" y="${MARGIN + (index + 0.75) * CELL_HEIGHT}" xml:space="preserve">${spans.join('')}</text>`
}

const rows = layOut(runDemo())
const width = Math.ceil(COLUMNS * CELL_WIDTH + 2 * MARGIN)
const height = rows.length * CELL_HEIGHT + 2 * MARGIN
const svg = [
  `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" font-family="Menlo, Consolas, 'DejaVu Sans Mono', monospace" font-size="14">`,
  `<rect width="${width}" height="${height}" rx="8" fill="#0d1117"/>`,
  ...rows.map(drawRow),
  '</svg>\n',
]
writeFileSync('docs/terminal.svg', svg.join('\n'))
