export class EndpointMemory extends Map<string, unknown> {}
