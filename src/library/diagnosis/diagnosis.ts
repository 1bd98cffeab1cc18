// Clashes and empty classes with their causes, each by file and line. This file is imported only when there is one to look for.
import { emptyClasses } from '../../diagnose/classes.js';
import { allClashes, firstClash } from '../../diagnose/clashes.js';
import { narrowed } from '../../reasoner/clashing/narrow.js';
import { outsideProfile } from '../../diagnose/profile-datatypes.js';
import type { Cause, CausedClash, Causes } from '../../diagnose/results.js';
import type { Budget } from '../../engine/budget.js';
import { writtenName } from '../../logic/atom.js';
import { InputError, LimitError } from '../../logic/errors.js';
import { DATA } from '../../logic/molecule.js';
import type { Goal } from '../../logic/program.js';
import { Reasoner } from '../../reasoner/reasoner.js';
import { perInput } from '../../reasoner/snapshot.js';
import { finderOf } from '../explanations.js';
import type { Inputs } from '../input/inputs.js';
import { placesOf, type Place } from './places.js';
import { clashOf, type TextCauses, type TextClash, type TextStatus } from '../results.js';
import type { CheckOptions } from '../types.js';

type PlaceOf = (cause: Cause) => Place;

/** So that a model looks for its first clash only once. */
const keptFor = perInput((): { clash?: TextClash } => ({}));

/** They are in the order of the input. */
function textCauses({ causes, minimal }: Causes, placeOf: PlaceOf): TextCauses {
  const placed = causes.map((cause) => ({
    ...(cause.predicate === DATA
      ? { triple: cause.terms }
      : { predicate: writtenName(cause.predicate), terms: cause.terms }),
    ...placeOf(cause),
  }));
  placed.sort(
    (left, right) =>
      Number((left.file ?? '') > (right.file ?? '')) -
        Number((left.file ?? '') < (right.file ?? '')) || (left.line ?? 0) - (right.line ?? 0),
  );
  return { causes: placed, ...(!minimal && { minimal }) };
}

async function textClashes(
  clashes: readonly CausedClash[],
  { problem }: Reasoner,
  inputs: Inputs,
  budget: Budget,
): Promise<TextClash[]> {
  const placeOf = await placesOf(clashes, problem.graph, inputs, budget);
  return clashes.map((clash) => {
    const outside = outsideProfile(clash.datatypes, problem.program).map(inputs.show).join(', ');
    const hint = `This rests on ${outside}, which OWL 2 RL does not have. --datatypes says which datatypes are recognized.`;
    return { ...clashOf(clash), ...textCauses(clash, placeOf), ...(outside !== '' && { hint }) };
  });
}

/** The reason for giving up, where a limit or a refusal of the rules is one. The verdict stands. */
function reasonOf(error: unknown): string {
  if (error instanceof LimitError || error instanceof InputError) return error.message;
  throw error;
}

/** A clash with its causes, of data that is known to have one. It may need the names of the goal. */
export async function causedClash(
  reasoner: Reasoner,
  goal: Goal | undefined,
  inputs: Inputs,
  budget: Budget,
): Promise<TextClash | undefined> {
  const find = async (names: Goal): Promise<TextClash | undefined> => {
    const clash = await firstClash(finderOf(reasoner).reasoner, names, budget);
    return clash && (await textClashes([clash], reasoner, inputs, budget))[0];
  };
  try {
    const own = (keptFor(reasoner).clash ??= await find([]));
    if (own !== undefined || goal === undefined) return own;
    const clash = await find(goal);
    const hint = 'This clash needs a term that only the goal names, so check does not meet it.';
    return clash && { ...clash, hint };
  } catch (error) {
    const message = `the causes of the clash were not found: ${reasonOf(error)}`;
    inputs.report?.({ severity: 'note', message });
    return undefined;
  }
}

/** What `all` and `classes` add to the result of a check. */
export async function survey(
  reasoner: Reasoner,
  { consistent }: Pick<TextStatus, 'consistent'>,
  { all, classes }: CheckOptions,
  inputs: Inputs,
  budget: Budget,
): Promise<Pick<TextStatus, 'clashes' | 'unsatisfiable' | 'incomplete'>> {
  let found: Awaited<ReturnType<typeof survey>> = {};
  const gaps: (string | undefined)[] = [];
  try {
    if (all && consistent !== false) found = { clashes: [] };
    else if (all) {
      const list = await allClashes(
        new Reasoner(narrowed(reasoner.problem), undefined, { storeImplicit: true }),
        budget,
      );
      found = { clashes: await textClashes(list.clashes, reasoner, inputs, budget) };
      gaps.push(list.incomplete);
    }
    if (classes) {
      const list = await emptyClasses(reasoner, budget);
      const placeOf = await placesOf(list.classes, reasoner.problem.graph, inputs, budget);
      const unsatisfiable = list.classes.map((one) => ({
        class: one.name,
        ...textCauses(one, placeOf),
      }));
      found = { ...found, unsatisfiable };
      gaps.push(list.incomplete);
    }
  } catch (error) {
    gaps.push(reasonOf(error));
  }
  const incomplete = gaps.find((gap) => gap !== undefined);
  return incomplete === undefined ? found : { ...found, incomplete };
}
