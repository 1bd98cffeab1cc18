import { data } from '../logic/molecule.js';
import { constant } from '../logic/term.js';
import { printCondition, printGoal } from '../parser/print.js';
import { textRows } from './rows.js';
import type { Session } from './session.js';

/** A session's data and goal in F-Logic, as `.dl` statements. */
export function moleculesOf({ reasoner, inputs: { show }, goal }: Session): {
  facts: string[];
  goal?: string;
} {
  const { triples, dictionary } = reasoner.problem.graph;
  const facts = Array.from(textRows(triples, dictionary), (row) => {
    const [subject, property, object] = row.map(constant);
    return `${printCondition(data(subject, property, object), show)} .`;
  });
  return { facts, goal: goal?.length ? printGoal(goal, show) : undefined };
}
