/**
 * Each code page, the commonest characters of its script, and the share of ordinary prose that
 * they make up at least. Bytes read in the wrong code page give half that share or less.
 */
const CODE_PAGES: readonly [name: string, common: RegExp, share: number][] = [
  ['shift_jis', /[ぁ-んァ-ヶ]/g, 0.25],
  ['euc-jp', /[ぁ-んァ-ヶ]/g, 0.25],
  ['euc-kr', /[이다는을를에하지의가고로마세요않사용]/g, 0.2],
  ['gbk', /[的一是不了在有要用和中为请应使个这，。]/g, 0.1],
  ['big5', /[的一是不了在有要用和中為請應使個這，。]/g, 0.1],
  ['windows-1251', /[оеаинтср]/g, 0.35],
  ['koi8-r', /[оеаинтср]/g, 0.35],
  ['windows-1253', /[αοετινηάίέ]/g, 0.35],
]
// A few accented letters in a row, as in a quoted French word, do not make another script.
const MIN_RUN_BYTES = 8

/** In Western text accented letters stand alone. In other scripts whole words are outside ASCII. */
export function looksWestern(bytes: Buffer): boolean {
  const runs = bytes.toString('latin1').match(/[\x80-\xff]+/g) ?? []
  const inRuns = runs.filter(({ length }) => length > 2).join('').length
  return inRuns < MIN_RUN_BYTES || inRuns < runs.join('').length / 2
}

/** Decodes prose in the code page that fits it best, if any fits. */
export function guessCodePage(bytes: Buffer): { name: string; text: string } | undefined {
  const guesses = CODE_PAGES.flatMap(([name, common, share]) => {
    try {
      const text = new TextDecoder(name, { fatal: true }).decode(bytes)
      const fit = (text.match(common)?.length ?? 0) / text.replace(/\p{ASCII}/gu, '').length / share
      return fit >= 1 ? [{ name, text, fit }] : []
    } catch {
      return []
    }
  })
  return guesses.sort((a, b) => b.fit - a.fit)[0]
}
