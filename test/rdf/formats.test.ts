import test from 'ava';
import { gzipSync } from 'node:zlib';
import { loadProgram, regimeTexts } from '../../src/embedding/regimes.js';
import { OWL, RDF, XSD } from '../../src/logic/names.js';
import { FORMAT_NAMES } from '../../src/rdf/formats.js';
import { Graph } from '../../src/rdf/graph.js';
import { readText } from '../../src/rdf/read.js';
import { warnAboutVocabulary } from '../../src/rdf/vocabulary/vocabulary-warnings.js';
import { writeTriples } from '../../src/rdf/write.js';
import { aboutS, failureOf, read, triplesOf, TURTLE, xml } from './support.js';

const DOCUMENTS = {
  nt: '<http://e/s> <http://e/p> "café 😀"@fr .\n<http://e/s> <http://e/q> <http://e/o> .\n',
  nq: '<http://e/s> <http://e/p> "café 😀"@fr .\n<http://e/s> <http://e/q> <http://e/o> <http://e/g> .\n',
  ttl: `${TURTLE}:s :p "café 😀"@FR ;\n  :q <o> .\n`,
  trig: `${TURTLE}:g {\n:s :p "café 😀"@fr ; :q <o> }\n`,
  n3: `${TURTLE}:s :p "café 😀"@fr ;\n  :q <o> .\n`,
  rdf: aboutS(
    '<e:p xml:lang="fr">café 😀</e:p>\n<e:q rdf:resource="o"/>',
    '<?xml version="1.0"?>\n',
  ),
  jsonld:
    '{\n"@id": "s", "p": "café 😀", "q": {"@id": "o"},\n"@context": {"@vocab": "http://e/", "@language": "fr"}}\n',
};
const TRIPLES = [':s :p "café 😀"@fr', ':s :q :o'];

const utf16 = (text) => Buffer.from(text, 'utf16le');
const SAVED = {
  'as it is': (text) => text,
  'with a byte-order mark': (text) => `\ufeff${text}`,
  'with CRLF': (text) => text.replaceAll('\n', '\r\n'),
  'with CR': (text) => text.replaceAll('\n', '\r'),
  'in UTF-16LE': (text) => utf16(`\ufeff${text}`),
  'in UTF-16BE': (text) => utf16(`\ufeff${text}`).swap16(),
  'in UTF-16 without a mark': utf16,
  'gzipped, with zeros between and after the members': (text) =>
    Buffer.concat([
      gzipSync(text.slice(0, 9)),
      Buffer.alloc(3),
      gzipSync(text.slice(9)),
      Buffer.alloc(9),
    ]),
  gzipped: (text) => gzipSync(text),
  'in UTF-16, gzipped in two members': (text) =>
    Buffer.concat(
      [utf16(`\ufeff${text}`).subarray(0, 33), utf16(`\ufeff${text}`).subarray(33)].map((part) =>
        gzipSync(part),
      ),
    ),
};

for (const [how, save] of Object.entries(SAVED)) {
  test(`every format is read ${how}`, async (t) => {
    for (const [extension, text] of Object.entries(DOCUMENTS))
      t.deepEqual(
        (await read(`a.${extension}`, save(text), { chunkSize: 5 })).triples,
        TRIPLES,
        extension,
      );
  });
}

test('the content wins over a misleading extension', async (t) => {
  for (const name of ['a.txt', 'a.owl', 'A.TTL', 'a.rdf', 'a.json', 'a']) {
    for (const [extension, text] of Object.entries(DOCUMENTS)) {
      if (extension !== 'nq' || name !== 'A.TTL')
        t.deepEqual((await read(name, text)).triples, TRIPLES, `${extension} in ${name}`);
    }
  }
  t.deepEqual((await read('a.nt', DOCUMENTS.rdf)).triples, TRIPLES);
  t.regex(await failureOf(read('a.ttl', DOCUMENTS.nq)), /^a.ttl:2: expected punctuation/);
  t.regex(
    await failureOf(read('a.ttl', DOCUMENTS.ttl, { format: 'rdfxml' })),
    /^a.ttl:1: the text "@prefix/,
  );
});

test('an empty file is an empty graph', async (t) => {
  for (const format of [undefined, ...FORMAT_NAMES])
    for (const text of ['', '\ufeff', ' \n'])
      t.deepEqual((await read('a', text, { format })).triples, []);
});

test('a file that is cut off inside a statement is never taken as whole', async (t) => {
  for (const [extension, text] of Object.entries(DOCUMENTS)) {
    const bytes = Buffer.from(text.trimEnd());
    for (let length = bytes.indexOf('caf'); length < bytes.length; length++) {
      if (/\.\s*$/.test(bytes.subarray(0, length).toString())) continue;
      t.regex(
        await failureOf(read(`a.${extension}`, bytes.subarray(0, length))),
        /^a\.\w+:\d+: /,
        `${extension} at ${length}`,
      );
    }
  }
});

const latin1 = (text) => Buffer.from(text, 'latin1');
const FILLER = '<http://e/s> <http://e/p> "é" .\n'.repeat(5000);
const nested = (depth, open, middle, close) => open.repeat(depth) + middle + close.repeat(depth);
const doctype = (entities) =>
  `<!DOCTYPE rdf:RDF [${Object.entries(entities)
    .map(([name, text]) => `<!ENTITY ${name} ${text}>`)
    .join(' ')}]>\n`;
const chain = (length, copies) =>
  doctype({
    e0: '"laugh"',
    ...Object.fromEntries(
      Array.from({ length }, (_, n) => [`e${n + 1}`, `"${`&e${n};`.repeat(copies)}"`]),
    ),
  });

const REFUSED = [
  [
    'a.nt',
    Buffer.concat([Buffer.from(FILLER), latin1('<a:s> <a:p> "café" .\n')]),
    /:5001: the byte 0xE9 is not valid UTF-8/,
  ],
  [
    'a.ttl',
    Buffer.concat([Buffer.from(TURTLE + FILLER), latin1('# café\n'), Buffer.from(FILLER)]),
    /:5002: the byte 0xE9 is not valid UTF-8/,
  ],
  ['a.rdf', latin1(aboutS('<e:p>café</e:p>')), /:2: the byte 0xE9 is not valid UTF-8/],
  ['a.jsonld', latin1('{"@id":\n"\xed\xa0\x80"}'), /:2: the byte 0xED is not valid UTF-8/],
  [
    'a.ttl',
    utf16(`\ufeff${TURTLE}:s :p "\ud800" .`),
    /:2: the bytes 0x00 0xD8.* are not valid UTF-16LE/,
  ],
  [
    'a.ttl',
    utf16(`\ufeff${TURTLE}:s :p :o .`).subarray(0, -1),
    /:2: the text ends in the middle of a UTF-16LE character/,
  ],
  [
    'a.rdf',
    aboutS('', '<?xml version="1.0" encoding="ebcdic-9"?>'),
    /:1: the encoding "ebcdic-9" is not supported/,
  ],
  ['a.nt.gz', gzipSync(FILLER).subarray(0, -4), /:\d+: the gzip data is cut off/],
  [
    'a.nt.gz',
    Buffer.concat([gzipSync(FILLER).subarray(0, -8), Buffer.alloc(8)]),
    /the gzip data is damaged/,
  ],
  ['a.nt.gz', Buffer.concat([gzipSync(FILLER), Buffer.from('\0\0junk')]), /gzip data is damaged/],
  ['a.zip', 'PK\x03\x04', /is a ZIP archive/],
  ['a.ttl', '<!DOCTYPE html>\n<html>', /is an HTML page/],
  ['a.owl', 'Prefix(:=<http://e/>)\nOntology(', /OWL functional syntax/],
  [
    'a.owl',
    `<?xml version="1.0"?>\n<Ontology xmlns="${OWL}" xmlns:rdf="${RDF}" ontologyIRI="http://e/"/>`,
    /:2: this file is OWL\/XML/,
  ],
  ['a.xml', '<project version="1"><a/></project>', /XML, but not RDF\/XML/],
  ['a.ttl', `${TURTLE}:s :p :o\n\n`, /:2: the file ends in the middle of a statement/],
  ['a.ttl', `${TURTLE}:s :p """open\n\n`, /:2: a string is not closed/],
  [
    'a.ttl',
    `${TURTLE}:s :p <a b> .`,
    /:2: an IRI is not closed, or holds a character that must be escaped/,
  ],
  ['a.ttl', `${TURTLE}"a" :p :o .`, /:2: unexpected literal.*--from n3/],
  ['a.n3', `${TURTLE}\n{ ?x :p ?y } => { ?y :p ?x } .`, /:3: N3 formulas/],
  ['a.ttl', `${TURTLE}:s :says { :a :b :c } .`, /:2: N3 formulas/],
  ['a.n3', `${TURTLE}?x :p :o .`, /:2: variables are not supported/],
  ['a.rdf', aboutS('<e:p rdf:parseType="Triple"/>'), /:2: .* must hold one triple/],
  [
    'a.jsonld',
    '{"@id": {"@id": "s", "http://e/p": 1}, "http://e/q": 2}',
    /:1: JSON-LD 1.1 has no triple terms/,
  ],
  ['a.rdf', aboutS('stray'), /:2: the text "stray" is not the value of any property/],
  [
    'a.rdf',
    aboutS('<e:p>a <e:b/></e:p>'),
    /:2: a property element holds both text and the element <e:b>/,
  ],
  ['a.rdf', aboutS('<p>a</p>'), /:2: the element <p> is in no namespace/],
  ['a.rdf', aboutS('<e:p>&x;</e:p>'), /:2: not valid RDF\/XML: undefined entity/],
  [
    'a.rdf',
    aboutS('<e:p>&x;</e:p>', doctype({ x: 'SYSTEM "other.txt"' })),
    /:3: the entity &x; is external, and nothing is fetched/,
  ],
  [
    'a.rdf',
    aboutS('<e:p>&x;</e:p>', doctype({ x: '"&y;"', y: '"&x;"' })),
    /:3: the entity &x; refers to itself/,
  ],
  ['a.rdf', aboutS('<e:p>&e9;</e:p>', chain(9, 10)), /:3: the limit on entity expansion/],
  [
    'a.rdf',
    aboutS('<e:p>&e99;</e:p>', chain(99, 1)),
    /:3: the limit on entities within entities, 64 levels/,
  ],
  [
    'a.ttl',
    `${TURTLE}:s :p ${'('.repeat(100_001)}`,
    /:2: the limit on nesting in Turtle, 100000 levels/,
  ],
  [
    'a.rdf',
    aboutS(nested(5000, '<e:p rdf:parseType="Resource">', '', '</e:p>')),
    /:2: the limit on nesting in RDF\/XML, 5000 levels/,
  ],
  [
    'a.jsonld',
    nested(257, '{"http://e/p":', '1', '}'),
    /:1: the limit on nesting in JSON-LD, 256 levels/,
  ],
  [
    'a.jsonld',
    '{"@context": "http://e/context", "p": 1}',
    /:1: the context http:\/\/e\/context is not in the file.*--context http:\/\/e\/context=FILE/,
  ],
  [
    'a.jsonld',
    '{"@graph": [\n{"@id": "a"},\n{"@id": b}\n]}',
    /:3: not valid JSON: unexpected token 'b'/,
  ],
  ['a.jsonld', '{"@graph": [\n{"@id": "a"}\n{"@id": "b"}\n]}', /:3: not valid JSON/],
  ['a.jsonld', '{"@graph": [\n{"@id": "a"},\n]}', /:3: not valid JSON: a value is missing/],
  ['a.jsonld', '{"@graph": [\n{},\n{}\n],\n"@id": a}', /:5: not valid JSON/],
  ['a.jsonld', '[{"@id": "a"}]\n[', /:\d: not valid JSON: text follows/],
  ['a.jsonld', '{"@graph": [\n{"@id": "a"},\n{"@id": 5}\n]}', /:3: not valid JSON-LD/],
];

test('bad input is refused with its file, line and cause', async (t) => {
  for (const [name, contents, expected] of REFUSED) {
    const failure = await failureOf(read(name, contents));
    t.regex(failure, expected);
    t.true(failure.startsWith(`${name}:`), failure);
  }
});

test('a term may not be longer than 64 MiB', async (t) => {
  t.regex(
    await failureOf(read('a.nt', `\n<a:s> <a:p> "${'a'.repeat(1 << 26)}" .`)),
    /:2: the limit on the length of a term, 64 MiB/,
  );
});

test('RDF/XML in Latin-1, with entities', async (t) => {
  const prologue = `<?xml version="1.0" encoding="ISO-8859-1"?>\n${doctype({ e: '"http://e/"', o: "'&e;o'", who: '"Zoë&#39;s &amp; co"', none: '""' })}`;
  const text = aboutS('<e:p>café &who;&none;</e:p><e:q rdf:resource="&o;"/>', prologue);
  const expected = [':s :p "café Zoë\'s & co"', ':s :q :o'];
  t.deepEqual((await read('a.owl', latin1(text))).triples, expected);
  const graph = new Graph();
  await readText(graph, 'a.owl', text);
  t.deepEqual(triplesOf(graph), expected);
  t.deepEqual(
    (
      await read(
        'a.owl',
        latin1(aboutS('<e:p>\x80</e:p>', '<?xml version="1.0" encoding="windows-1252"?>')),
      )
    ).triples,
    [':s :p "€"'],
  );
});

test('RDF/XML loses and changes nothing', async (t) => {
  const cases = [
    [aboutS('<e:p>a<!-- b -->c<![CDATA[<d>]]>e</e:p>'), [':s :p "ac<d>e"']],
    [
      `<e:C xmlns:e="http://e/" xmlns:rdf="${RDF}" rdf:about="s" e:p="1"/>`,
      [':s <rdf:type> :C', ':s :p "1"'],
    ],
    [
      xml(
        '<rdf:Description about="s" rdf:type="C"><e:p resource="o" rdf:type="D"/></rdf:Description>',
      ),
      [':s <rdf:type> :C', ':s :p :o', ':o <rdf:type> :D'],
    ],
    [
      aboutS('<e:p rdf:resource="o" e:q="a" xml:base="http://e/b/" xml:lang="en"/>'),
      [':s :p :b/o', ':b/o :q "a"@en'],
    ],
    [
      aboutS('<e:p rdf:parseType="Literal">a &lt; <e:b z="&amp;" a="1"><e:c/></e:b></e:p>'),
      [
        ':s :p "a &lt; <e:b xmlns:e=\\"http://e/\\" a=\\"1\\" z=\\"&amp;\\"><e:c></e:c></e:b>"^^<rdf:XMLLiteral>',
      ],
    ],
    [
      aboutS('<e:p rdf:parseType="Collection">\n <rdf:Description rdf:nodeID="a"/>\n</e:p>'),
      [':s :p _:f0_anon1', '_:f0_anon1 <rdf:first> _:f0_a', '_:f0_anon1 <rdf:rest> <rdf:nil>'],
    ],
  ];
  for (const [text, triples] of cases) t.deepEqual((await read('a.rdf', text)).triples, triples);
  t.like((await read('a.rdf', aboutS('<e:p lang="en">a</e:p>'))).said, [
    { severity: 'warning', line: 2 },
  ]);
});

test('JSON-LD takes its keys in any order, and local copies of contexts', async (t) => {
  const context = {
    id: '@id',
    kind: '@type',
    C: { '@id': 'http://e/C', '@context': { p: 'http://e/scoped' } },
  };
  const contexts = new Map([['http://e/context', JSON.stringify({ '@context': context })]]);
  const text = JSON.stringify({
    '@graph': [{ p: 'a "],[" b', id: 's', kind: 'C' }],
    '@context': 'http://e/context',
  });
  t.deepEqual((await read('a.jsonld', text, { contexts })).triples.sort(), [
    ':s :scoped "a \\"],[\\" b"',
    ':s <rdf:type> :C',
  ]);
});

test('JSON-LD warns of what it leaves out', async (t) => {
  const { triples, said } = await read(
    'a.jsonld',
    '[\n{"@id": "s", "name": 1, "http://e/p": 2},\n{"@id": "s", "name": 1, "http://e/q": 3, "http://e/q": 4}]',
  );
  t.deepEqual(triples, [':s :p "2"^^<xsd:integer>', ':s :q "4"^^<xsd:integer>']);
  t.deepEqual(said.map(({ line, message }) => `${line} ${message.slice(0, 35)}`).sort(), [
    '2 "name" is a key that the context ma',
    '3 an object here has the same key twi',
  ]);
});

test('JSON-LD leaves out a direction and an ill-formed IRI, as it prescribes, and says so', async (t) => {
  const { triples, said } = await read(
    'a.jsonld',
    '{"@id": "s", "http://e/p": [{"@id": "http://e/a b"}, {"@value": "a", "@language": "ar", "@direction": "rtl"}]}',
  );
  t.deepEqual([triples, said.length], [[':s :p "a"@ar'], 2]);
});

test('a large @graph is read in batches, before or after its context and its name', async (t) => {
  const nodes = Array.from({ length: 300 }, (_, n) => ({
    '@id': `_:n${n}`,
    next: { '@id': `_:n${(n + 1) % 300}` },
    text: 'x'.repeat(8000),
  }));
  const frame = { '@context': { '@vocab': 'http://e/' }, '@id': 'http://e/g', about: 'the graph' };
  for (const document of [{ ...frame, '@graph': nodes }, [{ '@graph': nodes, ...frame }]]) {
    const { graph, triples, said } = await read('a.jsonld', JSON.stringify(document));
    t.deepEqual([triples.length, graph.dictionary.size, said.at(-1).severity], [601, 306, 'note']);
    t.is(
      (await read('a.jsonld', JSON.stringify(document), { graph: 'http://e/g' })).triples.length,
      600,
    );
  }
});

test('N3 holds generalized triples, and a label is one node throughout', async (t) => {
  t.deepEqual((await read('a.n3', `${TURTLE}"a" _:p [ :q _:p ] .`)).triples, [
    '_:f0_anon1 :q _:f0_p',
    '"a" _:f0_p _:f0_anon1',
  ]);
});

test('blank nodes are local to a file, and a written label is never an anonymous node', async (t) => {
  const graph = new Graph();
  await readText(graph, 'a.ttl', '_:anon1 <a:p> _:b .\n[] <a:p> _:anon1 .');
  await readText(graph, 'b.nt', '_:anon1 <a:p> _:b .');
  t.deepEqual([...graph.triples.rows.subarray(0, 9)], [0, 1, 2, 3, 1, 0, 4, 1, 5]);
});

test('named graphs are merged with a note, unless one is picked', async (t) => {
  t.like((await read('a.nq', DOCUMENTS.nq)).said, [
    { severity: 'note', message: 'named graphs were merged: <http://e/g>' },
  ]);
  const { triples, said } = await read('a.nq', DOCUMENTS.nq, { graph: 'http://e/g' });
  t.deepEqual([triples, said], [[':s :q :o'], []]);
  t.regex(
    await failureOf(read('a.trig', DOCUMENTS.trig, { graph: 'http://e/h' })),
    /there is no graph <http:\/\/e\/h>.*<http:\/\/e\/g>/,
  );
});

test('owl:imports draws a note', async (t) => {
  t.like((await read('a.ttl', `${TURTLE}:o owl:imports :other .`)).said, [
    { severity: 'note', message: 'owl:imports is not followed: <http://e/other>' },
  ]);
});

async function bytesOf(chunks) {
  const parts = [];
  for await (const chunk of chunks) parts.push(chunk);
  return Buffer.concat(parts);
}

const written = ({ triples, dictionary, prefixes }, format) =>
  bytesOf(writeTriples(triples, dictionary, { format, prefixes }));

test('what is written in any format is read back as the same graph', async (t) => {
  const objects = `007, -1, 1.50, "1"^^xsd:boolean, "", " a\\r\\n\\t\\"<&>]]> \\\\ é😀", "a"@en-GB, "<a/>"^^rdf:XMLLiteral, "x"^^:d, <a.b>, <?a&b>, :, _:1, rdf:type, "${'x'.repeat(300_000)}"`;
  const { graph, triples } = await read(
    'a.ttl',
    `${TURTLE}:s :p ${objects} ; a :C . _:1 <http://f/1a> :s . :s a "c" ; :p :last .`,
  );
  const comparable = (lines) => lines.map((line) => line.replace(/_:\w+/g, '_:b')).sort();
  for (const format of FORMAT_NAMES) {
    t.deepEqual(
      comparable((await read('a', await written(graph, format), { format })).triples),
      comparable(triples),
      format,
    );
    t.deepEqual(
      (await read('a', await written(new Graph(), format), { format })).triples,
      [],
      format,
    );
  }
});

test('Turtle is grouped, and declares the prefixes that it uses', async (t) => {
  const { graph } = await read(
    'a.ttl',
    `${TURTLE}:s a :C . :t :p "a"^^xsd:token . :s :p 1 . :s a :D .`,
  );
  t.is(
    `${await written(graph, 'turtle')}`,
    `@prefix xsd: <${XSD}> .\n@prefix : <http://e/> .\n\n:s a :C, :D ;\n    :p 1 .\n\n:t :p "a"^^xsd:token .\n`,
  );
});

test('a format refuses a triple that it cannot express, and names it', async (t) => {
  const cases = [
    ['"a" :p :o', 'jsonld'],
    ['"a" :p :o', 'rdfxml'],
    [':s <http://e/1> :o', 'rdfxml'],
    [':s rdf:li :o', 'rdfxml'],
    [':s :p "\\u0001"', 'rdfxml'],
  ];
  for (const [triple, format] of cases)
    t.regex(
      await failureOf(written((await read('a.n3', `${TURTLE}${triple} .`)).graph, format)),
      /cannot express .*<http:\/\/e\//,
    );
});

async function warnings(text, regime?) {
  const said = [];
  const reading = regime && { program: loadProgram([regime]), alternatives: regimeTexts };
  warnAboutVocabulary(
    (await read('a.ttl', TURTLE + text)).graph,
    ({ file, message, hint }) => said.push(`${file}: ${message}. ${hint}`),
    reading,
  );
  return said;
}

test('a near miss in the standard vocabulary draws one warning, with the name that was meant', async (t) => {
  const misses = {
    'rdfs:subclassOf': 'rdfs:subClassOf',
    'rdfs:domian': 'rdfs:domain',
    'rdfs:type': 'rdf:type',
    'owl:sameas': 'owl:sameAs',
    '<https://www.w3.org/2000/01/rdf-schema#range>, <https://www.w3.org/2000/01/rdf-schema#domain>':
      '<http://www.w3.org/2000/01/rdf-schema#range>',
    '<http://www.w3.org/2002/07/owl/inverseOf>': `<${OWL}inverseOf>`,
    '<http://w3.org/1999/02/22-rdf-syntax-ns#type>': `<${RDF}type>`,
    '<rdf:type>': `<${RDF}type>`,
  };
  for (const [miss, meant] of Object.entries(misses)) {
    const said = await warnings(`:s :p ${miss} . :t :p ${miss} .`);
    t.deepEqual(
      said.map((text) => text.replace(/ .*\. Did/, ' Did')),
      [`a.ttl: Did you mean ${meant}?`],
    );
  }
  const innocent = `rdfs:subClassOf, rdf:_12, owl:, xsd:int, :subclassOf, "rdfs:subclassOf", <http://www.w3.org/2002/07/owl>, <${RDF.slice(0, -1)}>, <${XSD.slice(0, -1)}>, <http://www.w3.org/ns/prov#type>`;
  t.deepEqual(await warnings(`:s :p ${innocent} .`), []);
});

test('OWL that the regime ignores draws one warning, which names a regime that applies it', async (t) => {
  const data =
    ':a owl:sameAs :b . :p a owl:TransitiveProperty ; owl:propertyChainAxiom () . :r a owl:Restriction .';
  const said = await warnings(data, 'rdfs');
  t.deepEqual(said, [
    'a.ttl: this regime ignores the meaning of owl:sameAs, owl:TransitiveProperty, owl:propertyChainAxiom. The regime owl2rl applies it.',
  ]);
  t.deepEqual(await warnings(data, 'owl2rl'), []);
  t.deepEqual(
    await warnings(':o a owl:Ontology . :C a owl:Class . :p a owl:ObjectProperty .', 'rdfs'),
    [],
  );
});
