import { readdir, readFile } from 'node:fs/promises'

/** The licence of each package that one of the bundled files belongs to. */
export async function collectLicences(files) {
  const folders = files.flatMap(
    (file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? [],
  )
  const texts = [...new Set(folders)].sort().map(async (folder) => {
    const { name, version, license } = JSON.parse(await readFile(`${folder}/package.json`, 'utf8'))
    const file = (await readdir(folder)).find((it) => /^licen[cs]e/i.test(it))
    const text = file ? await readFile(`${folder}/${file}`, 'utf8') : license
    return `${name} ${version}\n\n${text.trim()}\n`
  })
  return (await Promise.all(texts)).join(`\n${'-'.repeat(72)}\n\n`)
}
