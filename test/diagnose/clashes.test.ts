import ava from 'ava';
import { load } from '../../src/index.js';
import { causeIn, documentOf, modelOf, shown, tripleIn } from './support.js';

const test = ava.serial;
const PETS = `:Cat owl:disjointWith :Dog .
:barksAt rdfs:domain :Dog .
:felix a :Cat ; :name "Felix" ;
  :barksAt :tom .
:tom a :Cat, :Dog .`;

test('each clash has its causes by file and line, the fewest first', async (t) => {
  const { clashes } = await (await modelOf(PETS)).model.check({ all: true });
  const disjoint = ':Cat owl:disjointWith :Dog data.ttl:1';
  t.deepEqual(
    clashes.map(({ causes }) => causes.map(causeIn).sort()),
    [
      [disjoint, ':tom rdf:type :Cat data.ttl:5', ':tom rdf:type :Dog data.ttl:5'],
      [
        disjoint,
        ':barksAt rdfs:domain :Dog data.ttl:2',
        ':felix :barksAt :tom data.ttl:4',
        ':felix rdf:type :Cat data.ttl:3',
      ],
    ],
  );
});

test('causes may be rows and facts of rules, and a negation is judged on all the data', async (t) => {
  const model = await load([], {
    regime: 'simple',
    facts: { owes: { name: 'owes.csv', text: 'ann,5\nbob,7\n' } },
    header: false,
    rules: {
      name: 'rules.dl',
      text: 'left(ann), left(bob) .\npaid(ann) .\nfalse :- left(?x), owes(?x, ?_), not paid(?x) .',
    },
  });
  const { clashes } = await model.check({ all: true });
  t.deepEqual(
    clashes.map(({ causes }) => causes.map(causeIn)),
    [['owes("bob", 7) owes.csv:2', 'left("bob") rules.dl:1']],
  );
});

test('causes follow an update', async (t) => {
  const { model } = await modelOf(PETS);
  await model.check();
  await model.update({ remove: documentOf(':tom a :Dog .') });
  const { clash } = await model.check();
  t.true(clash.causes.map(causeIn).includes(':felix :barksAt :tom data.ttl:4'));
});

test('a clash on a datatype that OWL 2 RL lacks names --datatypes', async (t) => {
  const hintFor = async (type: string) =>
    (await (await modelOf(`:p rdfs:range ${type} . :a :p "x" .`)).model.check()).clash.hint;
  t.regex(await hintFor('xsd:date'), /xsd:date.*--datatypes/);
  t.is(await hintFor('xsd:dateTime'), undefined);
});

test('despite clashes, goals and queries get what the rules derive', async (t) => {
  const { model } = await modelOf(PETS);
  const despiteClashes = true;
  const verdictOn = async (goal: string) =>
    (await model.entails(documentOf(goal), { despiteClashes })).verdict;
  t.is(await verdictOn(':felix a :Dog .'), 'entailed');
  t.is(await verdictOn(':felix a :Fish .'), 'not-entailed');
  const answers = await model.sparql('SELECT ?x { ?x a :Dog } ORDER BY ?x', { despiteClashes });
  const dogs = [];
  for await (const answer of answers) dogs.push(shown(answer.get('x')));
  t.deepEqual([answers.consistent, dogs], [false, [':felix', ':tom']]);
});

test('clashes that equate literals do not cost a fact for each other literal', async (t) => {
  const numbers = Array.from({ length: 200 }, (_, at) => `:v${at} :size ${at}, ${1000 + at} .`);
  const { model } = await modelOf(`:size a owl:FunctionalProperty .\n${numbers.join('\n')}`);
  const { clashes } = await model.check({ all: true, maxFacts: 40_000 });
  t.is(clashes.length, 200);
});

test('an axiom about owl:differentFrom reaches the literals', async (t) => {
  const { model } = await modelOf('owl:differentFrom rdfs:domain owl:Nothing . :a :p 1, 2 .');
  t.true((await model.check({ all: true })).clashes.length > 0);
});

test('a class is empty only by its own member, whatever the data and other classes clash on', async (t) => {
  const { model } = await modelOf(`${PETS}
    :CatDog rdfs:subClassOf :Cat, :Dog . :Puppy rdfs:subClassOf :CatDog .
    :owner a owl:InverseFunctionalProperty .
    :MyCat rdfs:subClassOf :Cat, [ owl:onProperty :owner ; owl:hasValue :me ] .
    :MyDog rdfs:subClassOf :Dog, [ owl:onProperty :owner ; owl:hasValue :me ] .`);
  const { unsatisfiable } = await model.check({ classes: true });
  t.deepEqual(
    unsatisfiable.map((one) => [shown(one.class), one.causes.length]),
    [
      [':CatDog', 3],
      [':Puppy', 4],
    ],
  );
});

test('a test hides an empty class only if it looks at the new member', async (t) => {
  const emptyIn = async (data: string, options = {}) => {
    const { model } = await modelOf(data, options);
    const { unsatisfiable, incomplete } = await model.check({ classes: true });
    return [unsatisfiable.map((one) => shown(one.class)), incomplete !== undefined];
  };
  const disjoint = `[] a owl:AllDisjointClasses ; owl:members (:Book :Song :Film) .
    :Tie rdfs:subClassOf :Book, :Film . :Sub rdfs:subClassOf :Tie .`;
  t.deepEqual(await emptyIn(disjoint), [[':Tie', ':Sub'], false]);
  const under = (rules: string) => emptyIn(':a :p :b .', { regime: 'rdfs', rules });
  t.deepEqual(await under('false :- ?x : :A, ?u[:p -> ?v], $distinct(?u, ?v) .'), [[':A'], false]);
  t.deepEqual(await under('false :- ?x : :A, $distinct(?x, :a) .'), [[], true]);
  t.deepEqual(await under('q(?x) :- ?x : :A, $distinct(?x, :a) . false :- q(?_) .'), [[], true]);
});

test('a construct is ignored only on the side where OWL 2 RL lacks it', async (t) => {
  const some = '[ owl:onProperty :p ; owl:someValuesFrom :B ]';
  const only = '[ owl:onProperty :p ; owl:allValuesFrom :B ]';
  const union = '[ owl:unionOf (:B :C) ]';
  for (const [axiom, ...constructs] of [
    [`${union} rdfs:subClassOf :A`],
    [`:A rdfs:subClassOf ${union}`, 'owl:unionOf'],
    [`${some} rdfs:subClassOf ${only}`],
    [`:A owl:equivalentClass ${some}`, 'owl:someValuesFrom'],
    [`:A rdfs:subClassOf [ owl:complementOf ${union} ]`],
    [`:A rdfs:subClassOf [ owl:complementOf ${only} ]`, 'owl:allValuesFrom'],
    [':A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 1 ]'],
    [':A rdfs:subClassOf [ owl:onProperty :p ; owl:maxCardinality 2 ]', 'owl:maxCardinality'],
  ]) {
    const { model, warnings } = await modelOf(`${axiom} .`);
    const { ignored } = await model.check();
    t.deepEqual(
      ignored.map(({ construct }) => shown(construct)),
      constructs,
      axiom,
    );
    t.is(warnings.length, constructs.length, axiom);
  }
});

test('a name that nothing mentions draws a warning where another is near', async (t) => {
  const data = ':ann :child :bob ; :p1 1 ; a :Person . :spouse rdfs:domain :Person .';
  const hintsFor = async (rules: string, ask?) => {
    const { model, warnings } = await modelOf(data, { regime: 'rdfs', rules });
    await ask?.(model);
    return warnings.map(({ hint }) => hint);
  };
  t.deepEqual(await hintsFor('p(?x) :- ?x : :person, not ?x[:chlid -> ?_], ?x[:spuose -> ?_] .'), [
    'Did you mean :Person?',
    'Did you mean :child?',
    'Did you mean :spouse?',
  ]);
  t.deepEqual(await hintsFor('p(?x) :- ?x : :Robot, ?x[:p2 -> ?_] .'), []);
  t.deepEqual(await hintsFor('p(?x) :- ?x : :Persons . :eve : :Persons .'), []);
  t.deepEqual(await hintsFor('', (model) => model.where('?x[<urn:child> -> ?_]')), [
    'Did you mean :child?',
  ]);
  t.deepEqual(
    await hintsFor('', (model) => model.sparql('CONSTRUCT { ?x a :Persons } { ?x :childs+ ?y }')),
    ['Did you mean :child?'],
  );
});

test('a negation that fails its final check shows how the late fact came', async (t) => {
  const { model } = await modelOf(':rex a :Dog . :Stray rdfs:subClassOf :Pet .', {
    regime: 'rdfs',
    rules: '[stray] ?x : :Stray :- ?x : :Dog, not ?x : :Pet .',
  });
  const { diagnostics } = await t.throwsAsync(model.check({}).then(() => model.closure()));
  t.regex(
    diagnostics[0].details.join('\n'),
    /^:rex rdf:type :Pet {2}\[rdfs9\]\n[^]*:Stray {2}\[stray\]/,
  );
});

test('a brief closure keeps what tells classes apart', async (t) => {
  const { model } =
    await modelOf(`:A rdfs:subClassOf :B, [ owl:complementOf :C ] . :a a :A ; :p [] .
    :E rdfs:subClassOf :F . :F rdfs:subClassOf owl:Nothing .
    :p a owl:ObjectProperty ; rdfs:range :D . :D a owl:Class .`);
  const closure = await model.closure({ inferred: true, brief: true });
  const triples = [...closure].map((triple) => tripleIn(triple).replace(/_:\w+/, '[]'));
  t.deepEqual(triples.filter((line) => !/^:[EF] /.test(line)).sort(), [
    ':a rdf:type :B',
    '[] rdf:type :D',
  ]);
  t.true(triples.includes(':E rdfs:subClassOf owl:Nothing'));
});

test('equal literals share one surrogate', async (t) => {
  const { model } = await modelOf(':p rdfs:range :C . :a :p 1 . :b :q 01 .', {
    regime: 'rdfs-dstar',
  });
  const closure = await model.closure({ inferred: true, trim: true, surrogates: true });
  const triples = [...closure].map(tripleIn).filter((line) => line.includes('_:'));
  t.is(new Set(triples.join(' ').match(/_:\w+/g)).size, 1);
  t.deepEqual(triples.map((line) => line.replace(/_:\w+/, '[]')).sort(), [
    ':a :p []',
    ':b :q []',
    '[] rdf:type :C',
    '[] rdf:type rdfs:Literal',
    '[] rdf:type xsd:integer',
  ]);
});

test('the proof of a closure has each derived triple, and is accepted', async (t) => {
  const data = ':A rdfs:subClassOf :B . :p rdfs:range :A . :a :p [], 01 .';
  for (const [text, options] of [
    [data, { regime: 'erdfs' }],
    [
      data,
      {
        regime: 'rdfs-1.1',
        rules: 'n(?n) :- ?n = $count { ?x | ?x : :A } . :a[:n -> ?n] :- n(?n), not :a : :B .',
      },
    ],
    [data, { regime: 'rhodf', rules: 'exists ?y: ?x[:q -> ?y], ?y : :C :- ?x : :B .' }],
    [PETS, {}],
  ] as const) {
    const { model } = await modelOf(text, options);
    const { size, explanation } = await model.closure({
      inferred: true,
      explain: true,
      despiteClashes: true,
    });
    t.is(explanation.proof.at(-1).goal.length, size);
    t.is(explanation.text().match(/^[^├└\n]/gm).length, size);
    t.like(await model.verify(explanation.proof), { verdict: 'accepted' });
  }
});

test('rdf:PlainLiteral spells strings, with or without a tag', async (t) => {
  const plain = (lexical: string) => `"${lexical}"^^rdf:PlainLiteral`;
  const verdictOf = async (data: string, goal: string, options = {}) =>
    (await (await modelOf(data, options)).model.entails(documentOf(goal))).verdict;
  const data = `:a :p ${plain('a@b@EN')}, ${plain('cat@')} .`;
  t.is(await verdictOf(data, ':a :p "a@b"@en, "cat" .'), 'entailed');
  t.is(await verdictOf(data, ':a :p "cat" .', { regime: 'rdfs-1.1' }), 'not-entailed');
  const rules = ':a[:q -> ?s] :- :a[:p -> ?x], ?s = $concat($str(?x), $lang(?x)) .';
  t.is(await verdictOf(data, ':a :q "a@ben", "cat" .', { rules }), 'entailed');
  for (const [value, verdict] of [
    [plain('no tag'), 'inconsistent'],
    ['1', 'inconsistent'],
    ['"b", "a"@en', 'consistent'],
  ]) {
    const { model } = await modelOf(`:p rdfs:range rdf:PlainLiteral . :a :p ${value} .`);
    t.like(await model.check(), { verdict }, value);
  }
});
