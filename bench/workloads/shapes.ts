// Small inputs with huge closures or hard joins. Where there are goals, `yes.nt` is entailed and
// `no.nt` is not.
import type { Random } from './random.js';
import { chain, ex, owl, range, SUBCLASS, triple, TYPE, type Files } from './terms.js';

const PREFIX = '@prefix ex: <http://example.org/> .\n';
const EDGE = ex('edge');
const TRANSITIVE = owl('TransitiveProperty');

const node = (serial: number): string => ex(`n${serial}`);
const isA = (member: string, type: string): string => triple(ex(member), TYPE, ex(type));
const below = (type: string, above: string): string => triple(ex(type), SUBCLASS, ex(above));

/** A chain of subclasses, each with two more superclasses. */
export const taxonomy = (depth: number): Files => ({
  'data.nt': chain(
    [isA('x', 'C0'), below('Other', 'C0')],
    range(0, depth, (i) => [...'CIJ'].map((name) => below(`C${i}`, `${name}${i + 1}`)).join('')),
  ),
  'yes.nt': [isA('x', `C${depth}`)],
  'no.nt': [isA('x', 'Other')],
});

/** One clique of equal names. */
export const sameAs = (size: number): Files => ({
  'data.nt': chain(
    range(0, size, (i) => triple(node(i), owl('sameAs'), node(i + 1))),
    range(0, size, (i) => triple(node(i), EDGE, ex(`v${i}`))),
  ),
  'yes.nt': [triple(node(size), EDGE, ex('v0'))],
  'no.nt': [triple(ex('v0'), owl('sameAs'), ex('v1'))],
});

/** A bipartite graph, which has every even cycle and no odd one. */
export function cycle(length: number): Files {
  const ring = (size: number): Iterable<string> =>
    range(0, size, (i) => triple(`_:b${i}`, EDGE, `_:b${(i + 1) % size}`));
  return {
    'data.nt': range(0, 400, (pair) => {
      const [left, right] = [ex(`l${Math.floor(pair / 20)}`), ex(`r${pair % 20}`)];
      return triple(left, EDGE, right) + triple(right, EDGE, left);
    }),
    'yes.nt': ring(length & ~1),
    'no.nt': ring(length | 1),
  };
}

/** A chain of blank nodes, as the data and as the goal. */
export function list(length: number): Files {
  const cells = (last: string): Iterable<string> =>
    range(
      0,
      length,
      (i) =>
        triple(`_:c${i}`, ex('first'), ex(i === length - 1 ? last : `item${i}`)) +
        triple(`_:c${i}`, ex('rest'), `_:c${i + 1}`),
    );
  return { 'data.nt': cells('end'), 'yes.nt': cells('end'), 'no.nt': cells('item0') };
}

/** A deep taxonomy with as many members, and goals about one. */
export const crowd = (size: number): Files => ({
  'data.nt': chain(
    [below('Other', 'C0')],
    range(0, size, (i) => below(`C${i}`, `C${i + 1}`)),
    range(0, size, (i) => isA(`x${i}`, 'C0')),
  ),
  'yes.nt': [isA('x7', `C${size}`)],
  'no.nt': [isA('x7', 'Other')],
});

/** Two transitive properties, inverse to each other. */
export function partOf(length: number): Files {
  const [has, of] = [ex('hasPart'), ex('partOf')];
  return {
    'data.nt': chain(
      [
        triple(has, TYPE, TRANSITIVE),
        triple(of, TYPE, TRANSITIVE),
        triple(has, owl('inverseOf'), of),
      ],
      range(0, length, (i) => triple(node(i), has, node(i + 1))),
    ),
    'yes.nt': [triple(node(length), of, node(0))],
    'no.nt': [triple(node(0), of, node(length))],
  };
}

/** A tree of a symmetric and transitive property. */
export const related = (size: number): Files => ({
  'data.nt': chain(
    [
      triple(EDGE, TYPE, TRANSITIVE),
      triple(EDGE, TYPE, owl('SymmetricProperty')),
      triple(ex('far'), EDGE, ex('away')),
    ],
    range(1, size, (i) => triple(node(i), EDGE, node(i >> 1))),
  ),
  'yes.nt': [triple(node(size - 1), EDGE, node(size >> 1))],
  'no.nt': [triple(node(0), EDGE, ex('far'))],
});

/** The first node of a full generation of `cousins`, which is also how many it has. */
export const firstCousin = (size: number): number => 1 << (30 - Math.clz32(size));

/** A user's recursive rule on a binary tree, beside a rule with `not`. */
export function cousins(size: number): Files {
  const first = firstCousin(size);
  return {
    'data.nt': range(2, size + 1, (i) => triple(node(i), EDGE, node(i >> 1))),
    'rules.dl': [
      PREFIX,
      '?x[ex:cousin -> ?y] :- ?x[ex:edge -> ?p], ?y[ex:edge -> ?p] .\n',
      '?x[ex:cousin -> ?y] :- ?x[ex:edge -> ?p], ?p[ex:cousin -> ?q], ?y[ex:edge -> ?q] .\n',
      '?x : ex:Child :- ?x[ex:edge -> ?_], not ?x : ex:Adopted .\n',
    ],
    'yes.nt': [triple(node(first), ex('cousin'), node(2 * first - 1))],
    'no.nt': [triple(node(first), ex('cousin'), node(first - 1))],
  };
}

/** Any two of the three relations join to size² rows, and all three to 3 × size + 1. */
export function triangles(size: number): Files {
  const hub = (name: string, start: string, end: string): Iterable<string> =>
    chain(
      range(0, size + 1, (i) => triple(ex(`${start}0`), ex(name), ex(`${end}${i}`))),
      range(1, size + 1, (i) => triple(ex(`${start}${i}`), ex(name), ex(`${end}0`))),
    );
  return {
    'data.nt': chain(hub('r', 'a', 'b'), hub('s', 'b', 'c'), hub('t', 'a', 'c')),
    'rules.dl': [
      PREFIX,
      'triangle(?a, ?b, ?c) :- ?a[ex:r -> ?b], ?b[ex:s -> ?c], ?a[ex:t -> ?c] .\n',
    ],
  };
}

/** Existential rules in 12 layers, so that the chase ends. Each makes two atoms of the next layer. */
export function mappings(count: number, random: Random): Files {
  const width = Math.max(1, Math.floor(count / 12));
  return {
    'rules.dl': chain(
      range(0, width, (i) => `p0_${i}(a${i}, b${i}, c${i}) .\n`),
      range(0, 12 * width, (rule) => {
        const [layer, i] = [Math.floor(rule / width), rule % width];
        const head = `p${layer + 1}_${i}(?y, ?z, ?m), p${layer + 1}_${random.below(width)}(?m, ?x, ?n)`;
        return `exists ?m, ?n: ${head} :- p${layer}_${i}(?x, ?y, ?z) .\n`;
      }),
      range(0, width, (i) => `last(?x, ?y, ?z) :- p12_${i}(?x, ?y, ?z) .\n`),
    ),
  };
}
