// Joint acyclicity (Krötzsch and Rudolph, "Extending Decidable Existential Rules by Joining
// Acyclicity and Guardedness"). All triples share one predicate, so a position here is a column of
// an atom, and reaches only the atoms that may unify with that one.
import { variablesOf, type Atom } from '../../logic/atom.js';
import { TERM } from '../../logic/builtins.js';
import { isExistential, positiveAtoms, type Rule } from '../../logic/rule.js';
import { mayUnify } from '../../logic/substitution.js';
import { isVariable } from '../../logic/term.js';

/** The built-ins that hold of a term that the chase made. */
const OF_NEW_TERMS = [TERM, '$opaque'];

interface Position {
  readonly atom: Atom;
  readonly column: number;
}

/** A variable that a rule passes from its body to its head. */
interface Passage {
  readonly rule: Rule;
  /** A new term passes only if it can stand in all of these. */
  readonly reads: readonly Position[];
  readonly writes: readonly Position[];
}

const keyOf = ({ atom, column }: Position): string => `${column} ${atom.predicate}`;

function positionsOf(name: string, atoms: readonly Atom[]): Position[] {
  return atoms.flatMap((atom) =>
    atom.args.flatMap((term, column) =>
      isVariable(term) && term.name === name ? [{ atom, column }] : [],
    ),
  );
}

/** Whether the chase of these rules ends on all data. False means that it is not known. */
export function chaseEnds(rules: readonly Rule[]): boolean {
  const passages = rules.flatMap((rule) => {
    const atoms = positiveAtoms(rule).filter(({ predicate }) => !OF_NEW_TERMS.includes(predicate));
    return [...variablesOf(rule.head)]
      .filter((name) => !rule.existentials?.includes(name))
      .map((name): Passage => ({
        rule,
        reads: positionsOf(name, atoms),
        writes: positionsOf(name, rule.head),
      }));
  });
  const readers = new Map<string, [Position, Passage][]>();
  for (const passage of passages) {
    for (const read of passage.reads) {
      if (!readers.has(keyOf(read))) readers.set(keyOf(read), []);
      readers.get(keyOf(read))!.push([read, passage]);
    }
  }
  const openToAll = passages.filter(({ reads }) => reads.length === 0);

  /** The `exists` rules that a term which is made in these positions can fire. */
  const firedFrom = (start: readonly Position[]): Rule[] => {
    const passed = new Set(openToAll);
    const written = new Set([...start, ...openToAll.flatMap(({ writes }) => writes)]);
    const reached = new Set<Position>();
    for (const position of written) {
      for (const [read, passage] of readers.get(keyOf(position)) ?? []) {
        if (reached.has(read) || !mayUnify(position.atom, read.atom)) continue;
        reached.add(read);
        if (!passage.reads.every((other) => reached.has(other))) continue;
        passed.add(passage);
        for (const write of passage.writes) written.add(write);
      }
    }
    return Array.from(passed, ({ rule }) => rule).filter(isExistential);
  };

  // A rule that can fire no other lies on no cycle. Removing such rules must leave none.
  const fires = new Map(
    rules
      .filter(isExistential)
      .map((rule) => [
        rule,
        rule.existentials!.flatMap((name) => firedFrom(positionsOf(name, rule.head))),
      ]),
  );
  for (let before = Infinity; fires.size < before;) {
    before = fires.size;
    for (const [rule, fired] of fires)
      if (!fired.some((other) => fires.has(other))) fires.delete(rule);
  }
  return fires.size === 0;
}
