import test from 'ava';
import { compile, PASSES } from '../../src/compiler/pipeline.js';
import { showPass } from '../../src/export/show.js';
import { dependencyKey } from '../../src/logic/molecule.js';
import { goalOf, reasonerOf } from '../support/problems.js';

test('every pass can be shown, and the plan is plain data', async (t) => {
  const reasoner = await reasonerOf(':a :p :b .', 'owl2rl', {
    rules: '?x : :A :- ?x[:p -> ?_], not ?x : :B .',
  });
  const theory = await reasoner.theory(await goalOf(':a rdfs:subClassOf :b .'));
  for (const name of PASSES.keys()) t.regex(showPass(theory, name), /^% Stratum 1$/m, name);
  t.regex(showPass(theory, 'plan'), /spanningForest[^]*on demand \(paths\)[^]*#pinned\(\S*a\)/);
  t.notRegex(showPass(theory, 'split-heads'), /#forest/);
  t.regex(t.throws(() => showPass(theory, 'nope')).diagnostics[0].hint, /assign-levels, lower/);
  t.notThrows(() => structuredClone(compile(theory.program.rules, { dependencyKey })));
});
