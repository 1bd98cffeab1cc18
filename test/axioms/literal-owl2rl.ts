// A slow reference for owl2rl: the rules over lists are instantiated for each list, as section 4.3 of OWL 2 Profiles
// writes them, and all rules are applied naively to stored triples. It recognizes no datatype, and knows only strings.
import { programOf } from './support.js';

type Triple = string[];
interface Instance {
  head: Triple[];
  body: Triple[];
}

const rdf = (name: string) => `<http://www.w3.org/1999/02/22-rdf-syntax-ns#${name}>`;
const rdfs = (name: string) => `<http://www.w3.org/2000/01/rdf-schema#${name}>`;
const owl = (name: string) => `<http://www.w3.org/2002/07/owl#${name}>`;
const [TYPE, SAME, SC] = [rdf('type'), owl('sameAs'), rdfs('subClassOf')];
const ONE = '"1"^^<http://www.w3.org/2001/XMLSchema#nonNegativeInteger>';

const triplesOf = (atoms) =>
  atoms.map(({ args }) => args.map((term) => term.text ?? `?${term.name}`));
const PLAIN_RULES: Instance[] = [
  ...programOf('owl2rl')
    .rules.filter(({ head, body }) =>
      [...head, ...body].every(({ predicate }) => predicate === 'data'),
    )
    .map(({ head, body }) => ({ head: triplesOf(head), body: triplesOf(body) })),
  {
    head: [['?y', SAME, '?z']],
    body: [
      ['?x', owl('maxQualifiedCardinality'), ONE],
      ['?x', owl('onProperty'), '?p'],
      ['?x', owl('onClass'), '?c'],
      ['?u', TYPE, '?x'],
    ].concat(
      ['?y', '?z'].flatMap((value) => [
        ['?u', '?p', value],
        [value, TYPE, '?c'],
      ]),
    ),
  },
];

function* matches(body: Triple[], triples: Triple[], bound = {}) {
  if (body.length === 0) return yield bound;
  const pattern = body[0].map((term) => bound[term] ?? term);
  for (const triple of triples) {
    if (pattern.some((term, at) => term[0] !== '?' && term !== triple[at])) continue;
    const extended = { ...bound };
    if (
      pattern.every((term, at) => term[0] !== '?' || (extended[term] ??= triple[at]) === triple[at])
    )
      yield* matches(body.slice(1), triples, extended);
  }
}

/** Passing each cell up to three times reaches every pair of places in a list with loops. */
function listsAt(cell: string, triples: Triple[], passed: string[] = []): string[][] {
  if (passed.filter((earlier) => earlier === cell).length === 3) return [];
  const objects = (name: string) =>
    triples.filter(([s, p]) => s === cell && p === rdf(name)).map(([, , o]) => o);
  const tails = objects('rest').flatMap((rest) =>
    rest === rdf('nil') ? [[]] : listsAt(rest, triples, [...passed, cell]),
  );
  return objects('first').flatMap((first) => tails.map((tail) => [first, ...tail]));
}

function instancesFor(x: string, property: string, members: string[]): Instance[] {
  const all = members.map((member): Triple => ['?y', TYPE, member]);
  const pairs = (kind: string, clash: (a: string, b: string) => Triple[]) =>
    members.flatMap((a, at) =>
      members
        .slice(at + 1)
        .map((b) => ({ head: [], body: [[x, TYPE, owl(kind)], ...clash(a, b)] })),
    );
  const different = pairs('AllDifferent', (a, b) => [[a, SAME, b]]);
  const keyed = (who: string) => [[who, TYPE, x], ...members.map((p, at) => [who, p, `?z${at}`])];
  return {
    [owl('intersectionOf')]: [
      { head: [['?y', TYPE, x]], body: all },
      { head: all, body: [['?y', TYPE, x]] },
      { head: members.map((c) => [x, SC, c]), body: [] },
    ],
    [owl('unionOf')]: [
      ...all.map((one) => ({ head: [['?y', TYPE, x]], body: [one] })),
      { head: members.map((c) => [c, SC, x]), body: [] },
    ],
    [owl('oneOf')]: [{ head: members.map((y) => [y, TYPE, x]), body: [] }],
    [owl('propertyChainAxiom')]: [
      {
        head: [['?u0', x, `?u${members.length}`]],
        body: members.map((p, at) => [`?u${at}`, p, `?u${at + 1}`]),
      },
    ],
    [owl('hasKey')]: [{ head: [['?x', SAME, '?y']], body: [...keyed('?x'), ...keyed('?y')] }],
    [owl('distinctMembers')]: different,
    [owl('members')]: [
      ...different,
      ...pairs('AllDisjointClasses', (a, b) => [
        ['?z', TYPE, a],
        ['?z', TYPE, b],
      ]),
      ...pairs('AllDisjointProperties', (a, b) => [
        ['?u', a, '?v'],
        ['?u', b, '?v'],
      ]),
    ],
  }[property];
}

/** The closure as sorted lines, or undefined where there is a clash. */
export function literalClosure(input: Triple[]): string[] | undefined {
  const known = new Map<string, Triple>();
  const add = (triple: Triple) => known.set(triple.join(' '), triple);
  const strings = [...new Set(input.flat().filter((term) => term.endsWith('"')))];
  input.forEach(add);
  for (const string of strings) {
    for (const type of [rdfs('Literal'), rdf('PlainLiteral')]) add([string, TYPE, type]);
    for (const other of strings)
      add([string, other === string ? SAME : owl('differentFrom'), other]);
  }
  for (let size = -1; size < known.size;) {
    size = known.size;
    const triples = [...known.values()];
    const instances = triples.flatMap(([x, p, list]) =>
      instancesFor(x, p, [])
        ? listsAt(list, triples).flatMap((members) => instancesFor(x, p, members))
        : [],
    );
    for (const { head, body } of [
      ...PLAIN_RULES,
      ...new Map(instances.map((instance) => [JSON.stringify(instance), instance])).values(),
    ]) {
      for (const bound of matches(body, triples)) {
        if (head.length === 0) return undefined;
        for (const triple of head) add(triple.map((term) => bound[term] ?? term));
      }
    }
  }
  return [...known.keys()].sort();
}
