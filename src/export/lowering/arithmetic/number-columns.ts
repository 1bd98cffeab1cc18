// For an engine whose columns have types: which are numbers. In any other, an integer is its numeral, as a text.
import { atomsIn, occurrencesIn } from '../../../logic/atom.js';
import type { Rule } from '../../../logic/rule.js';
import { isConstant } from '../../../logic/term.js';
import type { FlatProgram } from '../flat-program.js';
import { INTEGER, NEW, numeralOf, Sorts } from './integers.js';

export interface NumberColumns {
  has(predicate: string, column: number): boolean;
  /** The variables that are numbers. Within a body, no column needs a conversion. */
  variablesIn(rule: Rule): Set<string>;
}

/** A column is of numbers if it holds only integers, and no body joins it with one of texts. */
export function numberColumnsOf(program: FlatProgram): NumberColumns {
  const sorts = new Sorts(program);
  const joinedWithTexts = new Set<string>();
  const has = (predicate: string, column: number): boolean =>
    (sorts.ofColumn(predicate, column) & ~NEW) === INTEGER &&
    !joinedWithTexts.has(`${column} ${predicate}`);
  const variablesIn = ({ body }: Rule): Set<string> => {
    const names = new Set(occurrencesIn(body).keys());
    for (const { predicate, args } of atomsIn(body))
      for (const [column, term] of args.entries())
        if (!isConstant(term) && !has(predicate, column)) names.delete(term.name);
    return names;
  };
  for (let before = -1; joinedWithTexts.size > before;) {
    before = joinedWithTexts.size;
    for (const rule of program.rules) {
      const numbers = variablesIn(rule);
      for (const { predicate, args } of atomsIn(rule.body))
        for (const [column, term] of args.entries())
          if (isConstant(term) ? numeralOf(term.text) === undefined : !numbers.has(term.name))
            joinedWithTexts.add(`${column} ${predicate}`);
    }
  }
  return { has, variablesIn };
}
