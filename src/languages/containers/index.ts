import { astro, svelte, vue } from './components.js'
import type { Container } from './container.js'
import { notebook } from './notebook.js'

export const CONTAINERS: readonly Container[] = [vue, svelte, astro, notebook]
