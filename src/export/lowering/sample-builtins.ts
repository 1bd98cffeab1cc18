// `$region(?y, ?_), $distinct(?x, ?y)` asks only that some other term exists, but an engine would try every pair.
// Among any n + 1 terms one differs from n given ones, so such an atom reads a table of just that many rows.
import { TableBuilder, type Table } from '../../engine/storage/table.js';
import { isAtom, isComparison, termsOf, type Atom, type Condition } from '../../logic/atom.js';
import { isBuiltin } from '../../logic/builtins.js';
import type { Rule } from '../../logic/rule.js';
import { isVariable, sameTerm } from '../../logic/term.js';
import type { Facts, FlatProgram } from './flat-program.js';

/** The one column of the atom that the rest of the rule looks at, and how many values of it are enough. */
function sampleFor(
  guard: Atom,
  { head, body }: Rule,
): { column: number; size: number } | undefined {
  if (
    !guard.args.every(
      (term, column) =>
        isVariable(term) && guard.args.findIndex((other) => sameTerm(other, term)) === column,
    )
  )
    return undefined;
  const others = [...head, ...body].filter((part) => part !== guard);
  const uses = guard.args.map((term) =>
    others.filter((part) => termsOf(part).some((other) => sameTerm(other, term))),
  );
  const [tests, ...more] = uses.filter(({ length }) => length > 0);
  const enough =
    tests !== undefined &&
    more.length === 0 &&
    tests.every((part) => isComparison(part) && part.operator === 'distinct');
  return enough ? { column: uses.indexOf(tests), size: tests.length + 1 } : undefined;
}

function firstRows({ rows, arity, size: all }: Table, column: number, size: number): Table {
  const table = new TableBuilder(arity);
  const seen = new Set<number>();
  for (let start = 0; start < all * arity && seen.size < size; start += arity) {
    if (!seen.has(rows[start + column]))
      table.push(Array.from(rows.subarray(start, start + arity)));
    seen.add(rows[start + column]);
  }
  return table;
}

export function sampleBuiltins(program: FlatProgram): FlatProgram {
  const samples = new Map<string, Facts>();
  const derived = new Set(program.rules.map(({ head }) => head[0].predicate));
  const sampled = (part: Condition, rule: Rule): Condition => {
    if (!isAtom(part) || !isBuiltin(part.predicate) || derived.has(part.predicate)) return part;
    const sample = sampleFor(part, rule);
    const source = program.facts.find(({ predicate }) => predicate === part.predicate);
    if (sample === undefined || source === undefined) return part;
    const predicate = `${part.predicate}@sample${sample.size}${sample.column > 0 ? `_${sample.column + 1}` : ''}`;
    const title =
      'A few rows of the table of that name, for rules that ask only whether another term exists.';
    if (!samples.has(predicate))
      samples.set(predicate, {
        predicate,
        table: firstRows(source.table, sample.column, sample.size),
        title,
      });
    return { ...part, predicate };
  };
  const rules = program.rules.map((rule) =>
    rule.body.some(isComparison)
      ? { ...rule, body: rule.body.map((part) => sampled(part, rule)) }
      : rule,
  );
  return { ...program, rules, facts: [...program.facts, ...samples.values()] };
}
