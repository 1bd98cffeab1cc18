// A rule that only rearranges the columns of one atom derives each row once. Into an empty relation
// it therefore needs no search for repeats.
import { isSlot, type Clause } from './clause.js';
import { rangeSize, type Source } from './source.js';

export function isFirstCopy({ head, body, negated, tests, calculations }: Clause): boolean {
  if (head.relation.size > 0 || head.relation.keyed !== undefined) return false;
  if (body.length !== 1 || negated.length + tests.length + calculations.length > 0) return false;
  const slots = body[0].args.filter(isSlot);
  return slots.every((slot, at) => head.args.includes(slot) && slots.indexOf(slot) === at);
}

export function copyRows({ head }: Clause, source: Source): void {
  const { view, range, args } = source;
  const { rows, arity } = source.relation;
  const [first, count] = [range === 'delta' ? view.stable : 0, rangeSize(source)];
  const target = head.relation;
  target.reserveRows(count);
  const [copy, width] = [target.rows, target.arity];
  for (const [column, operand] of head.args.entries()) {
    const from = isSlot(operand) ? args.indexOf(operand) : -1;
    for (let row = 0; row < count; row++)
      copy[row * width + column] =
        from < 0 ? operand : rows[view.rowAt(first + row) * arity + from];
  }
  target.size = count;
}
