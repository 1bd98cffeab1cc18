// The aggregates. Each gives the same result in whatever order its values come.
import { add, divide } from './arithmetic.js';
import { totalOrder } from './comparison.js';
import { asFloating, floatingOperand, integerOperand } from './numbers.js';
import { isExact, isNumber, type FloatingOperand, type Operand, type Outcome } from './operand.js';
import type { AggregateName } from './signatures.js';

/** The running state of one group. For `distinct`, the caller adds each term once. */
export interface Accumulator {
  /** An error makes the result an error. */
  add(value: Outcome): void;
  /** Of no values, `count` and `sum` give 0 and the others an error. */
  result(): Outcome;
}

class Count implements Accumulator {
  private count = 0;
  private failed = false;

  add(value: Outcome): void {
    this.count++;
    this.failed ||= value === undefined;
  }

  result(): Outcome {
    return this.failed ? undefined : integerOperand(this.count);
  }
}

/** Floating addition is not associative, so those numbers are kept, and added in ascending order. */
class Sum implements Accumulator {
  private exact: Outcome = integerOperand(0);
  private floating: number[] | undefined;
  private kind: FloatingOperand['kind'] = 'float';

  add(value: Outcome): void {
    if (this.exact === undefined) return;
    if (value === undefined || !isNumber(value)) this.exact = undefined;
    else if (isExact(value)) this.exact = add(this.exact, value);
    else {
      (this.floating ??= []).push(value.value);
      if (value.kind === 'double') this.kind = 'double';
    }
  }

  result(): Outcome {
    const { exact, floating, kind } = this;
    if (exact === undefined || floating === undefined || !isNumber(exact)) return exact;
    const sorted = Float64Array.from(floating).sort();
    return floatingOperand(
      kind,
      sorted.reduce((sum, next) => sum + next) + asFloating(kind, exact),
    );
  }
}

class Average extends Sum {
  private count = 0;

  override add(value: Outcome): void {
    this.count++;
    super.add(value);
  }

  override result(): Outcome {
    const sum = super.result();
    return sum && divide(sum, integerOperand(this.count));
  }
}

/** The first or the last in the order of ORDER BY. */
class Extreme implements Accumulator {
  private best: Operand | undefined;
  private failed = false;

  constructor(private readonly direction: 1 | -1) {}

  add(value: Outcome): void {
    if (value === undefined) this.failed = true;
    else if (value === this.best) return;
    else if (this.best === undefined || this.direction * totalOrder(value, this.best) > 0)
      this.best = value;
  }

  result(): Outcome {
    return this.failed ? undefined : this.best;
  }
}

export const AGGREGATES: Readonly<Record<AggregateName, () => Accumulator>> = {
  count: () => new Count(),
  sum: () => new Sum(),
  avg: () => new Average(),
  min: () => new Extreme(-1),
  max: () => new Extreme(1),
};
