// An emoji with all that joins it, a pair of flag letters, or else one code point.
const GLYPH =
  /\p{RI}{2}|\p{Emoji}(?:\ufe0f|\p{EMod})?(?:\u200d\p{ExtPict}(?:\ufe0f|\p{EMod})?){0,8}|./gsu
const INVISIBLE = /^[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u
const WIDE =
  /\p{EPres}|.\ufe0f|[\u1100-\u115f\u2e80-\u303e\u3041-\ua4cf\ua960-\ua97f\uac00-\ud7a3\uf900-\ufaff\ufe10-\ufe19\ufe30-\ufe6f\uff01-\uff60\uffe0-\uffe6\u{1f200}-\u{1f2ff}\u{20000}-\u{3fffd}]/u

/** The columns that a line without tabs takes in a terminal. */
export function measureWidth(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length
  let width = 0
  for (const [glyph] of text.matchAll(GLYPH)) {
    if (!INVISIBLE.test(glyph)) width += WIDE.test(glyph) ? 2 : 1
  }
  return width
}

/** The offset itself, or the one before if it would split a surrogate pair. */
export function findCharacterBoundary(text: string, offset: number): number {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset
}

export function clip(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, findCharacterBoundary(text, length - 1))}…`
}
