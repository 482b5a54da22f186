import { csharpPatterns } from './csharp.js'
import { goPatterns } from './go.js'
import { javaPatterns } from './java.js'
import { javascriptPatterns } from './javascript.js'
import { kotlinPatterns } from './kotlin.js'
import type { PatternFacts } from './pattern-facts.js'
import { phpPatterns } from './php.js'
import { pythonPatterns } from './python.js'
import { rubyPatterns } from './ruby.js'
import { rustPatterns } from './rust.js'

/** By the family of a language's record. They are apart from it, as a cached run needs none. */
export const PATTERN_FACTS: Readonly<Record<string, PatternFacts>> = {
  csharp: csharpPatterns,
  go: goPatterns,
  java: javaPatterns,
  javascript: javascriptPatterns,
  kotlin: kotlinPatterns,
  php: phpPatterns,
  python: pythonPatterns,
  ruby: rubyPatterns,
  rust: rustPatterns,
}
