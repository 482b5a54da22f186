export default {
  entry: [
    'src/cli/main.ts',
    'src/linter/fact-worker.ts',
    'scripts/{load-bundle,warm-up}.js',
    'test/live/*.live.ts',
    'gptlint.config.js',
  ],
  project: ['{src,rules,scripts,bench,bin,test}/**/*.{js,ts}'],
  // An exported function's types must be exported too, or the declarations cannot name them.
  ignoreExportsUsedInFile: { interface: true, type: true },
  // Knip does not see the subpaths of package.json that are read through `createRequire`.
  exclude: ['subpaths'],
  // Grammars are loaded by name at run time, and a test starts lint-staged by its path.
  ignoreDependencies: [/^@ast-grep\/lang-/, 'lint-staged'],
}
