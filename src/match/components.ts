import { termsOf, type Condition } from '../logic/atom.js';
import type { Goal } from '../logic/program.js';
import { isVariable } from '../logic/term.js';
import { SLICE, type Work } from '../engine/work.js';

/** Conditions that are connected through variables. A condition without any is a component of its own. */
export interface Component {
  /** A variable's number is its place here. */
  readonly variables: string[];
  readonly conditions: Condition[];
  /** For each condition, the number of each term, or -1 for a term that is not one of `variables`. */
  readonly columns: number[][];
}

/** Only the variables that are `linking` count. */
export function* componentsOf(goal: Goal, linking: (name: string) => boolean): Work<Component[]> {
  const numbers = new Map<string, number>();
  const leaders: number[] = [];
  const leaderOf = (start: number): number => {
    let at = start;
    while (leaders[at] !== at) at = leaders[at] = leaders[leaders[at]];
    return at;
  };
  const numberOf = (name: string): number => {
    let number = numbers.get(name);
    if (number === undefined)
      numbers.set(name, (number = linking(name) ? leaders.push(leaders.length) - 1 : -1));
    return number;
  };

  const allColumns: number[][] = [];
  for (const condition of goal) {
    const columns = termsOf(condition).map((term) => (isVariable(term) ? numberOf(term.name) : -1));
    const first = columns.find((number) => number >= 0) ?? -1;
    for (const number of columns) if (number >= 0) leaders[leaderOf(number)] = leaderOf(first);
    if (allColumns.push(columns) % SLICE === 0) yield;
  }

  const byLeader = new Map<number, Component>();
  const componentOf = (number: number): Component => {
    let component = byLeader.get(leaderOf(number));
    if (component === undefined)
      byLeader.set(leaderOf(number), (component = { variables: [], conditions: [], columns: [] }));
    return component;
  };
  const places: number[] = [];
  for (const [name, number] of numbers)
    if (number >= 0) places.push(componentOf(number).variables.push(name) - 1);

  const ground: Component[] = [];
  for (const [at, columns] of allColumns.entries()) {
    const first = columns.find((number) => number >= 0);
    if (first === undefined) {
      ground.push({ variables: [], conditions: [goal[at]], columns: [columns] });
    } else {
      const component = componentOf(first);
      component.conditions.push(goal[at]);
      component.columns.push(columns.map((number) => (number < 0 ? -1 : places[number])));
    }
    if (at % SLICE === SLICE - 1) yield;
  }
  return [...ground, ...byLeader.values()];
}
