import type { Dialect } from './providers/dialect.js'

/**
 * The dialect in which each model has answered. It may outlive a run, for as long as the endpoint's
 * options stay the same. Limits are not kept, since a server can be restarted with others.
 */
export class EndpointMemory extends Map<string, Dialect> {}
