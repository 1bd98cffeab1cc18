import test from 'ava';
import { RDF } from '../../src/logic/names.js';
import { abbreviator } from '../../src/logic/prefixes.js';
import { failureOf, read, TURTLE } from './support.js';

test('a triple term and a reified triple assert nothing, and bring no term of their own', async (t) => {
  const { graph, triples } = await read(
    'a.ttl',
    `${TURTLE}<< :a :b "c"@AR--rtl ~ :r >> :q <<( :a :b 'd' )>> .`,
  );
  t.deepEqual(triples, [':r <rdf:reifies> <<( :a :b "c"@ar--rtl )>>', ':r :q <<( :a :b "d" )>>']);
  t.is(graph.dictionary.find('<http://e/a>'), -1);
});

test('a graph that is not picked is still checked', async (t) => {
  const text = `${TURTLE}:a :b :c . :h { :a :b (1) {| :c [] |} } GRAPH :g { :s :p :o }`;
  const { triples } = await read('a.trig', text, { graph: 'http://e/g' });
  t.deepEqual(triples, [':s :p :o']);
  t.regex(
    await failureOf(read('a.trig', `${text} x:a :b :c .`, { graph: 'http://e/g' })),
    /undefined prefix/,
  );
});

test('a prefix or a base that is declared again holds from there on', async (t) => {
  const { triples } = await read(
    'a.ttl',
    `${TURTLE}:s :p <o> . BASE <b/> PREFIX : <c/> :s :p <o> .`,
  );
  t.deepEqual(triples, [':s :p :o', ':b/c/s :b/c/p :b/o']);
});

for (const name of ['a.ttl', 'a.n3']) {
  test(`${name} resolves by RFC 3986, needs a base, and takes given prefixes`, async (t) => {
    const prefixes = new Map([['z', 'http://e/']]);
    t.deepEqual((await read(name, 'z:s <x/../p> <v#t=1:2> .', { prefixes })).triples, [
      ':s :p :v#t=1:2',
    ]);
    t.regex(
      await failureOf(read(name, 'z:s z:p 1 .\nz:s z:p <o> .', { prefixes, base: undefined })),
      /:2: the IRI <o> is relative \(There is no base/,
    );
  });
}

test('triple terms nest up to the limit, and brackets far deeper', async (t) => {
  const nested = (depth) =>
    `<a:s> <a:p> ${'<<( <a:s> <a:p> '.repeat(depth)}"o"${' )>>'.repeat(depth)} .`;
  for (const name of ['a.nt', 'a.ttl', 'a.n3']) {
    t.is((await read(name, nested(128))).triples.length, 1);
    t.regex(await failureOf(read(name, nested(129))), /:1: the limit on nesting of triple terms/);
  }
  const deep = `${TURTLE}:s :p ${'('.repeat(20_000)}${')'.repeat(20_000)} .`;
  t.true((await read('a.ttl', deep)).graph.dictionary.find(`<${RDF}nil>`) >= 0);
});

test('the longest namespace that leaves a valid name is used, also inside a triple term', (t) => {
  const abbreviate = abbreviator(
    Object.entries({ a: 'urn:', b: 'urn:x', c: 'urn:x', d: 'urn:xy' }),
  );
  t.is(abbreviate('<<( <urn:xy> <urn:xy-z> "1"^^<urn:q> )>>'), '<<( b:y b:y-z "1"^^a:q )>>');
});
