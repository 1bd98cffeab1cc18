import test from 'ava';
import fc from 'fast-check';
import { resolveIri } from '../../src/logic/iri.js';
import {
  iriOf,
  iriText,
  isIriText,
  leavesOf,
  literalOf,
  literalText,
  MAX_TRIPLE_DEPTH,
  tripleOf,
  tripleText,
} from '../../src/logic/term-text.js';

const anyText = fc
  .array(fc.oneof(fc.integer({ min: 0, max: 0x80 }), fc.integer({ min: 0xd7fe, max: 0xe001 })))
  .map((units) => String.fromCharCode(...units));

test('any string survives as a literal and as an IRI, through UTF-8 too', (t) => {
  const stored = (text: string) => new TextDecoder().decode(new TextEncoder().encode(text));
  fc.assert(
    fc.property(anyText, (text) => {
      t.is(literalOf(stored(literalText(text, 'urn:"x'))).lexical, text);
      t.is(iriOf(stored(iriText(text))), text);
    }),
    { seed: 1 },
  );
});

test('a term has one spelling', (t) => {
  t.is(literalText('a', 'http://www.w3.org/2001/XMLSchema#string'), '"a"');
  t.is(literalText('a\t\u0000', undefined, 'EN-gb'), '"a\\t\\u0000"@en-gb');
});

test('a string keeps its direction', (t) => {
  t.is(literalText('a', undefined, 'AR-eg', 'rtl'), '"a"@ar-eg--rtl');
  t.like(literalOf('"a--ltr"@ar-eg--rtl'), { language: 'ar-eg', direction: 'rtl' });
});

test('a triple term gives back its parts, whatever their strings hold', (t) => {
  const awkward = fc.string({ unit: fc.constantFrom('"', '\\', ' ', '<<( ', ' )>>', ')') });
  const { term } = fc.letrec<{ term: string }>((tie) => ({
    term: fc.oneof(
      awkward.map(iriText),
      awkward.map((text) => literalText(text, `urn:${text}`)),
      fc.tuple(tie('term'), fc.constant('_:b'), tie('term')).map((parts) => tripleText(...parts)),
    ),
  }));
  fc.assert(
    fc.property(term, term, term, (...parts) => {
      t.deepEqual(tripleOf(tripleText(...parts)), parts);
      t.false(isIriText(tripleText(...parts)));
    }),
    { seed: 1 },
  );
});

test('triple terms nest up to the limit', (t) => {
  let text = '"o"';
  for (let depth = 0; depth < MAX_TRIPLE_DEPTH; depth++) text = tripleText('_:s', '<urn:p>', text);
  t.is(leavesOf(text).length, 2 * MAX_TRIPLE_DEPTH + 1);
  t.throws(() => tripleText('_:s', '<urn:p>', text), { message: /limit on nesting/ });
});

test('references resolve by RFC 3986', (t) => {
  const base = 'http://a/b/c/d;p?q#f';
  for (const reference of [
    '',
    '#',
    '?',
    '?y',
    '.',
    '..',
    '../../../g',
    '/./g/..',
    'g//../h',
    'g?/../x#/./',
    '//g/x/../y',
    'a/b:c',
    '..g/.h.',
  ])
    t.is(resolveIri(reference, base), new URL(reference, base).href, reference);
  t.is(resolveIri('g', 'http://a'), 'http://a/g');
  t.is(resolveIri('../g', 'urn:a:b'), 'urn:g');
  t.is(resolveIri('#g', 'urn:a:b'), 'urn:a:b#g');
  t.is(resolveIri('x:a/../b', base), 'x:a/../b');
  t.is(resolveIri('g', undefined), undefined);
  t.is(resolveIri('g', 'a/b'), undefined);
});
