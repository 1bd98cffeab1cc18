import test from 'ava';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { graphOf } from '../support/problems.js';
import { EXAMPLES } from './rule-examples.js';
import { derives, labelsOf, only, programOf } from './support.js';

/** The labels of the rules that conclude no triple and no clash, and serve several others. */
const HELPERS = ['list', 'equals'];
const text = (statements: string[]) => statements.map((statement) => `${statement} .`).join('\n');

for (const [regime, examples] of Object.entries(EXAMPLES)) {
  const labels = labelsOf(regime).filter((label) => !HELPERS.includes(label));

  test(`${regime}: every rule has an example`, (t) => {
    t.deepEqual(new Set(examples.map(([label]) => label)), new Set(labels));
  });

  for (const label of labels) {
    test.serial(
      `${regime}: ${label} alone derives its conclusion, and needs each premise`,
      async (t) => {
        for (const [, conclusion, ...premises] of examples.filter(
          (example) => example[0] === label,
        )) {
          const program = only(regime, label, ...(/\(/.test(premises.join()) ? HELPERS : []));
          const datatypes = /^dt-|npa2/.test(label) ? undefined : [];
          const goal = conclusion === 'false' ? conclusion : text([conclusion]);
          t.true(await derives(program, text(premises), goal, datatypes), text(premises));
          t.false(await derives(only(regime), text(premises), goal, datatypes), 'with no rule');
          for (const at of premises.keys())
            t.false(
              await derives(program, text(premises.toSpliced(at, 1)), goal, datatypes),
              `without ${premises[at]}`,
            );
        }
      },
    );
  }
}

test('owl2rl has 78 rules', (t) => {
  t.is(labelsOf('owl2rl').length - HELPERS.length, 78);
});

test('with no data, the generalized pdstar closure has 309 triples', async (t) => {
  const { table } = await new Reasoner({
    graph: await graphOf(''),
    program: programOf('pdstar'),
    datatypes: [],
  }).closure({
    generalized: true,
  });
  t.is(table.size, 309);
});
