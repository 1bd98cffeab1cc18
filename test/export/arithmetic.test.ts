// Exports that compute, run on their engines against psilog's own answers.
import test from 'ava';
import fc from 'fast-check';
import { InputError } from '../../src/logic/errors.js';
import { parseBody } from '../../src/parser/body.js';
import { ARITIES, INTEGERS, MIXED, programsIn } from '../support/computing.js';
import { PREFIXES, problemOf } from '../support/problems.js';
import { closureOf, exported, runAll, SEED, textOf, THOROUGH, verdictOf } from './engines.js';
import { on } from './on-engine.js';

/** Rules that show each row of each predicate as triples, which every engine lists. */
const SHOWING = Object.entries(ARITIES)
  .map(([name, arity]) => {
    const args = ['?a', '?b', '?c'].slice(0, arity);
    const [first, second = ':none', third = `:${name}`] = args;
    return `${first}[${third} -> ${second}] :- ${name}(${args}) .`;
  })
  .join('\n');

const sample = (dialect, count: number) =>
  fc.sample(programsIn(dialect), {
    seed: Number(process.env.SEED ?? SEED),
    numRuns: count * (THOROUGH ? 10 : 1),
  });

/** Undefined where the target refuses the program. */
const tryExport = (target: string, problem, goal?) =>
  exported(target, problem, goal).catch((error) =>
    error instanceof InputError && /cannot be exported/.test(error.message)
      ? undefined
      : Promise.reject(error),
  );

for (const [target, dialect, count] of [
  ['clingo', INTEGERS, 20],
  ['souffle', INTEGERS, 5],
  ['dl', MIXED, 8],
] as const) {
  on(target)(`${target} agrees on random programs that compute`, async (t) => {
    const programs = sample(dialect, count);
    let compared = 0;
    for (const { rules, questions } of programs) {
      const problem = await problemOf('', 'simple', { rules: `${rules}\n${SHOWING}` });
      for (const goal of [undefined, parseBody(questions[0], 'goal', PREFIXES)]) {
        const program = await tryExport(target, problem, goal);
        if (program === undefined) continue;
        const shown = `${rules}\n?- ${questions[0]} .\n${textOf(program)}`;
        const [{ verdict, closure }] = await runAll(target, [program]).catch((error) =>
          Promise.reject(new Error(`${error.message}\n${shown}`)),
        );
        t.is(verdict, await verdictOf(problem, goal), shown);
        if (goal === undefined) t.deepEqual(closure, await closureOf(problem), shown);
        compared++;
      }
    }

    t.true(compared >= programs.length, 'most programs are exported');
  });
}

const SHOP = `:Pen rdfs:subClassOf :Item . :a a :Pen ; :price 5 ; :name "a" . :b a :Item ; :price 5 . :c a :Pen ; :price -2 .`;
const QUESTIONS = [
  ['?- 8 = $sum{ ?p | ?x : :Item, ?x[:price -> ?p] } .', 'entailed'],
  ['?- 3 = $sum{ distinct ?p | ?_[:price -> ?p] } .', 'entailed'],
  ['?- 0 = $count{ ?x | ?x : :Book }, 0 = $sum{ ?p | :d[:price -> ?p] } .', 'entailed'],
  ['?- ?n = $min{ ?p | :d[:price -> ?p] } .', 'not-entailed'],
  ['?- -2 = $min{ ?p | ?_[:price -> ?p] }, 10 = $max{ ?p * 2 | ?_[:price -> ?p] } .', 'entailed'],
  ['?- :c[:price -> ?p], $idiv(7, ?p) = -3, $mod(-7, ?p) = -1, $abs(?p) = 2 .', 'entailed'],
  ['?- :a[:price -> ?p], ?q = $idiv(1, ?p - 5) .', 'not-entailed'],
  [
    '?x[:gross -> ?p * 2] :- ?x[:price -> ?p] . ?- :c[:gross -> ?g], ?g < -3, ?g : rdfs:Resource .',
    'entailed',
  ],
  [
    '?c[:size -> ?n] :- ?c[rdfs:subClassOf -> :Item], ?n = $count{ ?x | ?x[:price -> ?p], ?p > 0 } . ?- :Pen[:size -> 2] .',
    'entailed',
  ],
  [
    '?x : :Dear :- ?x[:price -> ?p], ?n = $min{ ?q | ?_[:price -> ?q] }, ?p > ?n . ?- :c : :Dear .',
    'not-entailed',
  ],
  [
    'n(999999999) . :a[:big -> ?x * 2] :- n(?x) . ?- :a[:big -> ?y], ?y - 1 = 1999999997 .',
    'entailed',
  ],
];

for (const [target, folder] of [
  ['clingo'],
  ['souffle'],
  ['souffle', true],
  ['flora2'],
  ['dl'],
] as const) {
  on(target)(
    `${target} computes on triples under rdfs${folder ? ', from a folder' : ''}`,
    async (t) => {
      const exports = [];
      for (const [rules] of QUESTIONS) {
        const problem = await problemOf(SHOP, 'rdfs', { rules });
        exports.push(await exported(target, problem, problem.program.goal, { folder }));
      }
      t.deepEqual(
        (await runAll(target, exports)).map(({ verdict }) => verdict),
        QUESTIONS.map(([, verdict]) => verdict),
      );
    },
  );
}

for (const target of ['clingo', 'souffle', 'flora2']) {
  test(`${target} states its range, and refuses other than integer arithmetic by name`, async (t) => {
    const attempt = async (body: string) =>
      exported(
        target,
        await problemOf(`${SHOP} :d :weight 1.5 ; :mass 4000000000 .`, 'rdfs', {
          rules: `[mine] r(?y) :- ${body} .`,
        }),
      );
    t.regex(textOf(await attempt('?_[:price -> ?p], ?y = ?p + 1')), /range .* 2147483647/);
    for (const [body, cause] of [
      ['?_[:price -> ?p], ?y = ?p / 2', /decimal/],
      ['?y = $avg{ ?p | ?_[:price -> ?p] }', /\$avg/],
      ['?_[:name -> ?n], ?y = $ucase(?n)', /\$ucase/],
      ['?_[:weight -> ?w], ?y = ?w + 1', /1\.5/],
      ['?_[:mass -> ?w], ?y = ?w + 1', /4000000000/],
      ['?y = $max{ ?n | ?_[:name -> ?n] }', /"a"/],
    ] as const) {
      const { message } = await t.throwsAsync(attempt(body), {
        message: /rule mine cannot be exported/,
      });
      t.regex(message, cause);
    }
  });
}
