// The menu of examples. The tests hold each to its `verdicts`; the page shows only what the reasoner answers.
import { STANDARD_PREFIXES } from '../src/library/internal.js';
import type { Inquiry, Outcome, Question } from './protocol.js';

interface Source {
  readonly authors: string;
  readonly title: string;
}

export interface Example extends Question, Partial<Pick<Inquiry, 'view' | 'query'>> {
  readonly title: string;
  readonly note: string;
  readonly source?: Source;
  readonly place?: string;
  /** The regimes to show side by side, and what each must answer. */
  readonly verdicts: Readonly<Record<string, Outcome['verdict']>>;
  /** The regime whose proof is shown first. */
  readonly shown: string;
}

const FOUNDATIONS = {
  authors: 'de Bruijn and Heymans',
  title: 'Logical Foundations of RDF(S) with Datatypes',
};
const RECONSTRUCTION = {
  authors: 'de Bruijn, Franconi and Tessaris',
  title: 'Logical Reconstruction of Normative RDF',
};
const EXTENSIONAL = {
  authors: 'Franconi, Gutierrez, Mosca, Pirrò and Rosati',
  title: 'The Logic of Extensional RDFS',
};
const PD_STAR = {
  authors: 'ter Horst',
  title:
    'Completeness, Decidability and Complexity of Entailment for RDF Schema and a Semantic Extension Involving the OWL Vocabulary',
};
const DOMAINS = {
  authors: 'Pichler, Polleres, Wei and Woltran',
  title: 'dRDF: Entailment for Domain-Restricted RDF',
};

/** The lines, after a declaration of each prefix that they use. */
function declared(...lines: string[]): string {
  const body = lines.join('\n');
  const used = Object.entries({ ex: 'http://example.org/', ...STANDARD_PREFIXES }).filter(
    ([name]) => body.includes(`${name}:`),
  );
  return `${used.map(([name, iri]) => `@prefix ${name}: <${iri}> .\n`).join('')}\n${body}`;
}

export const EXAMPLES: readonly Example[] = [
  {
    title: 'Is Ann’s parent a person?',
    note: 'The data never says so. It follows once subproperties, ranges and subclasses have a meaning.',
    source: FOUNDATIONS,
    place: 'section 1',
    data: declared(
      'ex:mother rdfs:subPropertyOf ex:parent ;',
      '          rdfs:range ex:Woman .',
      'ex:Woman  rdfs:subClassOf ex:Person .',
      '',
      'ex:ann ex:mother ex:beth .',
    ),
    goal: declared('ex:ann ex:parent _:someone .', '_:someone a ex:Person .'),
    query: '?who : ex:Person',
    rules: '',
    verdicts: {
      simple: 'not-entailed',
      rdf: 'not-entailed',
      rdfs: 'entailed',
      erdfs: 'entailed',
      owl2rl: 'entailed',
    },
    shown: 'rdfs',
  },
  {
    title: 'The domain of a subproperty',
    note: 'Whoever has a mother is a person, yet RDFS does not conclude the schema triple that says so. Its extensional variant does.',
    source: FOUNDATIONS,
    place: 'Example 1',
    data: declared('ex:mother rdfs:subPropertyOf ex:parent .', 'ex:parent rdfs:domain ex:Person .'),
    goal: declared('ex:mother rdfs:domain ex:Person .'),
    rules: '',
    verdicts: { simple: 'not-entailed', rdfs: 'not-entailed', erdfs: 'entailed' },
    shown: 'erdfs',
  },
  {
    title: 'Two spellings of one value',
    note: 'With datatypes, literals that have the same value are the same resource.',
    source: FOUNDATIONS,
    place: 'Example 2',
    data: declared('ex:crate ex:weight "012"^^xsd:integer .'),
    goal: declared('ex:crate ex:weight "12.0"^^xsd:decimal .'),
    rules: '',
    verdicts: {
      simple: 'not-entailed',
      rdfs: 'not-entailed',
      'rdfs-dstar': 'entailed',
      'rdfs-1.1': 'entailed',
    },
    shown: 'rdfs-dstar',
  },
  {
    title: 'Both a string and an integer',
    note: 'Under D, the class of a datatype is exactly its value space, and these two share nothing. D* asks for less.',
    source: FOUNDATIONS,
    place: 'Example 4',
    data: declared('_:code a xsd:string, xsd:integer .'),
    goal: '',
    rules: '',
    verdicts: { rdfs: 'consistent', 'rdfs-dstar': 'consistent', 'rdfs-d': 'inconsistent' },
    shown: 'rdfs-d',
  },
  {
    title: 'A proof by cases',
    note: 'The lamp is lit or it is not. Either way it has a label, but no rule alone can tell which.',
    source: FOUNDATIONS,
    place: 'section 4',
    data: declared(
      'ex:lamp ex:lit _:state .',
      '_:state a xsd:boolean .',
      '',
      'ex:on  ex:labels true .',
      'ex:off ex:labels false .',
    ),
    goal: declared('ex:lamp ex:lit _:value .', '_:label ex:labels _:value .'),
    rules: '',
    verdicts: { rdfs: 'not-entailed', 'rdfs-dstar': 'not-entailed', 'rdfs-d': 'entailed' },
    shown: 'rdfs-d',
  },
  {
    title: 'A class that is also an instance',
    note: 'One name may be a class and an individual at once. The Molecules tab shows how little logic that takes.',
    source: RECONSTRUCTION,
    data: declared(
      'ex:moby  a ex:Whale .',
      'ex:Whale a ex:ProtectedGroup .',
      'ex:ProtectedGroup rdfs:subClassOf ex:Group .',
    ),
    goal: declared('ex:moby a _:kind .', '_:kind a ex:Group, rdfs:Class .'),
    rules: '',
    verdicts: { simple: 'not-entailed', rdf: 'not-entailed', rdfs: 'entailed' },
    shown: 'rdfs',
  },
  {
    title: 'Ranges pass down and up',
    note: 'Read as sets, a range holds of every subproperty, and widens to every superclass.',
    source: EXTENSIONAL,
    place: 'rules 4b and 4c',
    data: declared(
      'ex:homePort rdfs:subPropertyOf ex:callsAt .',
      'ex:callsAt  rdfs:range ex:Harbour .',
      'ex:Harbour  rdfs:subClassOf ex:Place .',
    ),
    goal: declared('ex:homePort rdfs:range ex:Place .'),
    rules: '',
    verdicts: {
      rhodf: 'not-entailed',
      rdfs: 'not-entailed',
      'rhodf-plus': 'entailed',
      erdfs: 'entailed',
    },
    shown: 'rhodf-plus',
  },
  {
    title: 'A blank node as a property',
    note: 'The proof passes through a triple that RDF syntax forbids. Rules that keep to legal triples miss this entailment.',
    source: PD_STAR,
    place: 'section 1.5',
    data: declared(
      'ex:wrote rdfs:subPropertyOf _:made .',
      '_:made rdfs:domain ex:Maker .',
      '',
      'ex:ann ex:wrote ex:diary .',
    ),
    goal: declared('ex:ann a ex:Maker .'),
    rules: '',
    verdicts: { simple: 'not-entailed', rdfs: 'entailed', pdstar: 'entailed' },
    shown: 'rdfs',
  },
  {
    title: 'Equality through an inverse',
    note: 'A child has one mother, so two names for her denote the same woman.',
    source: PD_STAR,
    place: 'section 1.8',
    data: declared(
      'ex:mother a owl:FunctionalProperty ;',
      '          owl:inverseOf ex:motherOf .',
      '',
      'ex:beth      ex:motherOf ex:ann .',
      'ex:elizabeth ex:motherOf ex:ann .',
    ),
    goal: declared('ex:beth owl:sameAs ex:elizabeth .'),
    rules: '',
    verdicts: { rdfs: 'not-entailed', pdstar: 'entailed', owl2rl: 'entailed' },
    shown: 'pdstar',
  },
  {
    title: 'A value that nobody named',
    note: 'Every ship has some captain. Only pD*sv makes up a blank node for her.',
    source: PD_STAR,
    place: 'section 6',
    data: declared(
      'ex:Ship owl:onProperty ex:captain ;',
      '        owl:someValuesFrom ex:Sailor .',
      '',
      'ex:fram a ex:Ship .',
    ),
    goal: declared('ex:fram ex:captain [ a ex:Sailor ] .'),
    rules: '',
    verdicts: { pdstar: 'not-entailed', 'pdstar-sv': 'entailed', owl2rl: 'not-entailed' },
    shown: 'pdstar-sv',
  },
  {
    title: 'Three names, two resources',
    note: 'In a domain of two, some two of these names denote one resource, which then knows itself. Try a domain size of 3.',
    source: DOMAINS,
    place: 'Proposition 1',
    data: declared('ex:ann  ex:knows ex:beth, ex:clara .', 'ex:beth ex:knows ex:clara .'),
    goal: declared('_:someone ex:knows _:someone .'),
    rules: '',
    domain: 2,
    verdicts: { simple: 'entailed' },
    shown: 'simple',
  },
  {
    title: 'Rules of your own',
    note: 'Rules may use, and negate, what the regime derives. With the goal empty, their ?- line is the question.',
    data: declared(
      'ex:mother rdfs:subPropertyOf ex:parent .',
      '',
      'ex:ann  ex:mother ex:beth ; ex:age 9 .',
      'ex:beth ex:brother ex:dan ; ex:age 38 .',
    ),
    goal: '',
    rules: declared(
      '[uncle] ?x[ex:uncle -> ?u] :- ?x[ex:parent -> ?p], ?p[ex:brother -> ?u] .',
      '[adult] ?x : ex:Adult :- ?x[ex:age -> ?age], ?age >= 18 .',
      '',
      '?- ?child[ex:uncle -> ?uncle], not ?child : ex:Adult .',
    ),
    verdicts: { simple: 'not-entailed', rdfs: 'entailed' },
    shown: 'rdfs',
  },
  {
    title: 'Rules over a table',
    note: 'Plain Datalog on the rows of staff.csv. Drop a CSV file of your own on the page, and its name becomes a predicate.',
    data: '',
    goal: '',
    files: [
      {
        name: 'staff.csv',
        kind: 'table',
        text: 'name,boss,salary\nBeth,Ann,5200\nClara,Beth,4100\nDan,Beth,3900\nEve,Dan,3300\n',
      },
    ],
    rules: [
      '@table staff(name: xsd:string, boss: xsd:string,',
      '             salary: xsd:integer) .',
      '',
      '[direct] under(?who, ?boss) :- staff(?who, ?boss, ?_) .',
      '[chain] under(?who, ?top) :-',
      '  under(?who, ?boss), staff(?boss, ?top, ?_) .',
      '',
      '[sum] payroll(?boss, ?total) :- under(?_, ?boss),',
      '  ?total = $sum{ ?pay |',
      '    under(?who, ?boss), staff(?who, ?_, ?pay) } .',
    ].join('\n'),
    query: 'payroll(?boss, ?total), ?total > 10000',
    view: 'tables',
    verdicts: { simple: 'consistent' },
    shown: 'simple',
  },
  {
    title: 'Two mistakes in an ontology',
    note: 'Each clash comes with the lines that cause it. Mend one of them, and the clash goes.',
    data: declared(
      'ex:Person owl:disjointWith ex:Company .',
      'ex:employs rdfs:domain ex:Company .',
      'ex:age rdfs:range xsd:integer .',
      '',
      'ex:ann a ex:Person .',
      'ex:ann ex:employs ex:beth .',
      'ex:beth ex:age "forty" .',
    ),
    goal: '',
    rules: '',
    view: 'clashes',
    verdicts: { rdfs: 'consistent', owl2rl: 'inconsistent' },
    shown: 'owl2rl',
  },
];
