import { type Format, FORMATS } from '../report/format.js'
import { findNearestName } from '../text/nearest.js'
import { GptlintError } from '../text/problem.js'

export interface Output {
  format: Format
  /** Absent for stdout. */
  file: string | undefined
}

/** Pairs each `--output-file` with its `--format`, in the order that they were given. */
export function pairOutputs(
  flags: readonly { flag: 'format' | 'file'; value: string }[],
): Output[] {
  const formats = flags.filter(({ flag }) => flag === 'format')
  // With one format, as in ESLint, the order of the two flags does not matter.
  const inOrder =
    formats.length > 1
      ? flags
      : [
          formats[0] ?? { flag: 'format', value: 'stylish' },
          ...flags.filter((it) => it.flag === 'file'),
        ]

  const outputs: Output[] = []
  for (const { flag, value } of inOrder) {
    const last = outputs.at(-1)
    if (flag === 'format') outputs.push(parseOutput(value))
    else if (last && last.file === undefined) last.file = value
    else
      throw new GptlintError(
        `--output-file ${value} has no --format of its own; put one before it.`,
      )
  }

  const printed = outputs.filter(({ file }) => file === undefined).map(({ format }) => format)
  if (printed.length > 1 && printed.some((it) => !['stylish', 'compact', 'github'].includes(it))) {
    throw new GptlintError(
      `${printed.join(' and ')} cannot share stdout; follow each --format with its own --output-file.`,
    )
  }
  const repeated = outputs.find(
    ({ file }, at) => file && outputs.findIndex((it) => it.file === file) < at,
  )
  if (repeated)
    throw new GptlintError(`Two formats go to ${repeated.file}; give each its own file.`)
  return outputs
}

function parseOutput(value: string): Output {
  const [name = '', ...rest] = value.split(':')
  const format = FORMATS.find((it) => it === name)
  if (format) return { format, file: rest.join(':') || undefined }
  throw new GptlintError(
    `There is no format "${name}"; did you mean "${findNearestName(name, FORMATS)}"? The formats are ${FORMATS.join(', ')}.`,
  )
}
