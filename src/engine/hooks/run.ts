import { INTERRUPTED } from '../../model/model.js'
import type { LintError } from '../../rules/hooks.js'
import type { Rule } from '../../rules/rule.js'
import { getErrorMessage } from '../../text/problem.js'
import { maskSecrets } from '../../text/secrets.js'
import { type Gap, toGap } from '../finding.js'
import { CLEAN, type Judgement } from '../violation.js'
import { createHookContext, type HookHost } from './context.js'
import { type HookHome, toLintError, readHookResult } from './lint-errors.js'

type Context = ReturnType<typeof createHookContext>
type StageHook<Extra> = ((context: Context & Extra) => unknown) | undefined

/** A rule's hooks for one scope, and what they get beside the common context. */
export interface HookStage<Extra> {
  scope: 'File' | 'Project'
  home: HookHome
  extend: () => Extra
  pre: StageHook<Extra>
  process: StageHook<Extra>
  post: StageHook<Extra & { lintResult: { lintErrors: LintError[] } }>
}

/** Runs a rule's `init`, the first time. */
export function initialise(host: HookHost, rule: Rule): Promise<Gap | undefined> {
  const { initialised } = host.engine
  const outcome =
    initialised.get(rule) ??
    callHook(host, rule, 'init', { folder: '.', file: '.' }, async (context) => {
      await rule.init?.(context)
    }).then((judgement) => judgement?.gap)
  initialised.set(rule, outcome)
  return outcome
}

/** `isFinal` means that a pre hook settled the task. With `undefined`, the model is to judge. */
export async function runFirstHooks<Extra>(
  host: HookHost,
  rule: Rule,
  { scope, home, extend, pre, process }: HookStage<Extra>,
): Promise<{ judgement: Judgement; isFinal: boolean } | undefined> {
  const run = (name: string, hook: NonNullable<StageHook<Extra>>): Promise<Judgement | undefined> =>
    callHook(host, rule, name, home, (context) => hook.call(rule, { ...context, ...extend() }))
  const settled = pre && (await run(`preProcess${scope}`, pre))
  if (settled) return { judgement: settled, isFinal: true }
  return process && { judgement: (await run(`process${scope}`, process)) ?? CLEAN, isFinal: false }
}

/** A post hook may replace the violations. It cannot make unchecked work checked. */
export async function runPostHook<Extra>(
  host: HookHost,
  rule: Rule,
  { scope, home, extend, post }: HookStage<Extra>,
  earlier: Judgement,
): Promise<Judgement> {
  if (!post) return earlier
  const { root } = host.engine.parts
  const lintErrors = earlier.violations.map((it) => toLintError(root, rule.title, it))
  const later = await callHook(host, rule, `postProcess${scope}`, home, (context) =>
    post.call(rule, { ...context, ...extend(), lintResult: { lintErrors } }),
  )
  if (!later) return earlier
  if (later.gap) return { violations: earlier.violations, gap: later.gap }
  return { violations: later.violations, gap: earlier.gap }
}

async function callHook(
  host: HookHost,
  rule: Rule,
  name: string,
  home: HookHome,
  hook: (context: Context) => unknown,
): Promise<Judgement | undefined> {
  const { signal } = host.engine.parts
  const gaps: Gap[] = []
  try {
    const returned = hook(createHookContext(host, rule, home.folder, (gap) => gaps.push(gap)))
    const violations = await readHookResult(host, home, await waitUnlessAborted(returned, signal))
    return violations || gaps[0] ? { violations: violations ?? [], gap: gaps[0] } : undefined
  } catch (error) {
    const message = `The ${name} hook of ${rule.name} failed: ${maskSecrets(getErrorMessage(error))}`
    const failed: Gap = signal.aborted ? toGap(INTERRUPTED) : { cause: 'rule-failed', message }
    return { violations: [], gap: gaps[0] ?? failed }
  }
}

function waitUnlessAborted(value: unknown, signal: AbortSignal): unknown {
  if (!(value instanceof Promise)) return value
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(new Error('Interrupted.'))
    if (signal.aborted) abort()
    signal.addEventListener('abort', abort)
    void value.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort))
  })
}
