import { createRequire } from 'node:module'

const load: (id: '#build') => { version: string; id: string } = createRequire(import.meta.url)

/** Written by the build. `id` changes whenever the code does. */
export const build = load('#build')
