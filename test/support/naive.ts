// The reference evaluator: it tries every rule on all the facts until nothing is new. It shares no code with the engine.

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

/** Every binding under which a body holds. Negations read `frozen`. */
export function matches(body, facts: Facts, compare, frozen = facts) {
  let bindings = [{}];
  for (const atom of body.filter(({ kind }) => kind === 'atom'))
    bindings = bindings.flatMap((binding) => [...extensions(atom, facts, binding)]);
  const passes = (filter, binding) =>
    filter.kind === 'not'
      ? extensions(filter.atom, frozen, binding).next().done
      : compare(filter.operator, valueOf(filter.left, binding), valueOf(filter.right, binding));
  return bindings.filter((binding) =>
    body.every((condition) => condition.kind === 'atom' || passes(condition, binding)),
  );
}

/** `levels[0]` are the positive rules, and each later one adds rules with `not`. A constraint derives `false`. */
export function evaluate(levels, given: Iterable<string[]>, compare): Facts {
  const facts: Facts = new Map();
  for (const [predicate, ...row] of given) add(facts, predicate, row);
  for (let level = 1; level <= levels.length; level++) {
    const frozen = structuredClone(facts);
    for (let changed = true; changed;) {
      changed = false;
      for (const { head, body } of levels.slice(0, level).flat()) {
        for (const binding of matches(body, facts, compare, frozen)) {
          if (head.length === 0) add(facts, 'false', []);
          for (const { predicate, args } of head)
            changed =
              add(
                facts,
                predicate,
                args.map((term) => valueOf(term, binding)),
              ) || changed;
        }
      }
    }
  }
  return facts;
}

export const rowsOf = (facts: Facts, predicate: string) =>
  [...(facts.get(predicate)?.keys() ?? [])].sort();
