const NAME = /^(?:@[a-z][a-z\d_-]*\/)?[a-z][a-z\d_-]*$/

export function isRuleName(name: string): boolean {
  return NAME.test(name)
}

/** The name of a rule that states none: its file's name, else its title as a slug. */
export function deriveRuleName(filePath: string | undefined, title: string): string | undefined {
  const file = filePath?.split(/[\\/]/).at(-1) ?? ''
  return [file.replace(/\.(?:md|markdown)$/i, ''), toSlug(title)].find(isRuleName)
}

function toSlug(title: string): string {
  const words = title
    .normalize('NFKD')
    .replace(/[\p{M}'’]/gu, '')
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .match(/[a-z\d]+/g)
  return (words ?? []).join('-').replace(/^[\d-]+/, '')
}
