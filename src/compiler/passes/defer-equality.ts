// Replaces symmetry, transitivity and substitution by union-find. Facts are copied up the forest to each class's root,
// and rules run on the roots. Where a rule can tell the members of a class apart, they are pinned: facts come back down to them.
import type { ProcedureSpec } from '../../engine/procedures.js';
import {
  atom,
  comparison,
  isAtom,
  variablesOf,
  type Atom,
  type Condition,
} from '../../logic/atom.js';
import { append } from '../../logic/collections.js';
import { positiveAtoms } from '../../logic/rule.js';
import { isConstant, isVariable, variable, type Term } from '../../logic/term.js';
import {
  asGrouping,
  asTransitivity,
  between,
  isSymmetry,
  parametersOf,
  reflexiveColumn,
  substitutedColumns,
} from '../analysis/shapes.js';
import { withSteps, type Edge, type Equality, type Pass, type Step } from '../plan.js';
import {
  freshVariables,
  helperStep,
  MOST_CONTEXT_ATOMS,
  stepOf,
  withArg,
  withoutRepeats,
} from '../rewriting.js';

/** Rows (child, parent, size). Each is an equality that follows from the facts before it. */
export const FOREST = '#forest';

/** The head of a reader that is content with each class's root, and gets the other members from `equalVariants`. */
export const UP_TO_EQUALS = '#upToEquals';

/** Rows (a, b): the equalities from which the forest grows. */
export const LINK = '#link';

function equalityOn(edge: Edge, transitivity: Step, steps: readonly Step[]): Equality | undefined {
  const symmetry = steps.find((step) => isSymmetry(edge, step));
  if (symmetry === undefined) return undefined;
  const substitutions = new Map<Step, number[]>();
  const congruent = new Map<string, { arity: number; columns: Set<number> }>();
  const admit = ({ predicate, args }: Atom, columns: readonly number[]): void =>
    void congruent.set(predicate, {
      arity: args.length,
      columns: new Set([...(congruent.get(predicate)?.columns ?? []), ...columns]),
    });
  if (edge.atom.args.length === 2) admit(edge.atom, [0, 1]);
  for (const step of steps) {
    const columns = step === transitivity ? undefined : substitutedColumns(edge, step);
    const [head] = step.head;
    // Replacing in several columns at once amounts to replacing in each only where every term there equals itself.
    const reflexive = (column: number): boolean =>
      steps.some((other) => reflexiveColumn(edge, other, head.predicate) === column);
    if (columns === undefined || (columns.length > 1 && !columns.every(reflexive))) continue;
    substitutions.set(step, columns);
    admit(head, columns);
  }
  const own = congruent.get(edge.atom.predicate)?.columns;
  return own?.has(edge.from) && own.has(edge.to)
    ? { kind: 'equality', edge, symmetry, transitivity, substitutions, congruent }
    : undefined;
}

/** The equivalence relation of the program that the most rules substitute by, if there is one. */
function findEquality(steps: readonly Step[]): Equality | undefined {
  const found = steps.flatMap((step) => {
    const shape = asTransitivity(step);
    return (
      (shape?.guard.length === 0 &&
        parametersOf(shape).every(isConstant) &&
        equalityOn(shape, step, steps)) ||
      []
    );
  });
  return found.sort((left, right) => right.substitutions.size - left.substitutions.size)[0];
}

const [A, B, SIZE] = freshVariables('e', 3);
const forest = (child: Term, parent: Term): Atom => atom(FOREST, child, parent, SIZE);
const FLOW = '#flow';
/** Facts about the first are copied to the second. */
const flow = (source: Term, target: Term): Atom => atom(FLOW, source, target);
const pinned = (term: Term): Atom => atom('#pinned', term);
/** Every member of the term's class is pinned. */
const whole = (term: Term): Atom => atom('#whole', term);
const bookkeeping = (head: Atom, ...body: Condition[]): Step =>
  helperStep('equality', head, ...body);

/** Whether the step copies facts from a term to an equal one. */
export const copiesToEquals = (step: Step): boolean =>
  positiveAtoms(step).some(({ predicate }) => predicate === FLOW);

/** The members that a reader can tell from their roots. */
export function pinsOf(reader: Step, { congruent }: Equality): Step[] {
  const atoms = positiveAtoms(reader);
  const isCongruent = ({ predicate }: Atom, column: number): boolean =>
    predicate === UP_TO_EQUALS || (congruent.get(predicate)?.columns.has(column) ?? false);
  const pins: Step[] = [];
  const merged = new Map<string, Atom[]>();
  const exact = new Map<string, Atom>();
  for (const candidate of atoms) {
    candidate.args.forEach((term, column) => {
      if (isConstant(term)) {
        if (isCongruent(candidate, column)) pins.push(bookkeeping(pinned(term)));
      } else if (!isCongruent(candidate, column)) exact.set(term.name, candidate);
      else append(merged, term.name, candidate);
    });
  }
  const [head] = reader.head;
  const observed = variablesOf([
    atom('', ...head.args.filter((_, column) => !isCongruent(head, column))),
    ...reader.body.filter((other) => !isAtom(other)),
  ]);
  for (const [name, holders] of merged) {
    const term = variable(name);
    const witness = exact.get(name);
    if (witness !== undefined) {
      const loosened = freshVariables('any', witness.args.length).map((any, column) =>
        isCongruent(witness, column) ? any : witness.args[column],
      );
      pins.push(bookkeeping(pinned(term), forest(term, B), atom(witness.predicate, ...loosened)));
    } else if (observed.has(name)) {
      pins.push(
        bookkeeping(
          whole(term),
          forest(A, term),
          ...(atoms.length <= MOST_CONTEXT_ATOMS ? atoms : holders.slice(0, 1)),
        ),
      );
    }
  }
  return pins;
}

/** Steps that copy a rule's conclusions down the forest, in each column whose variable the body cannot tell from an equal. */
export function equalVariants({ head: [head], body }: Step, { congruent }: Equality): Step[] {
  const toldApart = variablesOf(
    body.map((other) =>
      isAtom(other)
        ? atom(
            '',
            ...other.args.filter(
              (_, column) => !congruent.get(other.predicate)?.columns.has(column),
            ),
          )
        : other,
    ),
  );
  const row = atom(head.predicate, ...freshVariables('c', head.args.length));
  return head.args.flatMap((term, column) =>
    isVariable(term) && !toldApart.has(term.name)
      ? [bookkeeping(withArg(row, column, B), forest(B, A), withArg(row, column, A))]
      : [],
  );
}

/** Steps that copy the facts of a predicate from A to B, where `link` relates the two. */
function copying(
  { congruent, substitutions, transitivity }: Equality,
  predicate: string,
  link: Atom,
): Step[] {
  const { arity, columns } = congruent.get(predicate)!;
  const fact = atom(predicate, ...freshVariables('c', arity));
  return [...columns].map((column) => {
    const source =
      [...substitutions].find(
        ([step, covered]) => step.head[0].predicate === predicate && covered.includes(column),
      )?.[0] ?? transitivity;
    return stepOf(source, withArg(fact, column, B), [link, withArg(fact, column, A)]);
  });
}

export function equalityExpansion(equality: Equality, predicate: string): Step[][] {
  return equality.congruent.has(predicate) ? [copying(equality, predicate, forest(B, A))] : [];
}

export const deferEquality: Pass = (plan) => {
  const { steps } = plan;
  const equality = findEquality(steps);
  if (equality === undefined) return plan;
  const { edge, symmetry, transitivity, substitutions, congruent } = equality;
  const readers = steps.filter(
    (step) => step !== symmetry && step !== transitivity && !substitutions.has(step),
  );
  const procedures: ProcedureSpec[] = [
    ...plan.procedures,
    {
      kind: 'spanningForest',
      input: { predicate: LINK, arity: 2 },
      output: { predicate: FOREST, arity: 3 },
    },
  ];
  // A rule that equates all the values of a key need only equate each with the first.
  const regrouped = readers.flatMap((step, serial) => {
    const grouping = asGrouping(edge, step);
    if (grouping === undefined) return [step];
    const { member, value, guard } = grouping;
    const key = member.args.filter((term) => isVariable(term) && term.name !== value);
    const [members, pairs] = [`#members${serial}`, `#pairs${serial}`];
    procedures.push({
      kind: 'pairWithFirst',
      input: { predicate: members, arity: key.length + 1 },
      output: { predicate: pairs, arity: key.length + 2 },
    });
    return [
      bookkeeping(atom(members, ...key, variable(value)), member, ...guard),
      stepOf(step, between(edge, A, B), [atom(pairs, ...key, A, B)]),
    ];
  });
  return withSteps({ ...plan, procedures, equality, deferrals: [...plan.deferrals, equality] }, [
    ...regrouped,
    ...withoutRepeats(
      [...readers, bookkeeping(atom('#anyLink'), between(edge, A, B))].flatMap((reader) =>
        pinsOf(reader, equality),
      ),
    ),
    ...[...congruent.keys()].flatMap((predicate) => copying(equality, predicate, flow(A, B))),
    bookkeeping(atom(LINK, A, B), between(edge, A, B), comparison('distinct', A, B)),
    bookkeeping(flow(A, B), forest(A, B)),
    bookkeeping(flow(B, A), forest(A, B), pinned(A)),
    bookkeeping(pinned(B), forest(A, B), pinned(A)),
    bookkeeping(pinned(A), forest(A, B), whole(A)),
    bookkeeping(whole(A), forest(A, B), whole(B)),
    bookkeeping(whole(B), forest(A, B), whole(A)),
  ]);
};
