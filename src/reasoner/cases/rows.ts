// The rows that follow only by cases. A few very different models rule out nearly every row that
// the rules do not derive, and each that is left is decided as a goal.
import { Relation } from '../../engine/storage/relation.js';
import { DATA } from '../../logic/molecule.js';
import { RDF_TYPE } from '../../logic/names.js';
import { instantiate } from '../../logic/substitution.js';
import { iriText, isBlankText, leavesOf } from '../../logic/term-text.js';
import { holds, type Question } from '../question.js';
import { rowsIn } from '../listing/rows.js';
import type { Scope } from '../scope.js';
import { Candidates } from './candidates.js';
import { searchCases } from './cases.js';
import { CaseSearch } from './search.js';
import { Suppositions } from './suppositions.js';

/** The most rows that one listing decides one by one. */
const MOST_ROWS_DECIDED = 256;
/** So few are decided sooner than another model is made. */
const FEW_ROWS = 4;

/** Passes the triples that give a literal a recognized datatype, which a model leaves implicit. */
function literalTypeTest({ dictionary, vocabulary }: Scope): (triple: Int32Array) => boolean {
  const type = dictionary.find(RDF_TYPE);
  const datatypes = new Set(
    Array.from(vocabulary.recognized.keys(), (iri) => dictionary.find(iriText(iri))),
  );
  return (triple) =>
    triple[1] === type && datatypes.has(triple[2]) && vocabulary.regionOf(triple[0]) !== undefined;
}

/**
 * Adds the rows that follow by cases to those that the rules have `derived`, and says why there may
 * be more. The data is consistent, and the question has no `not`.
 */
export async function addRowsByCases(
  supposed: Suppositions,
  question: Question,
  derived: Relation,
): Promise<string | undefined> {
  const { scope, budget } = supposed;
  const { vocabulary, dictionary } = scope;
  const { body = [], variables, predicate } = question;
  const search = new CaseSearch(supposed, undefined);
  const isImplicit = predicate === DATA ? literalTypeTest(scope) : undefined;
  const candidates = new Candidates(
    (row) => derived.find(row) >= 0 || (isImplicit?.(row) ?? false),
    derived.size,
    budget,
  );
  const narrow = (): Promise<Candidates> =>
    scope.tentatively(async () => {
      // In a case, a literal stands for the subjects that have its value.
      const rows = await scope.rows({
        ...question,
        body: supposed.reword(body),
        legal: predicate === DATA,
      });
      await candidates.narrow(rows, scope.standIns, (term) => vocabulary.isHidden(term));
      return candidates;
    });
  for (let variant = 0; variant < search.variants && candidates.exceeds(FEW_ROWS); variant++)
    await search.find(narrow, variant);
  // A blank node that a case made is gone with it. A computed term can be made again.
  const outlasts = (term: number): boolean =>
    vocabulary.constantOf(term) >= 0 || !leavesOf(dictionary.text(term)).some(isBlankText);
  const left = rowsIn(await candidates.list()).filter((row) => row.every(outlasts));
  if (left.length > MOST_ROWS_DECIDED)
    return `${left.length} more rows may follow by cases, and at most ${MOST_ROWS_DECIDED} are examined`;
  let undecided: string | undefined;
  for (const row of left) {
    const goal = instantiate(
      body,
      new Map(variables.map((name, column) => [name, dictionary.text(row[column])])),
    );
    const finding = await searchCases(supposed, goal);
    if (holds(finding)) derived.add(row);
    undecided ??= finding.incomplete && `for one row, ${finding.incomplete}`;
  }
  return undecided;
}
