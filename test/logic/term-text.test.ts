import test from 'ava';
import fc from 'fast-check';
import { iriOf, iriText, literalOf, literalText } from '../../src/logic/term-text.js';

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
