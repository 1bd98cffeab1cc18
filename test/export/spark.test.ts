// What a Spark job refuses. test/spark runs the jobs.
import test from 'ava';
import { exportTheory } from '../../src/export/export.js';
import { reasonerOf } from '../support/problems.js';

const exported = async (regime: string, options = {}) =>
  exportTheory(await (await reasonerOf('', regime, options)).theory(), 'spark');

test('the regimes of plain rules need no data', async (t) => {
  for (const regime of [
    'simple',
    'rdf',
    'rdfs',
    'rdfs-dstar',
    'rhodf',
    'rhodf-plus',
    'pdstar',
    'owl2rl',
  ]) {
    t.deepEqual(
      (await exported(regime, { datatypes: [] })).map(({ name }) => name),
      ['job.py'],
    );
  }
});

test('the rest is refused by name', async (t) => {
  await t.throwsAsync(exported('pdstar'), { message: /cannot recognize the datatype xsd:/ });
  await t.throwsAsync(exported('pdstar-sv', { datatypes: [] }), {
    message: /exists in rule rdf-svx/,
  });
  await t.throwsAsync(exported('erdfs'), { message: /@extensional/ });
  await t.throwsAsync(exported('rdfs-1.1'), { message: /@literals/ });
  await t.throwsAsync(exported('rdfs-d', { datatypes: [] }), { message: /@datatypes spaces/ });
  await t.throwsAsync(
    exported('rdfs', { rules: '[adult] ?x : :Adult :- ?x[:age -> ?a], ?a >= 18 .' }),
    {
      message: /\?a >= .* in rule adult/,
    },
  );
});
