// Writes the declarations that src/index.ts leads to. Those of all other files would add 2 MB.
import path from 'node:path'
import ts from 'typescript'

const { config } = ts.readConfigFile('tsconfig.json', ts.sys.readFile)
const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, path.resolve('.'))
const program = ts.createProgram(fileNames, options)

// A Set's loop also visits what is added while it runs.
const files = new Set([path.resolve('src/index.ts')])
for (const file of files) {
  const { emitSkipped } = program.emit(program.getSourceFile(file), (target, text) => {
    ts.sys.writeFile(target, text)
    for (const { fileName } of ts.preProcessFile(text).importedFiles) {
      if (fileName.startsWith('node:')) continue
      if (!fileName.startsWith('.')) {
        throw new Error(`The public types in ${file} need ${fileName}, which users do not get.`)
      }
      files.add(path.resolve(path.dirname(file), fileName.replace(/\.js$/, '.ts')))
    }
  })
  if (emitSkipped) throw new Error(`${file} has no declarations. Run npx tsc --noEmit to see why.`)
}
