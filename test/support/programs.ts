// Random programs and graphs, with the shapes of rules that the compiler and the engine look for.

import fc from 'fast-check';

export const oneOf = (text, separator = ' ') => fc.constantFrom(...text.split(separator));

// Plain programs. A predicate's stratum is its place here, and a rule negates only lower ones.
const STRATA = [{ e: 2, p: 2, q: 2, u: 1, t: 3 }, { r: 2, v: 1 }, { w: 1 }];
export const ARITIES = Object.assign({}, ...STRATA);
export const stratumOf = (predicate) => STRATA.findIndex((stratum) => predicate in stratum);
export const CONSTANT = oneOf('1 2 3 4 5 6');
const TERM = fc.oneof(
  { weight: 6, arbitrary: oneOf('?x ?y ?z ?k') },
  { weight: 1, arbitrary: CONSTANT },
);
export const atomOf = (predicates, term) =>
  fc
    .tuple(fc.constantFrom(...predicates), term, term, term)
    .map(([name, ...args]) => `${name}(${args.slice(0, ARITIES[name])})`);
const upTo = (stratum) => STRATA.slice(0, stratum + 1).flatMap(Object.keys);
const safely = (text, body, spare) =>
  text.replace(/\?[a-z]/g, (name) => (body.join().includes(name) ? name : spare));

export const bodyOf = (stratum, negatable, maxLength = 3) =>
  fc
    .tuple(
      fc.array(atomOf(upTo(stratum), TERM), { minLength: 1, maxLength, size: 'max' }),
      fc.option(fc.tuple(TERM, oneOf('< != >= ='), TERM), { freq: 2 }),
      negatable < 0 ? fc.constant(null) : fc.option(atomOf(upTo(negatable), TERM), { freq: 3 }),
    )
    .map(([atoms, test, negated]) => ({
      atoms,
      text: [
        ...atoms,
        ...(test && atoms.length > 1 ? [safely(test.join(' '), atoms, '3')] : []),
        ...(negated ? [`not ${safely(negated, atoms, '?_')}`] : []),
      ].join(', '),
    }));

export const RULE = fc
  .constantFrom(0, 0, 0, 1, 1, 2)
  .chain((stratum) =>
    fc
      .tuple(atomOf(Object.keys(STRATA[stratum]), TERM), bodyOf(stratum, stratum - 1))
      .map(([head, { atoms, text }]) => `${safely(head, atoms, '1')} :- ${text} .`),
  );
export const LONG_RULE = fc
  .array(oneOf('p q e'), { minLength: 13, maxLength: 15 })
  .map(
    (names) =>
      `r(?n0, ?n1) :- ${names.map((name, at) => `${name}(?n${at % 4}, ?n${(at + 1) % 4})`)} .`,
  );

// The shapes that the passes look for.
export const SHAPES = [
  'p(?x, ?z) :- p(?x, ?y), p(?y, ?z) .',
  'q(?x, ?z) :- q(?y, ?z), q(?x, ?y) .',
  'r(?x, ?z) :- r(?x, ?y), r(?y, ?z) .',
  't(?x, 1, ?z) :- t(?x, 1, ?y), t(?y, 1, ?z) .',
  't(?x, ?k, ?z) :- u(?k), t(?x, ?k, ?y), t(?y, ?k, ?z) .',
  't(?k, ?x, ?z) :- t(?k, ?x, ?y), t(?k, ?y, ?z) .',
  'u(?y) :- u(?x), p(?x, ?y) .',
  't(?k, 2, ?y) :- t(?k, 2, ?x), t(?x, 1, ?y) .',
  'q(?x, ?y) :- p(?x, ?y), p(?y, ?x) .',
  'e(?y, ?x) :- e(?x, ?y) . e(?x, ?z) :- e(?x, ?y), e(?y, ?z) .',
  'e(?y, ?x) :- e(?x, ?y) . e(?x, ?z) :- e(?x, ?y), e(?y, ?z) . p(?y, ?k) :- p(?x, ?k), e(?x, ?y) . p(?k, ?y) :- p(?k, ?x), e(?x, ?y) .',
  'u(?y) :- u(?x), e(?x, ?y) .',
  't(?y, ?k, ?z) :- t(?x, ?k, ?z), e(?x, ?y) .',
  'e(?x, ?y) :- q(?k, ?x), q(?k, ?y) .',
  'e(?x, ?x) :- q(?x, ?y) . e(?y, ?y) :- q(?x, ?y) . q(?k, ?z) :- q(?x, ?y), e(?x, ?k), e(?y, ?z) .',
  't(?x, 2, 3) :- $term(?x) .',
  'p(?x, ?x) :- $term(?x) .',
  'q(?x, ?x) :- t(?x, ?y, ?z) . t(?x, 4, 5) :- $term(?x) .',
  'q(?x, ?y) :- $term(?x), $term(?y), ?x > ?y .',
  'false :- u(?x), p(?x, ?x), q(?x, 6) .',
  'u("a") . e(1, "b") . q(?x, ?y) :- $plainLiteral(?x), $region(?x, ?r), $region(?y, ?r) .',
  'u("c") . p(?y, 2) :- $region(?x, ?r), $region(?x, ?k), $region(?y, ?k) .',
  // Chains, cycles, recursion through which a column only passes, and mirrored paths.
  'p(?x, ?y) :- q(?x, ?k), p(?k, ?z), q(?y, ?z) .',
  'p(?x, ?y) :- e(?k, ?x), e(?k, ?y), u(?k), ?x != ?y .',
  'r(?x, ?y) :- e(?x, ?k), r(?k, ?y), not p(?x, ?y) . r(?x, ?y) :- q(?x, ?y) .',
  't(?x, 1, ?y) :- t(?x, 1, ?k), e(?k, ?z), t(?y, 2, ?z), u(?x) .',
  'q(?x, ?z) :- e(?x, ?y), q(?y, ?z) .',
  'q(?x, ?z) :- q(?x, ?y), p(?y, ?z) .',
  't(?x, ?y, ?z) :- p(?x, ?y), q(?y, ?z), e(?x, ?z) .',
  'u(?x) :- p(?x, ?y), q(?y, ?z), p(?z, ?k), e(?k, ?x), q(?x, ?z) .',
  'q(?y, ?x) :- p(?x, ?y) .',
  't(?y, ?k, ?x) :- e(?z, ?k), t(?x, ?z, ?y) .',
  // Bodies without a positive atom.
  'v(1) :- not u(2) . w(2) :- not r(?_, 3), 1 < 2 .',
  'u(3) :- 1 < 2 . u(4) :- 2 < 1 .',
];

const NAME = oneOf(':a :b :c :d :p :q');
export const RDFS = {
  properties:
    'rdf:type rdf:type rdfs:subClassOf rdfs:subClassOf rdfs:subPropertyOf rdfs:domain rdfs:range :p :q',
  classes: 'rdfs:Resource rdfs:Class rdf:type rdfs:subClassOf',
};
export const OWL = {
  properties: `${RDFS.properties} :p :q owl:sameAs owl:sameAs owl:inverseOf owl:equivalentClass owl:equivalentProperty owl:differentFrom`,
  classes:
    'owl:TransitiveProperty owl:FunctionalProperty owl:InverseFunctionalProperty owl:SymmetricProperty owl:sameAs',
};

/** Triples as three terms, and questions about them. */
export function graphsIn({ properties, classes }) {
  const triple = fc.oneof(
    { weight: 8, arbitrary: fc.tuple(NAME, oneOf(properties), NAME) },
    { weight: 2, arbitrary: fc.tuple(oneOf(':p :q'), fc.constant('rdf:type'), oneOf(classes)) },
    { weight: 1, arbitrary: fc.tuple(NAME, oneOf(properties), oneOf(classes)) },
  );
  const term = fc.oneof(NAME, oneOf('?x ?y'), oneOf('?x :new rdfs:Resource'));
  const query = fc
    .array(fc.tuple(term, oneOf(`${properties} ?y`), term), { minLength: 1, maxLength: 2 })
    .map((triples) => triples.map((terms) => `data(${terms.join(', ')})`).join(', '));
  return { triple, query };
}
