// The rows of a closure or a query that follow only by cases. A few very different models rule out nearly every row
// that the rules do not derive, and each that is left is decided as a goal.
import type { Budget } from '../../engine/budget.js';
import { Relation } from '../../engine/storage/relation.js';
import { mapTerms } from '../../logic/atom.js';
import { LimitError } from '../../logic/errors.js';
import { DATA } from '../../logic/molecule.js';
import type { Goal } from '../../logic/program.js';
import { constant, isVariable } from '../../logic/term.js';
import { ANSWER, deriveAnswers } from '../answers.js';
import { Candidates } from './candidates.js';
import { openFactCount } from './open.js';
import { CaseScope } from './scope.js';
import { CaseSearch } from './search.js';
import { searchCases } from './cases.js';
import { expandButLiteralTypes, literalTypeTest } from '../literal-types.js';
import type { Workspace } from '../workspace.js';

/** The most rows that one listing decides one by one. */
export const MOST_ROWS_DECIDED = 256;

/** So few are decided sooner than another model is made. */
const FEW_ROWS = 4;

/** Terms of one value join with each other, so a model may be far larger than the data. It may have this many times the facts, and so many more. */
const GROWTH = 8;
const SPARE_FACTS = 2_000_000;

/** The bindings of `variables` under which a normalized body holds. With a `predicate`, the body is any row of it. */
export interface Listed {
  readonly body: Goal;
  readonly variables: readonly string[];
  readonly predicate?: string;
}

export interface RowsByCases {
  readonly consistent: boolean | null;
  /** Why the data is inconsistent, or else why rows may be missing. */
  readonly reason?: string;
}

/** Hands over every row of the present case. */
function withRows<T>(
  scope: CaseScope,
  { body, variables, predicate }: Listed,
  work: (rows: Relation) => Promise<T>,
): Promise<T> {
  const { workspace, budget } = scope;
  return workspace.tentatively(async () => {
    if (predicate === undefined)
      await deriveAnswers(workspace, scope.reword(body), variables, budget);
    else
      await (predicate === DATA
        ? expandButLiteralTypes(workspace, budget)
        : workspace.expand(predicate, budget));
    return work(workspace.database.relation(predicate ?? ANSWER, variables.length));
  });
}

async function copyOf({ name, arity, rows, size }: Relation): Promise<Relation> {
  const copy = new Relation(name, arity);
  copy.reserve(size);
  for (let row = 0; row < size; row++) copy.add(rows, row * arity);
  return copy;
}

function instanceOf(
  { body, variables }: Listed,
  row: Int32Array,
  { database: { dictionary } }: Workspace,
): Goal {
  const values = new Map(
    variables.map((name, column) => [name, constant(dictionary.text(row[column]))]),
  );
  return body.map((condition) =>
    mapTerms(condition, (term) => (isVariable(term) ? (values.get(term.name) ?? term) : term)),
  );
}

/** Puts the rows that follow into `found`, and says why there may be more. The data is consistent. */
async function findRows(
  scope: CaseScope,
  listed: Listed,
  found: Int32Array[],
): Promise<string | undefined> {
  const { workspace, budget } = scope;
  const { vocabulary } = workspace;
  const spent = { trials: 0 };
  const search = new CaseSearch(scope, undefined, spent);
  const derived = await withRows(scope, listed, copyOf);
  const isImplicit = listed.predicate === DATA ? literalTypeTest(workspace) : undefined;
  const candidates = new Candidates(
    (row) => derived.find(row) >= 0 || (isImplicit?.(row) ?? false),
    derived.size,
    budget,
  );
  const narrow = async (model: Relation): Promise<object> => {
    await candidates.narrow(model, scope.standIns, (term) => vocabulary.isHidden(term));
    return candidates;
  };
  for (let variant = 0; variant < search.variants && candidates.exceeds(FEW_ROWS); variant++)
    await search.find(() => withRows(scope, listed, narrow), variant);
  const { rows, size, arity } = await candidates.list();
  const left = Array.from({ length: size }, (_, row) =>
    rows.subarray(row * arity, (row + 1) * arity),
  ).filter((row) => row.every((term) => vocabulary.constantOf(term) >= 0));
  if (left.length > MOST_ROWS_DECIDED)
    return `${left.length} more rows may follow by cases, and at most ${MOST_ROWS_DECIDED} are examined`;
  let undecided: string | undefined;
  for (const row of left) {
    const { verdict, reason } = await searchCases(scope, instanceOf(listed, row, workspace), spent);
    if (verdict === 'entailed') found.push(row);
    if (verdict === 'unknown') undecided ??= `for one row, ${reason}`;
  }
  return undecided;
}

/** Adds to a finished workspace without a clash the rows that follow only by cases. The rules must not rely on that afterwards. */
export async function addRowsByCases(
  workspace: Workspace,
  listed: Listed,
  budget: Budget,
): Promise<RowsByCases> {
  if (openFactCount(workspace) === 0) return { consistent: true };
  const found: Int32Array[] = [];
  let consistent: boolean | null = null;
  let reason: string | undefined;
  const capped = budget.capped(GROWTH * workspace.database.factCount + SPARE_FACTS);
  try {
    await CaseScope.open(workspace, capped, async (scope) => {
      ({ consistent, reason } = await searchCases(scope, undefined, { trials: 0 }));
      if (consistent) reason = await findRows(scope, listed, found);
    });
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    // The cap is ours, and no option raises it.
    reason = `reasoning by cases was left unfinished: ${capped.maxFacts < budget.maxFacts ? error.message.replace(' (--max-facts)', '') : error.message}`;
  }
  for (const row of found) workspace.assume(listed.predicate ?? ANSWER, row);
  return { consistent, reason };
}
