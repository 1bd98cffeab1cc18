import type { Budget } from '../engine/budget.js';
import { Database } from '../engine/database.js';
import { rowFunctions } from '../engine/generate.js';
import type { Relation } from '../engine/relation.js';
import type { Table } from '../engine/table.js';
import { mapTerms } from '../logic/atom.js';
import type { Report } from '../logic/errors.js';
import { DATA } from '../logic/molecule.js';
import type { Goal, Program } from '../logic/program.js';
import { mapRuleTerms } from '../logic/rule.js';
import { constant, isVariable, type Term } from '../logic/term.js';
import type { Problem } from './problem.js';
import { valueComparer, Vocabulary, type Role } from './vocabulary.js';

const ROWS_BETWEEN_PAUSES = 1 << 15;

/** sk(tr(S)) ∪ Ψ as facts in a database and rules still to run. */
export interface Embedding {
  readonly database: Database;
  readonly vocabulary: Vocabulary;
  /** With its literals normalized. */
  readonly program: Program;
  /** How many rows of `data` are the graph's. They come first. */
  readonly inputSize: number;
  /** The same for the predicates of the user's tables. */
  readonly tableSizes: ReadonlyMap<string, number>;
  /** Whether normalization replaced any literal of the graph by another spelling. */
  readonly respelled: boolean;
}

/** Adds rows `from` to `to`, normalized, and says whether that changed a term. */
function copyRows({ rows, arity }: Table, from: number, to: number, relation: Relation, vocabulary: Vocabulary): boolean {
  let respelled = false;
  if (arity === 3) {
    const { add } = rowFunctions(3);
    for (let at = 3 * from; at < 3 * to; at += 3) {
      const [subject, property, object] = [vocabulary.admit(rows[at], 'data'), vocabulary.admit(rows[at + 1], 'data'), vocabulary.admit(rows[at + 2], 'data')];
      respelled ||= subject !== rows[at] || property !== rows[at + 1] || object !== rows[at + 2];
      add(relation, subject, property, object);
    }
    return respelled;
  }
  const row = new Int32Array(arity);
  for (let serial = from; serial < to; serial++) {
    for (let column = 0; column < arity; column++) row[column] = vocabulary.admit(rows[serial * arity + column], 'data');
    relation.add(row);
  }
  return respelled;
}

function normalizer({ database: { dictionary }, vocabulary }: Pick<Embedding, 'database' | 'vocabulary'>, role: Role): (term: Term) => Term {
  const normalized = new Map<string, Term>();
  return (term) => {
    if (isVariable(term)) return term;
    let result = normalized.get(term.text);
    if (result === undefined) {
      const id = dictionary.intern(term.text);
      const admitted = vocabulary.admit(id, role);
      normalized.set(term.text, (result = admitted === id ? term : constant(dictionary.text(admitted))));
    }
    return result;
  };
}

/** The graph's blank nodes are its skolem constants: reading has renamed them apart. */
export async function embed(problem: Problem, budget: Budget, report?: Report): Promise<Embedding> {
  const { dictionary, triples } = problem.graph;
  const database = new Database(dictionary, valueComparer(dictionary));
  const vocabulary = new Vocabulary(problem, database, report);
  const load = async (predicate: string, table: Table): Promise<boolean> => {
    const relation = database.relation(predicate, table.arity);
    relation.reserve(Math.min(table.size, budget.maxFacts));
    let respelled = false;
    for (let from = 0; from < table.size; from += ROWS_BETWEEN_PAUSES) {
      respelled = copyRows(table, from, Math.min(table.size, from + ROWS_BETWEEN_PAUSES), relation, vocabulary) || respelled;
      budget.checkFacts(database.factCount);
      if (budget.due) await budget.pause('loading', database.factCount);
    }
    return respelled;
  };
  const respelled = await load(DATA, triples);
  const inputSize = database.relation(DATA, 3).size;
  for (const [predicate, table] of problem.tables ?? []) if (table.size > 0) await load(predicate, table);
  const tableSizes = new Map(Array.from(problem.tables?.keys() ?? [], (predicate) => [predicate, database.find(predicate)?.size ?? 0]));
  const normalize = normalizer({ database, vocabulary }, 'rules');
  const rules = problem.program.rules.map((rule) => mapRuleTerms(rule, normalize));
  vocabulary.seal();
  return { database, vocabulary, program: { ...problem.program, rules }, inputSize, tableSizes, respelled };
}

/** Adds the goal's names to the vocabulary (de Bruijn and Heymans, Proposition 4), and normalizes its literals. */
export function admitGoal(embedding: Embedding, goal: Goal): Goal {
  const normalize = normalizer(embedding, 'goal');
  return goal.map((condition) => mapTerms(condition, normalize));
}
