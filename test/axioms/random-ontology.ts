import fc from 'fast-check';

const individual = fc.constantFrom(':a', ':b', ':c', ':d');
const value = fc.oneof(
  { weight: 8, arbitrary: individual },
  { weight: 1, arbitrary: fc.constantFrom('"s"', '"t"') },
);
const kind = fc.constantFrom(':A', ':B', ':C', ':D', ':E');
const property = fc.constantFrom(':p', ':q', ':r', ':s');
const words = (...parts) =>
  fc
    .tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part)))
    .map((chosen) => chosen.join(' '));

/** A list whose cells are `_:#0`, `_:#1`, ..., perhaps with one triple more or less. */
const list = (member, loops: boolean) =>
  fc
    .tuple(
      fc.array(member, { minLength: 1, maxLength: 5 }),
      fc.constantFrom('', '', '', 'first', 'rest', 'broken', 'endless'),
      fc.nat(),
      fc.nat(),
      member,
    )
    .map(([members, flaw, place, target, extra]) => {
      const cell = (at: number) =>
        at < members.length ? `_:#${at}` : flaw === 'endless' ? '_:#0' : 'rdf:nil';
      const at = place % members.length;
      const triples = members.flatMap((first, serial) => [
        `${cell(serial)} rdf:first ${first}`,
        `${cell(serial)} rdf:rest ${cell(serial + 1)}`,
      ]);
      if (flaw === 'first') triples.push(`${cell(at)} rdf:first ${extra}`);
      if (flaw === 'rest')
        triples.push(
          `${cell(at)} rdf:rest ${cell(loops ? target % (members.length + 1) : at + 1 + (target % 3))}`,
        );
      if (flaw === 'broken') triples.splice(place % triples.length, 1);
      return ['_:#0', ...triples].join(' . ');
    });

const listAxiom = fc.oneof(
  words(kind, fc.constantFrom('owl:intersectionOf', 'owl:unionOf'), list(kind, true)),
  words(kind, 'owl:oneOf', list(value, true)),
  words(kind, 'owl:hasKey', list(property, false)),
  words(property, 'owl:propertyChainAxiom', list(property, false)),
  words(
    '_:# a owl:AllDifferent;',
    fc.constantFrom('owl:members', 'owl:distinctMembers'),
    list(fc.oneof(value, kind), true),
  ),
  words('_:# a owl:AllDisjointClasses; owl:members', list(kind, true)),
  words('_:# a owl:AllDisjointProperties; owl:members', list(property, true)),
);

const ONE = '"1"^^xsd:nonNegativeInteger';
const otherAxiom = fc.oneof(
  words(
    kind,
    fc.constantFrom(
      'rdfs:subClassOf',
      'rdfs:subClassOf',
      'owl:equivalentClass',
      'owl:sameAs',
      'owl:disjointWith',
    ),
    kind,
  ),
  words(property, fc.constantFrom('rdfs:subPropertyOf', 'owl:inverseOf', 'owl:sameAs'), property),
  words(
    fc.oneof(property, fc.constant('owl:differentFrom')),
    fc.constantFrom('rdfs:domain', 'rdfs:range'),
    kind,
  ),
  words(
    property,
    'a',
    fc.constantFrom(
      ...['Functional', 'InverseFunctional', 'Symmetric', 'Transitive'].map(
        (name) => `owl:${name}Property`,
      ),
    ),
  ),
  words(
    kind,
    'owl:onProperty',
    property,
    ';',
    fc.oneof(
      words(fc.constantFrom('owl:someValuesFrom', 'owl:allValuesFrom'), kind),
      words('owl:hasValue', value),
    ),
  ),
  words(
    kind,
    'owl:onProperty',
    property,
    ';',
    fc.oneof(
      words('owl:maxCardinality', ONE),
      words('owl:maxQualifiedCardinality', ONE, '; owl:onClass', kind),
    ),
  ),
  words(individual, 'owl:sameAs', value),
);

const assertion = fc.oneof(words(individual, 'a', kind), words(individual, property, value));

/** N3 text over a few names, so that the axioms meet. */
export const randomOntology = fc
  .tuple(
    fc.array(listAxiom, { minLength: 1, maxLength: 2 }),
    fc.array(otherAxiom, { maxLength: 4 }),
    fc.array(assertion, { minLength: 6, maxLength: 14 }),
  )
  .map((parts) =>
    parts
      .flat()
      .map((statement, serial) => `${statement.replaceAll('#', `l${serial}c`)} .`)
      .join('\n'),
  );
