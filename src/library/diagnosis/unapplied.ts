import type { Unapplied } from '../../diagnose/unapplied.js';
import type { Problem } from '../../embedding/problem.js';
import type { Diagnostic } from '../../logic/errors.js';
import { DATA } from '../../logic/molecule.js';
import { RDF_TYPE, rdfs, W3C } from '../../logic/names.js';
import type { Abbreviate } from '../../logic/prefixes.js';
import { hasDirective } from '../../logic/program.js';
import { isBlankText } from '../../logic/term-text.js';
import { rowsIn } from '../../reasoner/listing/rows.js';
import type { Changes } from '../../reasoner/updates/changes.js';

const AXIOMS_SHOWN = 5;
const LONGEST_AXIOM = 240;

const ANNOTATIONS = ['label', 'comment', 'seeAlso'].map(rdfs);
const judged = new WeakMap<Problem, readonly Unapplied[]>();

/** The axioms outside the regime's `@profile`. Undefined where it has none. */
export async function unappliedIn(
  problem: Problem,
  show: Abbreviate,
): Promise<readonly Unapplied[] | undefined> {
  if (!hasDirective(problem.program, 'profile')) return undefined;
  const { unappliedAxioms } = await import('../../diagnose/unapplied.js');
  if (!judged.has(problem)) judged.set(problem, unappliedAxioms(problem, show));
  return judged.get(problem);
}

/** Carries the judgement over a change that touches no axiom, so that the data is not read again. */
export function keepJudgement(before: Problem, after: Problem, changes: Changes): void {
  const known = judged.get(before);
  if (known === undefined) return;
  const { dictionary } = after.graph;
  const { added, removed } = changes.get(DATA) ?? {};
  const type = dictionary.find(RDF_TYPE);
  const mayBeAxiom = ([, property, object]: Int32Array): boolean => {
    const text = dictionary.text(property === type ? object : property);
    return isBlankText(text) || (text.startsWith(W3C) && !ANNOTATIONS.includes(text));
  };
  if (![added, removed].some((table) => table && rowsIn(table).some(mayBeAxiom)))
    judged.set(after, known);
}

/** It names a few, of as many kinds as there are. */
export function unappliedWarning(axioms: readonly Unapplied[]): Diagnostic {
  const counts = new Map<string, number>();
  const shown = axioms
    .map((axiom) => {
      counts.set(axiom.construct, (counts.get(axiom.construct) ?? 0) + 1);
      return { axiom, rank: counts.get(axiom.construct)! };
    })
    .sort((left, right) => left.rank - right.rank)
    .slice(0, Math.max(AXIOMS_SHOWN, counts.size))
    .map(({ axiom: { description } }) =>
      description.length > LONGEST_AXIOM ? `${description.slice(0, LONGEST_AXIOM)}…` : description,
    );
  const more = axioms.length - shown.length;
  const [{ file }] = axioms;
  return {
    severity: 'warning',
    file: axioms.every((axiom) => axiom.file === file) ? (file ?? undefined) : undefined,
    message: `${axioms.length === 1 ? '1 axiom lies' : `${axioms.length} axioms lie`} outside OWL 2 RL, so the rules may miss conclusions and clashes`,
    details: more > 0 ? [...shown, `and ${more} more`] : shown,
    hint: more > 0 ? 'check --json lists them all as "ignored".' : undefined,
  };
}
