import path from 'node:path'

/** The path from one folder to a file or folder, with forward slashes. It is empty for itself. */
export function getRelativePath(from: string, to: string): string {
  return path.relative(from, to).split(path.sep).join('/')
}

/** On Windows, the way to another drive is an absolute path. */
export function isOutside(relative: string): boolean {
  return relative === '..' || relative.startsWith('../') || path.isAbsolute(relative)
}

export function getParentFolder(relative: string): string {
  return relative.slice(0, Math.max(0, relative.lastIndexOf('/')))
}

export function joinPath(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`
}

/** The part of a path below the folder, if the folder holds it. */
export function stripFolder(folder: string, relative: string): string | undefined {
  if (folder === '') return relative
  return relative.startsWith(`${folder}/`) ? relative.slice(folder.length + 1) : undefined
}
