// Under D entailment the embedding adds a literal for each kind of value. They take part in the reasoning, and stay out of the closure.
import { TableBuilder } from '../../engine/storage/table.js';
import { atom, not } from '../../logic/atom.js';
import { isBuiltin } from '../../logic/builtins.js';
import { DATA } from '../../logic/molecule.js';
import { variable } from '../../logic/term.js';
import { renameInProgram, termIdsOf, type FlatProgram } from './flat-program.js';

const WITNESS = '$witness';
const ALL_DATA = `${DATA}@all`;

/** Leaves in `data` the triples without a witness. A witness is a literal that only built-in facts mention. */
export function hideWitnesses(program: FlatProgram): FlatProgram {
  const named = new Set(
    termIdsOf({
      ...program,
      facts: program.facts.filter(({ predicate }) => !isBuiltin(predicate)),
    }),
  );
  const table = new TableBuilder(1);
  for (const id of termIdsOf(program))
    if (!named.has(id) && program.dictionary.isLiteral(id)) table.push([id]);
  if (table.size === 0) return program;
  const all = renameInProgram(program, (predicate) => (predicate === DATA ? ALL_DATA : predicate));
  const triple = ['s', 'p', 'o'].map(variable);
  return {
    ...all,
    facts: [
      ...all.facts,
      { predicate: WITNESS, table, title: 'The literals that only show that a value exists.' },
    ],
    rules: [
      ...all.rules,
      {
        label: 'closure',
        head: [atom(DATA, ...triple)],
        body: [atom(ALL_DATA, ...triple), ...triple.map((term) => not(atom(WITNESS, term)))],
      },
    ],
  };
}
