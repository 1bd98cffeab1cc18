/** Why a step, or the proof as a whole, is not accepted. */
export class Fault extends Error {
  constructor(
    message: string,
    readonly step?: number,
  ) {
    super(message);
  }
}

/** The step may be right, but the checker cannot tell. */
export class Unchecked extends Fault {}

export function demand(condition: unknown, message: string, step?: number): asserts condition {
  if (!condition) throw new Fault(message, step);
}
