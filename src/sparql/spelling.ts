// The first triple pattern that has a variable as its object spells that variable's value.
import { hasDatatypes } from '../datatypes/recognized.js';
import type { Budget } from '../engine/budget.js';
import { isAtom, variablesOf, type Atom } from '../logic/atom.js';
import { data, isMolecule } from '../logic/molecule.js';
import { rdfs } from '../logic/names.js';
import type { Goal } from '../logic/program.js';
import { tripleOf } from '../logic/term-text.js';
import { constant, isVariable, sameTerm, variable } from '../logic/term.js';
import { isTripleAtom } from '../logic/triple-term.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import { perInput } from '../reasoner/snapshot.js';
import { Spellings } from '../reasoner/listing/spellings.js';
import { QUAD } from './algebra.js';

const ANY_SUBPROPERTY = data(variable('p'), constant(rdfs('subPropertyOf')), variable('q'));

const keptOf = perInput((): { spellings?: Spellings; isKnown?: boolean } => ({}));

/** Undefined where the input spells each value in one way, as it mostly does. */
export async function spellingsOf(
  reasoner: Reasoner,
  budget: Budget,
): Promise<Spellings | undefined> {
  if (!hasDatatypes(reasoner.problem.program)) return undefined;
  const kept = keptOf(reasoner);
  if (!kept.isKnown) {
    const quads = reasoner.problem.tables?.get(QUAD);
    const mayVary =
      quads !== undefined ||
      (await reasoner.ask([], [], budget, async (scope) => scope.embedding.respelled));
    const spellings = mayVary
      ? await reasoner.ask(
          [],
          [ANY_SUBPROPERTY],
          budget,
          async (scope) => new Spellings(scope, quads),
        )
      : undefined;
    kept.spellings = spellings?.isEmpty ? undefined : spellings;
    kept.isKnown = true;
  }
  return kept.spellings;
}

/** The atoms that spell these variables. A triple term is spelled before its object. */
export function spellersOf(body: Goal, variables: readonly string[]): Atom[] {
  const statements = body
    .filter(isAtom)
    .filter((atom) => isMolecule(atom) || atom.predicate === QUAD || isTripleAtom(atom));
  const spellerOf = (name: string): Atom[] => {
    const speller = statements.find((atom) =>
      sameTerm(atom.args[isTripleAtom(atom) ? 3 : 2], variable(name)),
    );
    if (speller === undefined) return [];
    if (!isTripleAtom(speller)) return [speller];
    // Each is used once, so that a cycle of them ends.
    statements.splice(statements.indexOf(speller), 1);
    return [...[...variablesOf([speller])].slice(0, 1).flatMap(spellerOf), speller];
  };
  return [...new Set(variables.flatMap(spellerOf))];
}

/** Takes the binding that starts there. */
export type TakeBinding = (bindings: Int32Array, start: number) => void;

/** Passes on each binding of `variables` in every spelling that the input gives it. */
export function respelling(
  spellings: Spellings,
  { problem }: Reasoner,
  body: Goal,
  variables: readonly string[],
  take: TakeBinding,
): TakeBinding {
  const { dictionary } = problem.graph;
  const atoms = spellersOf(body, variables).filter((speller) =>
    [...variablesOf([speller])].every((name) => variables.includes(name)),
  );
  // A place is a column, or the complement of a constant's id.
  const spellers = atoms.map(({ args }) =>
    args.map((term) =>
      isVariable(term) ? variables.indexOf(term.name) : ~dictionary.intern(term.text),
    ),
  );
  const spelled = new Int32Array(variables.length);
  const spellFrom = (next: number, bindings: Int32Array, start: number): void => {
    if (next === spellers.length) return take(spelled, 0);
    if (isTripleAtom(atoms[next])) {
      const [whole, , , part] = spellers[next];
      if (whole >= 0)
        spelled[part] = dictionary.intern(tripleOf(dictionary.text(spelled[whole]))[2]);
      return spellFrom(next + 1, bindings, start);
    }
    const [subject, property, object, graph] = spellers[next].map((place) =>
      place < 0 ? ~place : bindings[start + place],
    );
    for (const spelling of spellings.of(subject, property, object, graph) ?? [object]) {
      spelled[spellers[next][2]] = spelling;
      spellFrom(next + 1, bindings, start);
    }
  };
  return (bindings, start) => {
    for (let column = 0; column < spelled.length; column++)
      spelled[column] = bindings[start + column];
    spellFrom(0, bindings, start);
  };
}
