// On seeded random data, rules and goals, all commands tell one story. RUNS and SEED widen the
// search. A new feature adds its lines to TRIPLES, RULES or CONDITIONS.
import test from 'ava';
import fc from 'fast-check';
import { Budget } from '../../src/engine/budget.js';
import { explain } from '../../src/explain/explain.js';
import { variablesOf } from '../../src/logic/atom.js';
import { InputError, LimitError } from '../../src/logic/errors.js';
import { data } from '../../src/logic/molecule.js';
import { instantiate } from '../../src/logic/substitution.js';
import { constant } from '../../src/logic/term.js';
import { parseBody } from '../../src/parser/body.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { rowsIn } from '../../src/reasoner/listing/rows.js';
import { checked } from '../explain/support.js';
import { PREFIXES, problemOf } from '../support/problems.js';

// Each of these words in a line is replaced by one of its options.
const WORDS = {
  THING: [':a', ':b'],
  CLASS: [':A', ':B', ':C'],
  PROP: [':p', ':q'],
  VALUE: ['true', 'false', '1', '2', '"one"'],
};
const TRIPLES = [
  'THING a CLASS',
  'THING PROP THING',
  'THING PROP VALUE',
  'THING PROP true, false',
  'THING a xsd:boolean',
  'THING PROP <<( THING PROP THING )>>',
  'THING PROP <<( THING PROP VALUE )>>',
  'CLASS rdfs:subClassOf CLASS',
  'CLASS rdfs:subClassOf xsd:boolean',
  'PROP rdfs:subPropertyOf PROP',
  'PROP rdfs:domain CLASS',
  'PROP rdfs:range CLASS',
];
const RULES = [
  '?x : CLASS :- ?x : CLASS',
  '?y : CLASS :- ?_[PROP -> ?y]',
  '?x : :D :- ?x : CLASS, not ?x : CLASS',
  '?x : CLASS :- ?x[PROP -> ?y, PROP -> ?z], ?y != ?z',
  '?x : CLASS :- ?x[PROP -> ?y], ?y < 2',
  '?y : CLASS :- ?_[PROP -> ?y], $opaque(?y)',
  'exists ?y: ?x[:q -> ?y] :- ?x : CLASS',
  'exists ?z: made(?y, ?z) :- ?_[PROP -> ?y]',
  'false :- made(?_, ?u), made(?_, ?v), ?u != ?v',
  '?x[?p -> ?y] :- THING[PROP -> <<( ?x ?p ?y )>>]',
  '?x : CLASS :- ?x[PROP -> ?t], not $triple(?t, ?_, PROP, ?_)',
  '?x[:q -> $mod(?y + 1, 3)] :- ?x[PROP -> ?y]',
  '?x[:n -> $strlen($str(?y))] :- ?x[PROP -> ?y]',
  '?x[:n -> <<( ?x PROP ?y )>>] :- ?x[PROP -> ?y]',
  '?x : CLASS :- ?x[PROP -> ?y, PROP -> ?z], not $sameTerm(?y, ?z)',
  '?x : CLASS :- ?x[PROP -> ?y], $isLiteral(?y)',
  '?x : :D :- ?x : CLASS, ?n = $count{ ?y | ?x[PROP -> ?y] }, ?n < 2',
  ':a[:n -> ?n] :- ?n = $count{ ?x | ?x : CLASS }',
  'false :- 2 = $count{ ?x | ?x : CLASS }',
  'false :- ?x : :A, ?x : :C',
  'false :- ?x : :B, not ?x : CLASS',
];
// A goal is one of these, which bind ?x, and up to two conditions.
const BINDERS = [
  '?x : CLASS',
  '?x : :D',
  '?x[PROP -> ?y]',
  'THING[PROP -> ?x]',
  '?x[PROP -> <<( THING PROP VALUE )>>]',
  'THING[PROP -> ?t], $triple(?t, ?x, PROP, ?y)',
  'CLASS[rdfs:subClassOf -> ?x]',
  'PROP[rdfs:domain -> ?x]',
  '?x[:n -> ?y], ?y : rdfs:Resource',
];
const CONDITIONS = [
  ...BINDERS,
  'not ?x : CLASS',
  'not ?x[PROP -> ?_]',
  '?x != THING',
  '?x[PROP -> ?z], ?x != ?z',
  '$opaque(?x)',
  '$isIRI(?x)',
  '?x[PROP -> ?z], not ?x[PROP -> ?z + 1]',
  '1 = $count{ ?v | ?x[PROP -> ?v] }',
  '?m = $max{ ?v | ?v : CLASS }, ?x != ?m',
  '$plainLiteral(?x)',
  'CLASS[rdfs:subClassOf -> CLASS]',
];
const REGIMES = ['simple', 'rdfs', 'rdfs-d', 'erdfs', 'erdfs-d', 'rdfs-1.2'];

const WORD = new RegExp(`(${Object.keys(WORDS).join('|')})`);
const line = (template) =>
  fc
    .tuple(...template.split(WORD).map((part) => fc.constantFrom(...(WORDS[part] ?? [part]))))
    .map((parts) => parts.join(''));
const some = (templates, minLength, maxLength) =>
  fc.array(fc.oneof(...templates.map(line)), { minLength, maxLength, size: 'max' });
const sentences = (lines) => lines.map((text) => `${text} .\n`).join('');

function demand(condition, message) {
  if (!condition) throw new Error(message);
}

/** The verdict, once --explain has kept it and verify has passed its proof. */
async function verdictOf(reasoner, goal?) {
  const result = await (goal ? reasoner.entails(goal) : reasoner.check());
  const explained = await explain({ reasoner, goal }, result, new Budget());
  demand(explained.result.verdict === result.verdict, '--explain changes the verdict');
  if (['entailed', 'inconsistent'].includes(result.verdict)) {
    const { proof, remark } = explained.explanation;
    demand(proof, `there is no proof: ${remark}`);
    const { verdict, reason } = await checked(
      reasoner.problem,
      JSON.parse(JSON.stringify(proof)),
      goal,
    );
    // The checker does not vouch for what tells apart the terms that a proof makes up.
    const isExcused = verdict === 'unchecked' && /"exists"|new blank node|assumptions/.test(reason);
    demand(verdict === 'accepted' || isExcused, `the proof is ${verdict}: ${reason}`);
  }
  return result;
}

async function agree(problem, goal, seen) {
  const reasoner = new Reasoner(problem);
  const { dictionary } = problem.graph;
  const textsOf = ({ table }) =>
    rowsIn(table).map((row) => Array.from(row, (id) => dictionary.text(id)));
  const isNamed = (row) => row.every((text) => !text.startsWith('_:'));
  const variables = [...variablesOf(goal.filter(({ kind }) => kind === 'atom'))];

  const check = await verdictOf(reasoner);
  const entails = await verdictOf(reasoner, goal);
  const query = await reasoner.answers(goal, variables);
  const closure = await reasoner.closure({ inferred: true, trim: true });
  seen.add(entails.verdict).add(check.verdict);
  demand(
    (await new Reasoner(problem).entails(goal)).verdict === entails.verdict,
    'earlier questions change the verdict',
  );
  const consistency = new Set([check, entails, query, closure].map(({ consistent }) => consistent));
  demand(!consistency.has(true) || !consistency.has(false), 'they differ on consistency');
  if (consistency.has(false))
    return demand(entails.verdict === 'entailed', 'a clash proves nothing');

  const rows = textsOf(query);
  demand(rows.length === 0 || entails.verdict === 'entailed', 'entails misses a row');
  for (const row of rows.filter(isNamed).slice(-2)) {
    const instance = instantiate(goal, new Map(variables.map((name, at) => [name, row[at]])));
    demand((await reasoner.entails(instance)).verdict === 'entailed', `${row} is not entailed`);
  }
  for (const triple of textsOf(closure).filter(isNamed).slice(-2)) {
    const { verdict } = await verdictOf(reasoner, [data(...triple.map(constant))]);
    demand(verdict === 'entailed', `the closure's ${triple} is ${verdict}`);
  }
  for (const term of query.incomplete ? [] : [...WORDS.THING, ...WORDS.CLASS]) {
    const text = `<${PREFIXES.get('')}${term.slice(1)}>`;
    const { verdict, witness } = await reasoner.entails(instantiate(goal, new Map([['x', text]])));
    // A value that nothing names can match a goal, but is in no row.
    if (verdict === 'entailed' && (variables.length === 1 || (witness && !problem.datatypes)))
      demand(
        rows.some((row) => row[variables.indexOf('x')] === text),
        `query omits ${term}`,
      );
  }
}

for (const regime of REGIMES) {
  test.serial(`all commands agree under ${regime}`, async (t) => {
    const seen = new Set();
    const datatypes = /-(?:d|1\.2)$/.test(regime) ? ['xsd:boolean', 'xsd:integer'] : undefined;
    const property = fc.asyncProperty(
      some(TRIPLES, 3, 8).map(sentences),
      some(RULES, 0, 3).map(sentences),
      fc.tuple(some(BINDERS, 1, 1), some(CONDITIONS, 0, 2)).map((parts) => parts.flat().join(', ')),
      async (triples, rules, body) => {
        const problem = await problemOf(triples, regime, {
          rules: `${rules} made(:a, :a) .`,
          datatypes,
        });
        const goal = parseBody(body, 'goal', PREFIXES);
        const refusals = await Promise.all(
          [goal, undefined].map((asked) =>
            new Reasoner(problem).entails(asked).then(
              () => false,
              (error) => error,
            ),
          ),
        );
        // Rules whose negation cannot be ordered are refused, whatever the question.
        if (refusals.every((error) => error instanceof InputError)) return;
        await agree(problem, goal, seen).catch(async (error) => {
          // A listing stops at a limit, and only where a verdict is unknown.
          if (!(error instanceof LimitError)) throw error;
          const { verdict } = await new Reasoner(problem).entails(goal);
          demand(verdict === 'unknown', `a listing met a limit, but the goal is ${verdict}`);
        });
      },
    );
    await fc.assert(property, {
      seed: Number(process.env.SEED ?? 12),
      numRuns: 15 * Number(process.env.RUNS ?? 1),
      includeErrorInReport: true,
      endOnFailure: true,
    });
    t.true(['entailed', 'not-entailed', 'consistent'].every((verdict) => seen.has(verdict)));
  });
}
