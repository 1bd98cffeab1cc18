// Under D entailment the embedding adds a literal for each kind of value. They take part in the reasoning, and stay out of what is listed.
import { TableBuilder } from '../../engine/storage/table.js';
import { atom, not } from '../../logic/atom.js';
import { isBuiltin } from '../../logic/builtins.js';
import { variable } from '../../logic/term.js';
import { renameInProgram, termIdsOf, type FlatProgram } from './flat-program.js';

const WITNESS = '$witness';
/** The terms that only built-in facts mention, IRIs aside: witnesses, and regions of value spaces. */
export function hiddenTerms(program: FlatProgram): number[] {
  const named = new Set(
    termIdsOf({
      ...program,
      facts: program.facts.filter(({ predicate }) => !isBuiltin(predicate)),
    }),
  );
  return termIdsOf(program).filter((id) => !named.has(id) && !program.dictionary.isIri(id));
}

/** Leaves in a predicate the rows without a witness. */
export function hideWitnesses(
  program: FlatProgram,
  listed: string,
  columns: readonly string[],
): FlatProgram {
  const table = new TableBuilder(1);
  for (const id of hiddenTerms(program)) if (program.dictionary.isLiteral(id)) table.push([id]);
  if (table.size === 0) return program;
  const whole = `${listed}@all`;
  const all = renameInProgram(program, (predicate) => (predicate === listed ? whole : predicate));
  const row = columns.map(variable);
  return {
    ...all,
    facts: [
      ...all.facts,
      { predicate: WITNESS, table, title: 'The literals that only show that a value exists.' },
    ],
    rules: [
      ...all.rules,
      {
        label: 'listed',
        head: [atom(listed, ...row)],
        body: [atom(whole, ...row), ...row.map((term) => not(atom(WITNESS, term)))],
      },
    ],
  };
}
