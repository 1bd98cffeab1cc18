// Exported queries, run on their engines, against psilog's own answers.
import test from 'ava';
import { spawnSync } from 'node:child_process';
import { termText } from '../../src/rdf/rdfjs.js';
import { modelOf } from '../diagnose/support.js';
import { fromNumeral, inFolder, run } from './engines.js';
import { on } from './on-engine.js';

const DATA =
  ':mother rdfs:subPropertyOf :parent . :parent rdfs:range :Person . :ann :mother :beth ; :age 5 . :beth :parent :cara .';

async function programOf(model, target: string, options): Promise<string> {
  let text = '';
  for await (const chunk of (await model.export(target, options))[0].chunks) text += chunk;
  return text;
}

async function answersOf(model, where: string): Promise<string[]> {
  const rows = [];
  for await (const row of await model.where(where))
    rows.push(Array.from(row.values(), (term) => termText(term)).join(' '));
  return rows.sort();
}

const outputOf = (command: string, args: string[], input: string): string =>
  spawnSync(command, args, { input, encoding: 'utf8' }).stdout;

/** By engine: the rows that a program lists. */
const LISTED: Record<string, (program: string) => (string | number)[][]> = {
  clingo: (program) =>
    Array.from(outputOf('clingo', [], program).matchAll(/answer\((\S*)\)/g), ([, cells]) =>
      JSON.parse(`[${cells}]`),
    ),
  souffle: (program) =>
    inFolder([['program.dl', program]], (folder) => run(folder, 'souffle', ['program.dl']))
      .split(/^=+\n/m)[1]
      .split('\n')
      .slice(0, -1)
      .map((row) => row.split('\t')),
  flora2: (program) =>
    Array.from(
      inFolder([['program.flr', program]], (folder) =>
        run(
          folder,
          'runflora',
          ['-e', "load{'program.flr'}, \\halt."],
          /\+\+(Error|Warning|Abort)/,
        ),
      ).matchAll(/^answer\((.*)\)$/gm),
      ([, cells]) => cells.split(', '),
    ),
};

for (const [target, listed] of Object.entries(LISTED))
  on(target)(`${target} lists the answers`, async (t) => {
    for (const [regime, where, more = ''] of [
      ['rdfs', '?x[:parent -> ?y], ?y : :Person'],
      ['rdfs', '?x : :Person, not ?x[:parent -> ?_]'],
      ['rdfs', '?x[:age -> ?a], ?a + 1 > 5, answer(?x)'],
      ['rdfs-1.1', '?x : xsd:integer'],
      ['erdfs', '?x : :Person'],
      ['simple', '?x[:says -> <<( ?s ?p ?o )>>]', ':bob :says <<( :ann :age 6 )>> .'],
    ]) {
      const rules = 'answer(:ann), answer(:cara) .';
      const { model } = await modelOf(`${DATA} ${more}`, { regime, rules });
      const rows = listed(await programOf(model, target, { where })).map((row) =>
        row.map((cell) => fromNumeral(`${cell}`)).join(' '),
      );
      t.true(rows.length > 0, where);
      t.deepEqual(rows.sort(), await answersOf(model, where), where);
    }
  });

on('tptp')('beside first-order axioms, the answers are names', async (t) => {
  const { model } = await modelOf(':ann a :Person . :Adult rdfs:subClassOf :Insured .', {
    regime: 'rhodf',
  });
  const axioms = `
    fof(either, axiom, ![X]: (':Person'(X) => (':Adult'(X) | ':Insured'(X)))).
    fof(someone, axiom, ?[X]: ':Adult'(X)).`;
  const program = await programOf(model, 'tptp', { where: '?x : :Insured', axioms });
  const output = outputOf(
    'eprover',
    ['--auto', '--answers', '--silent', '--cpu-limit=10'],
    program,
  );
  t.deepEqual(
    [...new Set(output.match(/(?<=SZS answers Tuple ).*/g))],
    ["[['<http://example.org/ann>']|_]"],
  );
});

test('a query is refused where the program would list other answers', async (t) => {
  const refusal = async (data: string, regime: string, target: string, where: string) =>
    (await t.throwsAsync((await modelOf(data, { regime })).model.export(target, { where })))
      .message;
  t.regex(await refusal(DATA, 'rdfs', 'spark', '?x : :Person'), /cannot list/);
  t.regex(
    await refusal(DATA, 'erdfs', 'clingo', '?x : :Person, :mother[rdfs:range -> :Person]'),
    /schema triple/,
  );
  const either = ':v a xsd:boolean . :a :p :v ; :q true, false .';
  t.regex(await refusal(either, 'rdfs-1.1', 'clingo', '?x[:p -> ?_v], ?x[:q -> ?_v]'), /by cases/);
});
