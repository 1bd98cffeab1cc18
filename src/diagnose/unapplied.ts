// The axioms that lie outside OWL 2 RL, by the grammar of Motik et al., "OWL 2 Web Ontology Language
// Profiles", section 4.2. A construct is in the profile only on one side of an inclusion.
import type { Problem } from '../embedding/problem.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import { owl, RDF_TYPE, rdfs } from '../logic/names.js';
import type { Abbreviate } from '../logic/prefixes.js';
import { atomsOf } from '../logic/rule.js';
import { termKey } from '../logic/term.js';
import { ClassExpressions, type Construct, type Use } from '../rdf/vocabulary/class-expressions.js';

/** An axiom that the rules apply in part, or not at all. */
export interface Unapplied {
  /** Its main triple. */
  readonly triple: readonly string[];
  /** The name of the term that puts it outside the profile. */
  readonly construct: string;
  /** The axiom, and what of it is not applied. */
  readonly description: string;
  readonly file: string | null;
}

type Side = 'subclass' | 'superclass';
/** A construct that stands where it may not. */
type Fault = { readonly construct: string; readonly side?: Side };

const SWRL_RULE = '<http://www.w3.org/2003/11/swrl#Imp>';
const THING = owl('Thing');
const BOTH: readonly Side[] = ['subclass', 'superclass'];

const ALLOWED: Readonly<Record<Side, readonly Construct[]>> = {
  subclass: ['intersectionOf', 'unionOf', 'oneOf', 'someValuesFrom', 'hasValue'],
  superclass: [
    'intersectionOf',
    'complementOf',
    'allValuesFrom',
    'hasValue',
    'maxCardinality',
    'maxQualifiedCardinality',
  ],
};
/** By property of an axiom: the sides on which its subject and its object stand. */
const AXIOMS = new Map<string, readonly [readonly Side[], readonly Side[]]>([
  [rdfs('subClassOf'), [['subclass'], ['superclass']]],
  [owl('equivalentClass'), [BOTH, BOTH]],
  [owl('disjointWith'), [['subclass'], ['subclass']]],
  [owl('hasKey'), [['subclass'], []]],
  [rdfs('domain'), [[], ['superclass']]],
  [rdfs('range'), [[], ['superclass']]],
  [RDF_TYPE, [[], ['superclass']]],
]);
/** Wherever a triple has one of these, it is outside. */
const NEVER = [
  ...['disjointUnionOf', 'ReflexiveProperty'].map(owl),
  ...['bottomObjectProperty', 'bottomDataProperty'].map(owl),
  SWRL_RULE,
];
/** What these say of all pairs is never derived, which matters unless they are a superproperty. */
const UNIVERSAL = ['topObjectProperty', 'topDataProperty'].map(owl);

class Judge {
  readonly expressions: ClassExpressions;
  private readonly dictionary: Dictionary;
  private readonly thing: number;

  /** `isHandled` tells the constructs that the user's own rules read. */
  constructor(
    { graph }: Problem,
    private readonly isHandled: (construct: string) => boolean,
  ) {
    this.expressions = new ClassExpressions(graph);
    this.thing = graph.dictionary.find(THING);
    this.dictionary = graph.dictionary;
  }

  /** The first fault of a class in these places. A named class has its own axioms, unless `uses` is given. */
  faultOf(root: number, sides: readonly Side[], uses?: readonly Use[]): Fault | undefined {
    if (root === this.thing && sides.includes('subclass') && !this.isHandled(THING))
      return { construct: THING, side: 'subclass' };
    if (uses === undefined && !this.dictionary.isBlank(root)) return undefined;
    const seen = new Set<string>();
    const waiting = sides.map((side) => ({ node: root, side, uses }));
    for (const { node, side, uses = this.expressions.usesOf(node) } of waiting) {
      for (const use of uses) {
        const construct = owl(use[0]);
        if (!this.isAllowed(use, side) && !this.isHandled(construct)) return { construct, side };
        for (const [operand, place] of this.operandsOf(node, use, side)) {
          if (operand === this.thing && place === 'subclass' && /Of$/.test(use[0]))
            return { construct: THING, side: place };
          const key = `${operand} ${place}`;
          if (this.dictionary.isBlank(operand) && seen.size < seen.add(key).size)
            waiting.push({ node: operand, side: place, uses: undefined });
        }
      }
    }
    return undefined;
  }

  private isAllowed([construct, object]: Use, side: Side): boolean {
    return (
      ALLOWED[side].includes(construct) &&
      (!construct.startsWith('max') || (this.expressions.countOf(object) ?? Infinity) <= 1)
    );
  }

  private operandsOf(node: number, [construct, object]: Use, side: Side): [number, Side][] {
    const { expressions } = this;
    if (construct === 'intersectionOf' || construct === 'unionOf')
      return expressions.membersOf(object).map((member) => [member, side]);
    if (construct === 'someValuesFrom' || construct === 'allValuesFrom') return [[object, side]];
    const negated = construct === 'complementOf' ? object : expressions.part(node, 'onClass');
    return negated === undefined ? [] : [[negated, 'subclass']];
  }
}

/** The constructs that a rule reads which is not in the file that names the profile. */
function handledElsewhere({ program }: Problem): Set<string> {
  const file = program.directives.find(({ name }) => name === 'profile')?.location?.file;
  const others = program.rules.filter(
    ({ location, body }) => location?.file !== file && body.length > 0,
  );
  return new Set(
    others
      .toArray()
      .flatMap(atomsOf)
      .flatMap(({ args }) => args.map(termKey)),
  );
}

export function unappliedAxioms(problem: Problem, show: Abbreviate): Unapplied[] {
  const { dictionary, triples, origins } = problem.graph;
  const handled = handledElsewhere(problem);
  const judge = new Judge(problem, (construct) => handled.has(construct));
  const { expressions } = judge;
  const inWords = expressions.showing(show);
  const [type, members, subProperty] = [RDF_TYPE, owl('members'), rdfs('subPropertyOf')].map(
    (text) => dictionary.find(text),
  );
  const idsOf = (texts: readonly string[]): number[] =>
    texts.filter((text) => !handled.has(text)).map((text) => dictionary.find(text));
  const [never, universal] = [NEVER, UNIVERSAL].map(idsOf);
  const sidesBy = new Map(Array.from(AXIOMS, ([text, sides]) => [dictionary.find(text), sides]));

  const faultOf = (subject: number, property: number, object: number): Fault | undefined => {
    const outside =
      [property, object].find((id) => never.includes(id)) ??
      (universal.includes(subject) && property !== type ? subject : undefined) ??
      (universal.includes(object) && property !== subProperty ? object : undefined);
    if (outside !== undefined) return { construct: dictionary.text(outside) };
    const sides = sidesBy.get(property);
    if (sides) return judge.faultOf(subject, sides[0]) ?? judge.faultOf(object, sides[1]);
    if (property === members)
      for (const member of expressions.membersOf(object)) {
        const fault = judge.faultOf(member, ['subclass']);
        if (fault) return fault;
      }
    // A construct on a named class defines that class.
    const uses = dictionary.isBlank(subject) ? [] : expressions.usesOf(subject);
    const use = uses.find(
      ([name, value]) => value === object && owl(name) === dictionary.text(property),
    );
    return use && judge.faultOf(subject, BOTH, [use]);
  };

  const found = new Map<string, Unapplied>();
  const { rows, size } = triples;
  // Most triples are data, and are passed over by their property, or by their class.
  const marks = new Uint8Array(dictionary.size);
  for (const id of [...never, subProperty, ...sidesBy.keys(), ...expressions.properties])
    marks[id] = 1;
  for (let row = 0; row < size; row++) {
    const key = rows[3 * row + (rows[3 * row + 1] === type ? 2 : 1)];
    if (marks[key] === 0 && !dictionary.isBlank(key)) continue;
    const fault = faultOf(rows[3 * row], rows[3 * row + 1], rows[3 * row + 2]);
    if (fault === undefined) continue;
    const triple = Array.from(rows.subarray(3 * row, 3 * row + 3), (id) => dictionary.text(id));
    const { construct, side } = fault;
    const what = construct === SWRL_RULE ? 'a SWRL rule' : show(construct);
    found.set(triple.join(' '), {
      triple,
      construct,
      description: `${what}${side ? ` as a ${side}` : ''}, in ${triple.map(inWords).join(' ')}`,
      file: origins.findLast(({ start }) => start <= row)?.file ?? null,
    });
  }
  return [...found.values()];
}
