// Recognizes rules by their form alone, so a user's rules are treated like a regime's.
import { isAtom, sameAtom, variablesOf, type Atom, type Condition } from '../../logic/atom.js';
import { isVariable, sameTerm, type Term } from '../../logic/term.js';
import type { Edge, Step, Transitivity } from '../plan.js';
import { mentions, withArg } from '../rewriting.js';

export function between({ atom, from, to }: Edge, source: Term, target: Term): Atom {
  return withArg(withArg(atom, from, source), to, target);
}

export function parametersOf({ atom, from, to }: Edge): Term[] {
  return atom.args.filter((_, column) => column !== from && column !== to);
}

/** The term's name, if it is a variable that stands in this column of the atom and in no other. */
function soleVariable({ args }: Atom, column: number): string | undefined {
  const term = args[column];
  return isVariable(term) && args.every((other, at) => at === column || !sameTerm(other, term))
    ? term.name
    : undefined;
}

export function columnsThatDiffer(left: Atom, right: Atom): number[] {
  return [...left.args.keys()].filter((column) => !sameTerm(left.args[column], right.args[column]));
}

/** Each ordered pair of body atoms, with the rest of the body. */
function* pairsOf({ body }: Step): Generator<[Atom, Atom, Condition[]]> {
  for (const first of body.filter(isAtom)) {
    for (const second of body.filter(isAtom)) {
      if (first !== second && first.predicate === second.predicate)
        yield [first, second, body.filter((other) => other !== first && other !== second)];
    }
  }
}

export function asTransitivity(step: Step): Transitivity | undefined {
  const [atom] = step.head;
  if (step.level !== undefined) return undefined;
  for (const [first, second, guard] of pairsOf(step)) {
    if (first.predicate !== atom.predicate) continue;
    const [[to, ...moreTo], [from, ...moreFrom]] = [
      columnsThatDiffer(atom, first),
      columnsThatDiffer(atom, second),
    ];
    if (
      !(from < to) ||
      moreTo.length + moreFrom.length > 0 ||
      !sameTerm(first.args[to], second.args[from])
    )
      continue;
    const names = [soleVariable(atom, from), soleVariable(atom, to), soleVariable(first, to)];
    if (names.every((name) => name !== undefined && !mentions(guard, name)))
      return { atom, from, to, step, guard };
  }
  return undefined;
}

/** The atom as an edge, if it is that edge's relation between two different variables. */
function endsOf(edge: Edge, atom: Atom): [string, string] | undefined {
  if (
    atom.predicate !== edge.atom.predicate ||
    !sameAtom(between(edge, atom.args[edge.from], atom.args[edge.to]), atom)
  )
    return undefined;
  const [source, target] = [soleVariable(atom, edge.from), soleVariable(atom, edge.to)];
  return source === undefined || target === undefined ? undefined : [source, target];
}

/** `E(y, x) :- E(x, y)` */
export function isSymmetry(edge: Edge, { head: [head], body }: Step): boolean {
  return (
    body.length === 1 &&
    isAtom(body[0]) &&
    endsOf(edge, head) !== undefined &&
    sameAtom(body[0], between(edge, head.args[edge.to], head.args[edge.from]))
  );
}

function isGeneral(atom: Atom): boolean {
  return variablesOf([atom]).size === atom.args.length;
}

/** `E(x, x) :- P(.., x, ..)`: the column of P that it covers. */
export function reflexiveColumn(
  edge: Edge,
  { head: [head], body }: Step,
  predicate: string,
): number | undefined {
  const [premise] = body;
  if (
    body.length !== 1 ||
    !isAtom(premise) ||
    premise.predicate !== predicate ||
    !isGeneral(premise)
  )
    return undefined;
  const column = premise.args.findIndex((term) => sameAtom(head, between(edge, term, term)));
  return column < 0 ? undefined : column;
}

/** `P(.., y, ..) :- P(.., x, ..), E(x, y)`, in one column or several at once: those columns. */
export function substitutedColumns(edge: Edge, { head: [head], body }: Step): number[] | undefined {
  if (!isGeneral(head) || !body.every(isAtom)) return undefined;
  for (const carrier of body) {
    if (carrier.predicate !== head.predicate || !isGeneral(carrier)) continue;
    const columns = columnsThatDiffer(head, carrier);
    if (
      columns.length === 0 ||
      body.length !== columns.length + 1 ||
      variablesOf([head, carrier]).size !== head.args.length + columns.length
    )
      continue;
    const linked = (source: Term, target: Term): boolean =>
      body.some((other) => other !== carrier && sameAtom(other, between(edge, source, target)));
    if (
      columns.every(
        (column) =>
          linked(carrier.args[column], head.args[column]) ||
          linked(head.args[column], carrier.args[column]),
      )
    )
      return columns;
  }
  return undefined;
}

/** `E(v, w) :- A[v], A[w], guard`: all the values that share a key are related. Gives `A[v]`, v and the guard. */
export function asGrouping(
  edge: Edge,
  step: Step,
): { member: Atom; value: string; guard: Condition[] } | undefined {
  const ends = endsOf(edge, step.head[0]);
  if (ends === undefined || step.level !== undefined) return undefined;
  for (const [member, other, guard] of pairsOf(step)) {
    const [column, ...more] = columnsThatDiffer(member, other);
    if (
      column === undefined ||
      more.length > 0 ||
      soleVariable(member, column) !== ends[0] ||
      soleVariable(other, column) !== ends[1]
    )
      continue;
    if (ends.every((name) => !mentions(guard, name))) return { member, value: ends[0], guard };
  }
  return undefined;
}

/** Whether the step only carries a fact along this edge: `C[b] :- E(a, b), C[a], guard`, or the other way. Then single edges do for paths. */
export function walksAlong(edge: Edge, { head: [head], body }: Step): boolean {
  const ends = [soleVariable(edge.atom, edge.from), soleVariable(edge.atom, edge.to)];
  return body.filter(isAtom).some((carrier) => {
    if (carrier === edge.atom || carrier.predicate !== head.predicate) return false;
    const [column, ...more] = columnsThatDiffer(head, carrier);
    if (column === undefined || more.length > 0) return false;
    const carried = [soleVariable(carrier, column), soleVariable(head, column)];
    const guard = body.filter((other) => other !== carrier && other !== edge.atom);
    return carried.every(
      (name) => name !== undefined && ends.includes(name) && !mentions(guard, name),
    );
  });
}
