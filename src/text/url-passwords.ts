import type { Span } from './lines.js'

/** A value that its place in a URL or a connection string marks as a credential. */
interface Password extends Span {
  /** The text that names the server, or `undefined` when the value may well be public. */
  host: string | undefined
}

const USER_INFO =
  /:\\?\/\\?\/(?:[^\s:/?#'"`[\\]{0,100}:(?<plain>[^\s/'"`\\]{1,200})|(?<user>[^\s:/?#@'"`[\\]{0,100}):(?<slashed>[^\s@'"`\\]{1,200}(?:@[^\s/'"`\\]{0,200})?)|(?<token>[\w-]{20,200}))@(?<host>[\w.[\]-]{0,100})/dg
/** Go's MySQL driver and Oracle's JDBC driver take credentials without `://`. */
const DRIVER_INFO =
  /(?:["'`=][\w.-]{1,60}:(?=[^\s'"`]{1,200}@(?:tcp|unix)\()|jdbc:oracle:\w{1,10}:\w{1,60}\/)(?<plain>[^\s'"`]{1,200})@(?:(?:tcp|unix)\(|\/\/)?(?<host>[\w.-]{0,100})/dg
const PARAMETER =
  /(?<separator>[?&; "'`])(?<name>[\w.-]{0,30}?(?:(?<password>pass(?:word|wd)?|pwd)|secret|token|key|sig|signature))=(?:'(?<quoted>[^\s'"`;,+)][^\n'"`]{0,200})'|(?<value>[^\s&;'"`\\=][^\s&;'"`\\]{0,2000}))/dgi
const CONNECTION_STRING =
  /(?<![\w.])(?:server|host|data source|database|dbname|user id|uid)=|jdbc:/i
const SERVER = /(?::\/\/(?:[^\s/@]*@)?|(?:server|host|data source)=(?:tcp:)?)([\w.-]+)/i
const INTERPOLATION = /^[$%]\(?\w+\)?[s%]?$|\{.*\}|<.*>|\$[({]|^[{<]|^\[.*\]$/
const REST_OF_STRING = /^[; ][^\n'"`]*/
/** How far from a parameter its URL or connection string is looked for. */
const LONGEST_ADDRESS = 300
/** A shorter value of `key` or `token` is usually a name, such as `?key=title`. */
const SHORTEST_TOKEN = 16

/** In `https://host:8443/packages/@scope`, what reads as a password is a port and a path. */
function isPortAndPath(scheme: string, user: string, password: string): boolean {
  if (password.endsWith('/') && /(?:http|ws)s?$/.test(scheme)) return true
  if (/^(?:port|\$\w+|%[sd]|\*)\//i.test(password)) return true
  if (password.startsWith('/')) return user.length <= 1 && scheme.endsWith('file')
  if (!/^\d{1,5}[/?#]/.test(password)) return false
  return /(?:http|ws)s?$/.test(scheme) || /\.|localhost/.test(user) || /[?#]/.test(password)
}

function findUserInfoPasswords(text: string): Password[] {
  const drivers = /@(?:tcp|unix)\(|jdbc:oracle/.test(text) ? text.matchAll(DRIVER_INFO) : []
  return [...text.matchAll(USER_INFO), ...drivers].flatMap((match) => {
    const { user = '', plain, slashed, token, host } = match.groups ?? {}
    const spans = match.indices?.groups
    const [start, end] = spans?.plain ?? spans?.slashed ?? spans?.token ?? [0, 0]
    const scheme = text.slice(Math.max(0, match.index - 5), match.index)
    const isHarmless =
      INTERPOLATION.test(text.slice(start, end)) ||
      (plain !== undefined && /^\d{1,5}[?#].*=/.test(plain)) ||
      (slashed !== undefined && isPortAndPath(scheme, user, slashed)) ||
      (token !== undefined && !/^[A-Za-z]*\d\w*$/.test(token))
    return isHarmless ? [] : [{ start, end, host: token === undefined ? host : undefined }]
  })
}

function findParameterPasswords(text: string): Password[] {
  if (!/(?:pass|word|wd|secret|token|key|sig|signature)=/i.test(text)) return []
  return [...text.matchAll(PARAMETER)].flatMap((match) => {
    const { separator = '', name = '', password, quoted } = match.groups ?? {}
    const [start, end] = match.indices?.groups?.quoted ?? match.indices?.groups?.value ?? [0, 0]
    const value = text.slice(start, end)
    const before = text.slice(Math.max(0, match.index - LONGEST_ADDRESS), match.index)
    const line = before.slice(before.lastIndexOf('\n') + 1)
    const rest =
      REST_OF_STRING.exec(text.slice(match.index + match[0].length, end + LONGEST_ADDRESS))?.[0] ??
      ''
    const opensString = /["'`]/.test(separator)
    const address = (opensString ? '' : line) + rest
    // With a comma before it, `password=value` is a keyword argument in code. A quote after a
    // query's `=` ends the string.
    const isInAddress = /[?&]/.test(separator)
      ? !/[&?]$/.test(line) && quoted === undefined
      : CONNECTION_STRING.test(address) && (opensString || !/[,(]\s*$/.test(line))
    const isPassword = password !== undefined && !/(?:by|com)pass$/i.test(name)
    const isToken = value.length >= SHORTEST_TOKEN && /^(?=.*\d)[\w%+/=.~-]+$/.test(value)
    if (!isInAddress || INTERPOLATION.test(value) || !(isPassword || isToken)) return []
    return [{ start, end, host: isPassword ? SERVER.exec(line + rest)?.[1] : undefined }]
  })
}

/** Passwords and tokens in URLs and connection strings, in order. */
export function findPasswords(text: string): Password[] {
  const all = [...findUserInfoPasswords(text), ...findParameterPasswords(text)]
  let end = 0
  return all
    .sort((a, b) => a.start - b.start)
    .filter((password) => {
      if (password.start < end) return false
      end = password.end
      return true
    })
}
