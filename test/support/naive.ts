// The reference evaluator: it tries every rule on all the facts until nothing is new. It shares no code with the engine.
import { totalOrder } from '../../src/datatypes/functions/comparison.js';
import { callOf } from '../../src/datatypes/functions/table.js';
import { operandOf, textOf } from '../../src/datatypes/functions/text.js';

export type Facts = Map<string, Map<string, string[]>>;

const valueOf = (term, binding) => (term.kind === 'constant' ? term.text : binding[term.name]);

function add(facts: Facts, predicate: string, row: string[]) {
  if (!facts.has(predicate)) facts.set(predicate, new Map());
  const rows = facts.get(predicate);
  return rows.size < rows.set(row.join(' '), row).size;
}

function* extensions({ predicate, args }, facts: Facts, binding) {
  const known = args.map((term) => valueOf(term, binding));
  for (const row of facts.get(predicate)?.values() ?? []) {
    if (known.some((value, at) => value !== undefined && value !== row[at])) continue;
    const extended = { ...binding };
    if (
      args.every(
        (term, at) => term.kind === 'constant' || (extended[term.name] ??= row[at]) === row[at],
      )
    )
      yield extended;
  }
}

const apply = (name: string, ...args) =>
  callOf(
    name,
    args.map((arg) => () => arg),
  )(undefined);
const integer = (value: number) =>
  operandOf(`"${value}"^^<http://www.w3.org/2001/XMLSchema#integer>`);
const leavesOf = (part) => (part.kind === 'call' ? part.args.flatMap(leavesOf) : [part]);

const outcomeOf = (part, binding) =>
  part.kind === 'call'
    ? apply(part.name, ...part.args.map((arg) => outcomeOf(arg, binding)))
    : operandOf(valueOf(part, binding));

/** Doubles are added from the least on, and then the sum of the exact numbers. */
function sumOf(values) {
  const plus = (left, right) => apply('+', left, right);
  const doubles = values.filter(({ kind }) => kind === 'double').sort(totalOrder);
  const rest = values.filter(({ kind }) => kind !== 'double').reduce(plus, integer(0));
  return [...doubles, rest].reduce(plus);
}

const FOLDS = {
  count: (values) => integer(values.length),
  sum: sumOf,
  avg: (values) => apply('/', sumOf(values), integer(values.length)),
  min: (values) => values.sort(totalOrder)[0],
  max: (values) => values.sort(totalOrder).at(-1),
};

/** The text of a computation's or an aggregate's result. `normal` picks a value's one spelling. */
function resultOf(part, binding, frozen: Facts, compare, normal) {
  const spell = (outcome) => outcome && normal(textOf(outcome));
  if (part.kind === 'computation') return spell(outcomeOf(part.expression, binding));
  const group = Object.fromEntries(part.group.map(({ name }) => [name, binding[name]]));
  const values = matches(part.body, frozen, compare, frozen, normal, group).map((match) =>
    outcomeOf(part.value, match),
  );
  if (values.includes(undefined)) return undefined;
  const texts = values.map(spell);
  const taken = part.distinct ? [...new Set<string>(texts)] : texts;
  return spell(FOLDS[part.name](taken.map(operandOf)));
}

/** Every binding under which a body holds. Negations and aggregates read `frozen`. */
export function matches(body, facts: Facts, compare, frozen = facts, normal = String, given = {}) {
  let bindings = [given];
  for (const atom of body.filter(({ kind }) => kind === 'atom'))
    bindings = bindings.flatMap((binding) => [...extensions(atom, facts, binding)]);
  const waiting = body.filter(({ result }) => result !== undefined);
  while (waiting.length > 0 && bindings.length > 0) {
    const isReady = ({ group, expression }) =>
      (group ?? leavesOf(expression)).every((term) => valueOf(term, bindings[0]) !== undefined);
    const [part] = waiting.splice(waiting.findIndex(isReady), 1);
    bindings = bindings.flatMap((binding) => {
      const text = resultOf(part, binding, frozen, compare, normal);
      const fits = text !== undefined && (valueOf(part.result, binding) ?? text) === text;
      return fits ? [{ ...binding, [part.result.name]: text }] : [];
    });
  }
  const passes = (filter, binding) =>
    filter.kind === 'not'
      ? extensions(filter.atom, frozen, binding).next().done
      : compare(filter.operator, valueOf(filter.left, binding), valueOf(filter.right, binding));
  const filters = body.filter(({ kind }) => kind === 'not' || kind === 'comparison');
  return bindings.filter((binding) => filters.every((filter) => passes(filter, binding)));
}

/** `levels[0]` are the positive rules, and each later one adds rules with `not` or aggregates. A constraint derives `false`. */
export function evaluate(levels, given: Iterable<string[]>, compare, normal = String): Facts {
  const facts: Facts = new Map();
  for (const [predicate, ...row] of given) add(facts, predicate, row);
  for (let level = 1; level <= levels.length; level++) {
    const frozen = structuredClone(facts);
    for (let changed = true; changed;) {
      changed = false;
      for (const { head, body } of levels.slice(0, level).flat()) {
        for (const binding of matches(body, facts, compare, frozen, normal)) {
          if (head.length === 0) add(facts, 'false', []);
          for (const { predicate, args } of head) {
            const row = args.map((term) => valueOf(term, binding));
            changed = add(facts, predicate, row) || changed;
            // A computed term joins the vocabulary.
            if (facts.has('$term') && body.some(({ result }) => result !== undefined))
              for (const text of row) add(facts, '$term', [text]);
          }
        }
      }
    }
  }
  return facts;
}

export const rowsOf = (facts: Facts, predicate: string) =>
  [...(facts.get(predicate)?.keys() ?? [])].sort();
