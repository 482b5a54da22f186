// The package has no types of its own. It takes the arguments of Node's `spawn`.
declare module 'cross-spawn' {
  export { spawn as default } from 'node:child_process'
}
