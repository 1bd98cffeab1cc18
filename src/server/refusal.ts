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

export function busy(limit: string): Refusal {
  const message = `the limit of ${limit} in progress was reached`;
  return new Refusal(503, message, undefined, { 'Retry-After': '1' });
}
