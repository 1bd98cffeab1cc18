import { createReadStream, readFileSync } from 'node:fs';
import { compare, InputError, LimitError, load, regimes } from 'psilog';

const read = (name) => readFileSync(name, 'utf8');
const say = (...words) => console.log(words.join(' '));
const spell = ({ subject, predicate, object }) => `${subject.value} ${predicate.value} ${object.value}`;
const ex = (name) => ({ termType: 'NamedNode', value: `http://example.org/${name}` });
async function joined(chunks) {
  let text = '';
  for await (const chunk of chunks) text += chunk;
  return text;
}

const model = await load({ text: createReadStream('family.ttl'), name: 'family.ttl' }, {
  regime: 'rdfs',
  prefixes: { e: 'http://example.org/' },
  signal: new AbortController().signal,
  timeout: 600,
  onProgress() {},
  onWarning() {},
});
const yes = await model.entails(read('yes.ttl'), { explain: true });
const { explanation } = yes;
say('entails', yes.verdict, yes.consistent, yes.witness.get('_:x').value);
say('explanation', typeof explanation.text(), typeof explanation.dot(), typeof explanation.describe(explanation.proof[0]).ground);
say('verify', (await model.verify(explanation.proof, { goal: read('yes.ttl') })).verdict);
say('verify old', (await model.verify(JSON.parse(read('proof.json')))).verdict);
say('entails', (await model.entails(read('no.ttl'))).verdict);
say('check', (await model.check()).verdict);
const closure = await model.closure({ inferred: true, trim: true });
say('closure', closure.size, closure.consistent);
for (const quad of closure) say('closure', spell(quad));
say('serialize', await (await load(await joined(closure.serialize('turtle')), { regime: 'simple' })).countQuads());
for await (const answer of await model.where('?x : e:Woman')) say('where', answer.get('x').value);
const selected = await model.sparql(read('people.rq'));
for await (const answer of selected) say('sparql', selected.form, selected.variables, answer.get('x').value);
say('ask', (await model.sparql('ASK { e:beth a e:Person }')).value);
for await (const quad of model.match(null, ex('parent'))) say('match', spell(quad));
const [file] = await model.export('dl', { goal: read('yes.ttl') });
say('export', (await (await load([], { regime: { text: await joined(file.chunks) } })).entails()).verdict);

const paths = await load([], {
  regime: 'simple',
  rules: '@import "paths.dl" .',
  resolveImport: (name) => ({ name, text: read(name) }),
  facts: { edge: [['a', 2], [2, ex('c')]] },
});
for (const row of await paths.relation('path')) say('relation', ...row.map(({ value }) => value));

const { verdict, clash } = await (await load([read('family.ttl'), read('clash.ttl')], { regime: 'owl2rl' })).check();
say('clash', verdict, clash.rule, clash.triples.map(spell).sort(), clash.conditions.length);
const simple = await load(read('family.ttl'), { regime: 'simple' });
say('domain', (await simple.entails(read('loop.ttl'), { domain: [ex('only')] })).verdict);

const { results, differences } = await compare(read('family.ttl'), { regimes: ['simple', 'rdfs'], goal: read('yes.ttl'), trim: true });
for (const result of results) say('compare', result.regime, result.verdict, result.consistent, result.triples);
for (const difference of differences) say('difference', spell(difference.triple), difference.regimes);

say('regimes', regimes().some(({ name, summary, axioms }) => name === 'pdstar' && summary && axioms));
await load(read('broken.ttl')).catch((error) => say('bad input', error instanceof InputError, error.diagnostics[0].line));
await load(read('family.ttl'), { maxFacts: 10 }).then((small) => small.closure()).catch((error) => say('limit', error instanceof LimitError));
