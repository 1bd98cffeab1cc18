// Steps that assume something, and those that discharge it. Each checked step lists the assumptions that it still rests on.
import { hasValueSpaces } from '../datatypes/recognized.js';
import { DATA } from '../logic/molecule.js';
import { RDF_TYPE } from '../logic/names.js';
import { hasDirective } from '../logic/program.js';
import { bind, FALSE, keyOf, SAME_VALUE, type Bindings, type Claim } from './claims.js';
import { covers } from './coverage.js';
import { demand } from './faults.js';
import { inclusionOf } from './inclusions.js';
import type { Theory } from './theory.js';

/** What a step has shown. */
export interface Line extends Claim {
  open: readonly Line[];
  /** For an assumed triple: the constants that are new in it. */
  fresh?: readonly string[];
}

const isSupposition = ({ predicate }: Claim): boolean => predicate !== DATA;

export function checkSupposition(
  { predicate, terms }: Claim,
  { grounds, vocabulary }: Theory,
): void {
  demand(hasValueSpaces(grounds.program), 'this regime has no reasoning by cases');
  const known =
    predicate === SAME_VALUE
      ? vocabulary.regionOf(terms[1])
      : vocabulary
          .regionsWithin([])
          .find(({ name }) => predicate === '$region' && name === terms[1]);
  demand(
    terms.length === 2 && known !== undefined,
    'a case may suppose only the value of a term, or its region',
  );
}

export function checkGeneralization(
  claim: Claim,
  premises: readonly Line[],
  { grounds, vocabulary }: Theory,
): void {
  demand(hasDirective(grounds.program, 'extensional'), 'this regime is not extensional');
  const parts = inclusionOf(claim);
  demand(
    parts !== undefined && claim.terms.every((term) => vocabulary.has(term)),
    'it is not a schema triple over the names of the input',
  );
  const bindings: Bindings = new Map();
  const fits =
    parts.length === premises.length &&
    parts.every(
      (part, place) =>
        (place === 1 && premises[1].predicate === FALSE) || bind(part, premises[place], bindings),
    );
  demand(fits, 'its premises are not the two sides of this inclusion');
  const [assumption, conclusion, ...others] = premises;
  const constants = new Set(bindings.values());
  demand(
    constants.size === bindings.size &&
      [...constants].every((term) => assumption.fresh?.includes(term)),
    'its first premise is not an assumption about fresh constants',
  );
  demand(
    conclusion.open.every((line) => line === assumption) &&
      others.every(({ open }) => open.length === 0),
    'it rests on another assumption',
  );
}

/** The premises that state the claim or `false` are the cases. Gives the assumptions that remain. */
export function checkCases(
  claim: Claim,
  premises: readonly Line[],
  { grounds, vocabulary }: Theory,
): Line[] {
  demand(hasValueSpaces(grounds.program), 'this regime has no reasoning by cases');
  const key = keyOf(claim);
  const branches = new Set(
    premises.filter((line) => line.predicate === FALSE || keyOf(line) === key),
  );
  const memberships = premises.filter((line) => !branches.has(line));
  const isMembership = ({ predicate, terms, open, not }: Line): boolean =>
    predicate === DATA &&
    !not &&
    terms[1] === RDF_TYPE &&
    vocabulary.isDatatype(terms[2]) &&
    !open.some(isSupposition);
  demand(
    memberships.every(isMembership),
    'a premise is neither one of its cases nor a known member of a datatype',
  );
  demand(
    covers(
      Array.from(branches, ({ open }) => open.filter(isSupposition)),
      memberships,
      vocabulary,
    ),
    'its cases do not cover all that their terms may denote',
  );
  return [...new Set(premises.flatMap(({ open }) => open.filter((line) => !isSupposition(line))))];
}

/** The first premise, with a term and its supposed value exchanged where the others allow. */
export function checkSameValue(claim: Claim, [source, ...equalities]: readonly Line[]): void {
  const equal = (left: string, right: string): boolean =>
    left === right || equalities.some(({ terms }) => terms.includes(left) && terms.includes(right));
  const alike =
    source?.predicate === claim.predicate &&
    !source.not &&
    (source.predicate !== '$opaque' || equalities.length === 0) &&
    source.terms.length === claim.terms.length &&
    equalities.every(({ predicate }) => predicate === SAME_VALUE);
  demand(
    alike && claim.terms.every((term, column) => equal(term, source.terms[column])),
    'it is not its first premise with other names for the same values',
  );
}
