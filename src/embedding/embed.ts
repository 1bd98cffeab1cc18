import type { Budget } from '../engine/budget.js';
import { Database } from '../engine/storage/database.js';
import type { Relation } from '../engine/storage/relation.js';
import { BATCH_ROWS, rowFunctions } from '../engine/storage/row-functions.js';
import type { Table } from '../engine/storage/table.js';
import { mapTerms } from '../logic/atom.js';
import type { Report } from '../logic/errors.js';
import { DATA } from '../logic/molecule.js';
import type { Goal, Program } from '../logic/program.js';
import { mapRuleTerms } from '../logic/rule.js';
import { constant, isVariable, type Term } from '../logic/term.js';
import type { Problem } from './problem.js';
import { TermCalculator } from './term-calculator.js';
import { valueComparer, Vocabulary, type Role } from './vocabulary.js';

const ROWS_BETWEEN_PAUSES = 1 << 15;
/** Growing a table means hashing all its rows again, so the graph's has room for some of its closure. */
const ROOM_FOR_TRIPLES = 1.5;

/** sk(tr(S)) ∪ Ψ as facts in a database and rules still to run. Only an update changes it. */
export interface Embedding {
  problem: Problem;
  /** By term, the literal whose value comparisons take it to have. Reasoning by cases fills it. */
  readonly standIns: Map<number, number>;
  readonly database: Database;
  readonly vocabulary: Vocabulary;
  readonly calculator: TermCalculator;
  /** With its literals normalized. */
  readonly program: Program;
  /** How many rows of `data` are the graph's. They come first. */
  inputSize: number;
  /** The same for the predicates of the user's tables. */
  readonly tableSizes: Map<string, number>;
  /** Whether normalization replaced any literal of the graph by another spelling. */
  respelled: boolean;
  /** Whether the graph has only legal triples, once that is known. */
  isLegal?: boolean;
}

/** How many of a predicate's rows are the input's. They come first. */
export const givenCount = ({ tableSizes, inputSize }: Embedding, predicate: string): number =>
  tableSizes.get(predicate) ?? (predicate === DATA ? inputSize : 0);

/** With a vocabulary, the rows are normalized. */
function copyRows(
  { rows, arity }: Table,
  from: number,
  to: number,
  relation: Relation,
  vocabulary?: Vocabulary,
): void {
  const { batch, addBatch } = rowFunctions(arity);
  for (let row = from; row < to; row += BATCH_ROWS) {
    const count = Math.min(BATCH_ROWS, to - row);
    batch.set(rows.subarray(row * arity, (row + count) * arity));
    if (vocabulary !== undefined)
      for (let cell = 0; cell < count * arity; cell++)
        batch[cell] = vocabulary.admit(batch[cell], 'data');
    addBatch(relation, count);
  }
}

function normalizer(
  { database: { dictionary }, vocabulary }: Pick<Embedding, 'database' | 'vocabulary'>,
  role: Role,
): (term: Term) => Term {
  const normalized = new Map<string, Term>();
  return (term) => {
    if (isVariable(term)) return term;
    let result = normalized.get(term.text);
    if (result === undefined) {
      const id = dictionary.intern(term.text);
      const admitted = vocabulary.admit(id, role);
      normalized.set(
        term.text,
        (result = admitted === id ? term : constant(dictionary.text(admitted))),
      );
    }
    return result;
  };
}

/**
 * The graph's blank nodes are its skolem constants: reading has renamed them apart. There are facts
 * only for the built-ins that a rule reads, or that are `asked`.
 */
export async function embed(
  problem: Problem,
  asked: Goal,
  budget: Budget,
  report?: Report,
): Promise<Embedding> {
  const { dictionary, triples } = problem.graph;
  const standIns = new Map<number, number>();
  const compare = valueComparer(dictionary, () => calculator.errors++);
  const database = new Database(dictionary, (operator, left, right) =>
    standIns.size === 0
      ? compare(operator, left, right)
      : compare(operator, standIns.get(left) ?? left, standIns.get(right) ?? right),
  );
  const goal = [...(problem.program.goal ?? []), ...asked];
  const vocabulary = new Vocabulary(
    { ...problem, program: { ...problem.program, goal } },
    database,
    report,
  );
  const calculator = new TermCalculator(dictionary, vocabulary);
  const load = async (predicate: string, table: Table, mayBorrow = false): Promise<boolean> => {
    const { size, arity } = table;
    const inSlices = async (work: (from: number, to: number) => void): Promise<void> => {
      for (let from = 0; from < size; from += ROWS_BETWEEN_PAUSES) {
        work(from, Math.min(size, from + ROWS_BETWEEN_PAUSES));
        budget.checkFacts(database.factCount);
        if (budget.due) await budget.pause('loading', database.factCount);
      }
    };
    let respelled = false;
    await inSlices(
      (from, to) =>
        (respelled =
          vocabulary.admitCells(table.rows, from * arity, to * arity, 'data') || respelled),
    );

    // To hold the input once, the model drops the repeats in the graph's own array, and adds its
    // facts behind them. At every moment the graph is the same set of triples.
    const relation = database.relation(predicate, arity);
    const borrows = mayBorrow && !respelled;
    if (borrows) relation.rows = table.rows;
    relation.reserve(
      Math.min(Math.ceil(size * (predicate === DATA ? ROOM_FOR_TRIPLES : 1)), budget.maxFacts),
    );
    await inSlices((from, to) =>
      copyRows(table, from, to, relation, respelled ? vocabulary : undefined),
    );
    if (borrows) Object.assign(table, { rows: relation.rows, size: relation.size });
    return respelled;
  };
  const respelled = await problem.graph.read((mayDropRepeats) =>
    load(DATA, triples, mayDropRepeats),
  );
  const inputSize = database.relation(DATA, 3).size;
  for (const [predicate, table] of problem.tables ?? [])
    if (table.size > 0) await load(predicate, table);
  const tableSizes = new Map(
    Array.from(problem.tables?.keys() ?? [], (predicate) => [
      predicate,
      database.find(predicate)?.size ?? 0,
    ]),
  );
  const normalize = normalizer({ database, vocabulary }, 'rules');
  const rules = problem.program.rules.map((rule) => mapRuleTerms(rule, normalize));
  vocabulary.seal();
  return {
    problem,
    standIns,
    database,
    vocabulary,
    calculator,
    program: { ...problem.program, rules },
    inputSize,
    tableSizes,
    respelled,
  };
}

/** Adds the goal's names to the vocabulary (de Bruijn and Heymans, Proposition 4), and normalizes its literals. */
export function admitGoal(embedding: Embedding, goal: Goal): Goal {
  const normalize = normalizer(embedding, 'goal');
  return goal.map((condition) => mapTerms(condition, normalize));
}
