// Whether the cases of a proof leave nothing out.
import { SAME_VALUE, type Claim } from './claims.js';
import { Unchecked } from './faults.js';
import type { Vocabulary } from './vocabulary.js';

const MOST_WORK = 20_000_000;

/** One way for a term to be: in a region, with a value that some case names or with any other. */
interface Option {
  readonly region: string;
  readonly value?: string;
}

function optionsOf(
  term: string,
  supposed: readonly Claim[],
  memberships: readonly Claim[],
  vocabulary: Vocabulary,
): Option[] {
  const datatypes = memberships
    .filter(({ terms }) => terms[0] === term)
    .map(({ terms }) => terms[2]);
  const values = new Set(
    supposed
      .filter(({ predicate, terms }) => predicate === SAME_VALUE && terms[0] === term)
      .map(({ terms }) => terms[1]),
  );
  return vocabulary.regionsWithin(datatypes).flatMap(({ name: region, size }) => {
    const named = [...values]
      .filter((value) => vocabulary.regionOf(value) === region)
      .map((value) => ({ region, value }));
    return named.length < size ? [{ region }, ...named] : named;
  });
}

/** Each case is a list of suppositions. It tries the options of one term after another, until some case holds or none can. */
export function covers(
  cases: readonly (readonly Claim[])[],
  memberships: readonly Claim[],
  vocabulary: Vocabulary,
): boolean {
  const supposed = cases.flat();
  const options = new Map<string, Option[]>();
  let work = 0;
  for (const open = [cases]; open.length > 0;) {
    const left = open.pop()!;
    if (left.length === 0) return false;
    const shortest = left.reduce((best, next) => (next.length < best.length ? next : best));
    if (shortest.length === 0) continue;
    const [term] = shortest[0].terms;
    if (!options.has(term)) options.set(term, optionsOf(term, supposed, memberships, vocabulary));
    for (const { region, value } of options.get(term)!) {
      if ((work += left.length) > MOST_WORK)
        throw new Unchecked(
          'there are too many combinations of values to check that the cases cover them all',
        );
      const possible = left.filter((suppositions) =>
        suppositions.every(
          ({ predicate, terms }) =>
            terms[0] !== term || terms[1] === (predicate === SAME_VALUE ? value : region),
        ),
      );
      open.push(
        possible.map((suppositions) => suppositions.filter(({ terms }) => terms[0] !== term)),
      );
    }
  }
  return true;
}
