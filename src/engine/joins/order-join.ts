import { isSlot, type Clause, type Operand } from './clause.js';
import { accessOf, rangeSize, type JoinOrder, type Source } from './source.js';

// Costs, in units of one row of a scan.
const PROBE = 4;
const CHAIN_START = 1;
const CHAIN_ROW = 3;
/** Where many rows are spread over many keys, each step along a chain is a wait for memory. */
const FAR_CHAIN_ROW = 8;
const [MANY_ROWS, MANY_KEYS] = [1 << 16, 1 << 8];
/** Low, since an index serves later rounds too. */
const INDEX_ROW = 0.4;
const HEAD = 3;

/** Some loops of a join, outermost first. */
interface Prefix {
  readonly order: readonly number[];
  /** For each bound variable, about how many values it takes. */
  readonly values: ReadonlyMap<Operand, number>;
  readonly bindings: number;
  readonly cost: number;
}

/** Adds the variables that calculations bind. Each takes about as many values as its richest input. */
function withCalculated(
  values: Map<Operand, number>,
  { calculations }: Clause,
): Map<Operand, number> {
  for (let known = -1; known < values.size;) {
    known = values.size;
    for (const { inputs, result = 0 } of calculations) {
      const counts = inputs.filter(isSlot).map((slot) => values.get(slot) ?? NaN);
      if (isSlot(result) && !values.has(result) && !counts.includes(NaN))
        values.set(result, Math.max(1, ...counts));
    }
  }
  return values;
}

/** Sizes are estimated as in System R: columns are independent, and the smaller set of values lies within the larger. */
function extend(
  prefix: Prefix,
  position: number,
  clause: Clause,
  sources: readonly Source[],
): Prefix {
  const source = sources[position];
  const { kind, keys } = accessOf(source, prefix.values);
  const size = rangeSize(source);
  const keyValues = keys.reduce(
    (product, column) =>
      product *
      Math.max(
        Math.min(size, source.view.distinct(column)),
        prefix.values.get(source.args[column])!,
      ),
    1,
  );
  // Keys are seldom independent, so a longer one is trusted only down to a share of one match.
  let matches = Math.max(size / keyValues, keys.length > 1 ? 0.25 * (size / source.view.size) : 0);
  const order = [...prefix.order, position];
  const values = new Map(prefix.values);
  // A `distinct` test that this loop completes nearly always passes, so it does not make the loop go on.
  const isPending = ({ operator, args }: Clause['tests'][number]): boolean =>
    operator !== 'distinct' ||
    args.some(
      (operand) => isSlot(operand) && !values.has(operand) && !source.args.includes(operand),
    );
  const readers = [
    clause.head,
    ...clause.tests.filter(isPending),
    ...clause.negated,
    ...clause.calculations,
    ...sources.filter((_, other) => !order.includes(other)),
  ];
  let read = false;
  for (const [column, operand] of source.args.entries()) {
    if (!isSlot(operand)) continue;
    read ||= !prefix.values.has(operand) && readers.some(({ args }) => args.includes(operand));
    values.set(operand, Math.min(values.get(operand) ?? size, source.view.distinct(column)));
  }
  if (!read) matches = Math.min(matches, 1);
  const isFar = size > MANY_ROWS && keys.some((column) => source.view.distinct(column) > MANY_KEYS);
  const walk =
    (keys.length > 1 ? PROBE : CHAIN_START) + (isFar ? FAR_CHAIN_ROW : CHAIN_ROW) * matches;
  const step = kind === 'scan' ? matches : kind === 'probe' ? PROBE : walk;
  const indexing = kind === 'chain' ? INDEX_ROW * source.view.unindexed(keys) : 0;
  return {
    order,
    values: withCalculated(values, clause),
    bindings: prefix.bindings * matches,
    cost: prefix.cost + Math.max(1, prefix.bindings) * step + indexing,
  };
}

/** Tries each atom as the outermost loop, nests the rest greedily, and ranks the orders on the present sizes. */
export function orderJoin(clause: Clause, sources: readonly Source[]): JoinOrder[] {
  const outlook = ({ cost, bindings }: Prefix): number => cost + HEAD * bindings;
  const best = (candidates: Prefix[]): Prefix =>
    candidates.reduce((left, right) => (outlook(right) < outlook(left) ? right : left));
  const positions = [...sources.keys()];
  const plans = positions.map((first) => {
    let prefix = extend(
      { order: [], values: withCalculated(new Map(), clause), bindings: 1, cost: 0 },
      first,
      clause,
      sources,
    );
    while (prefix.order.length < sources.length) {
      const from = prefix;
      prefix = best(
        positions
          .filter((position) => !from.order.includes(position))
          .map((position) => extend(from, position, clause, sources)),
      );
    }
    return prefix;
  });
  return plans
    .map((plan) => ({ order: plan.order, cost: outlook(plan) }))
    .sort((left, right) => left.cost - right.cost);
}
