// Valid documents, without the forms that the libraries which judge them are known to misread; and
// scraps of syntax to spoil them with.
import fc from 'fast-check';
import { RDF } from '../../src/logic/names.js';

const few = <Item>(item: fc.Arbitrary<Item>): fc.Arbitrary<Item[]> =>
  fc.array(item, { maxLength: 3 });
const reference = fc.constantFrom('a', '../b', '#c', '/d?e', 'http://f/g', 'urn:é');
const DEPTH = { depthSize: 'small', maxDepth: 3 } as const;

const xmlText = fc.constantFrom('', 'a', ' b\n', 'é😀', '&amp;&#60;', '&w;');
const { node } = fc.letrec<{ node: string; property: string; properties: string }>((tie) => ({
  properties: few(tie('property')).map((properties) => properties.join('\n')),
  node: fc
    .tuple(
      fc.constantFrom('rdf:Description', 'e:C', 'D'),
      fc.oneof(
        fc.constantFrom('', 'rdf:nodeID="n"'),
        reference.map((iri) => `rdf:about="${iri}"`),
      ),
      fc.constantFrom('', 'e:q="v"', 'xml:lang="en-GB"', 'xmlns:e="http://other/"'),
      tie('properties'),
    )
    .map(
      ([name, subject, more, properties]) => `<${name} ${subject} ${more}>${properties}</${name}>`,
    ),
  property: fc
    .tuple(
      fc.constantFrom('e:p', 'r', 'rdf:li'),
      fc.oneof(
        DEPTH,
        fc.tuple(
          fc.constantFrom('', 'xml:lang="fr"', 'xml:lang=""', 'rdf:datatype="http://e/d"'),
          xmlText,
        ),
        reference.map((iri) => [`rdf:resource="${iri}"`, '']),
        fc.tuple(fc.constantFrom('rdf:nodeID="n"', 'e:q="v"'), fc.constant('')),
        fc.tuple(fc.constant(''), tie('node')),
        fc.tuple(fc.constant('rdf:parseType="Resource"'), tie('properties')),
        few(tie('node')).map((nodes) => ['rdf:parseType="Collection"', nodes.join('')]),
      ),
    )
    .map(([name, [attributes, content]]) => `<${name} ${attributes}>${content}</${name}>`),
}));

export const rdfXmlDocuments = few(node).map(
  (nodes) =>
    `<!DOCTYPE rdf:RDF [<!ENTITY w "word">]>\n` +
    `<rdf:RDF xmlns:rdf="${RDF}" xmlns:e="http://e/" xmlns="http://d/">${nodes.join('\n')}</rdf:RDF>`,
);

export const RDF_XML_SCRAPS = [
  ...[
    '<',
    '>',
    '"',
    '&',
    '&x;',
    '<!--c-->',
    '<![CDATA[x]]>',
    '<?p i?>',
    'text',
    '<e:p/>',
    '</e:p>',
  ],
  ...['ID="i"', 'about=""', 'annotation="r"', 'annotationNodeID="r"', 'version="1.2"'].map(
    (attribute) => `rdf:${attribute} `,
  ),
  ...['Triple', 'Literal', 'Other'].map((type) => `rdf:parseType="${type}" `),
  ...['xml:base="x y" ', 'xml:lang="-" ', 'xmlns="" ', 'xmlns:e="" ', 'a:b:c="" ', 'about="" '],
  '<!ATTLIST e:p xml:lang NMTOKEN " de " e:q CDATA "&w;">',
];

const CONTEXT = {
  '@vocab': 'http://v/',
  e: 'http://e/',
  link: { '@type': '@id' },
  typed: { '@type': 'e:d' },
  french: { '@language': 'fr' },
  ordered: { '@container': '@list' },
  names: { '@container': '@language' },
  inverse: { '@reverse': 'e:p' },
  json: { '@type': '@json' },
};

const scalar = fc.constantFrom('a', 'é"\\', '],{', 7, -2, true);
const { object } = fc.letrec<{ object: object; value: unknown }>((tie) => ({
  object: fc.record(
    {
      '@id': fc.oneof(reference, fc.constantFrom('_:b', 'e:x')),
      '@type': fc.constantFrom('C', ['e:D', 'C']),
      'e:p': few(tie('value')),
      q: tie('value'),
      link: reference,
      typed: fc.constant('t'),
      french: scalar,
      ordered: few(scalar),
      names: fc.constant({ de: 'x', en: ['y', 'z'] }),
      inverse: reference.map((iri) => ({ '@id': iri })),
    },
    { requiredKeys: ['q'] },
  ),
  value: fc.oneof(
    DEPTH,
    scalar,
    fc.constant({ '@value': 'v', '@language': 'nb' }),
    few(scalar).map((members) => ({ '@list': members })),
    tie('object'),
  ),
}));

export const jsonLdDocuments = fc
  .tuple(few(object), fc.nat(1))
  .map(([nodes, indent]) => JSON.stringify({ '@context': CONTEXT, '@graph': nodes }, null, indent));

const KEYWORDS =
  'id type value list set graph reverse included nest index language direction context container vocab base protected propagate prefix import x';
const VALUES = [
  'null',
  '1e999',
  '""',
  '"@id"',
  '"@graph"',
  '"link"',
  '[]',
  '[[1]]',
  '{}',
  '{"q":null}',
  'false',
];

export const JSON_LD_SCRAPS = [
  ...'{}[],:"\\',
  ...[...KEYWORDS.split(' ').map((keyword) => `@${keyword}`), 'json', '__proto__'].flatMap((key) =>
    VALUES.map((value) => `"${key}":${value},`),
  ),
];
