import type { OutgoingHttpHeaders } from 'node:http';

/** A request that gets this status in place of an answer. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly hint?: string,
    readonly headers: OutgoingHttpHeaders = {},
  ) {
    super(message);
  }
}
