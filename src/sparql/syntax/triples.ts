// Triple patterns and property paths to molecules and patterns.
import type { Atom } from '../../logic/atom.js';
import { data } from '../../logic/molecule.js';
import { rdf } from '../../logic/names.js';
import { constant, isConstant, type Term } from '../../logic/term.js';
import {
  boundBy,
  call,
  components,
  groupOf,
  joinOf,
  type Pattern,
  type Stage,
} from '../algebra.js';
import type { Names } from './names.js';
import type { PathNode, TripleNodes } from './tree.js';

const triples = (...atoms: Atom[]): Pattern => ({ kind: 'triples', atoms });

const unionOf = (branches: Pattern[]): Pattern =>
  branches.length === 1 ? branches[0] : { kind: 'union', branches };

/** `!(p|^q)` is any other property forwards, or any other backwards. */
function negatedSet(names: Names, from: Term, set: PathNode, to: Term): Pattern {
  const members: readonly PathNode[] = set.subType === '|' ? set.items : [set];
  const forwards = members.filter((member) => member.type === 'term');
  const backwards = members.flatMap((member) => (member.type === 'term' ? [] : member.items));
  const anyBut = (subject: Term, excluded: PathNode[], object: Term): Pattern => {
    const property = names.fresh();
    names.triples.push(data(subject, property, object));
    const terms = excluded.filter((node) => node.type === 'term').map((node) => names.term(node));
    return groupOf([
      joinOf(triples(data(subject, property, object))),
      { kind: 'filter', formula: call('!', call('in', property, ...terms)) },
    ]);
  };
  return unionOf([
    ...(forwards.length > 0 || backwards.length === 0 ? [anyBut(from, forwards, to)] : []),
    ...(backwards.length > 0 ? [anyBut(to, backwards, from)] : []),
  ]);
}

/** Patterns whose join is the path. */
function partsOfPath(names: Names, subject: Term, path: PathNode, object: Term): Pattern[] {
  if (path.type === 'term') {
    const triple = data(subject, names.term(path), object);
    names.triples.push(triple);
    return [triples(triple)];
  }
  const whole = (from: Term, inner: PathNode, to: Term): Pattern =>
    groupOf(inJoinOrder(partsOfPath(names, from, inner, to)));
  switch (path.subType) {
    case '^':
      return partsOfPath(names, object, path.items[0], subject);
    case '/': {
      const stops = [subject, ...path.items.slice(1).map(() => names.fresh()), object];
      return path.items.flatMap((step, at) => partsOfPath(names, stops[at], step, stops[at + 1]));
    }
    case '|':
      return [unionOf(path.items.map((branch) => whole(subject, branch, object)))];
    case '!':
      return [negatedSet(names, subject, path.items[0], object)];
    default: {
      const [from, to, property] = [names.fresh(), names.fresh(), names.fresh()];
      return [
        {
          kind: 'path',
          subject,
          object,
          allowsNone: path.subType !== '+',
          allowsMany: path.subType !== '?',
          step: whole(from, path.items[0], to),
          nodes: unionOf([triples(data(from, property, to)), triples(data(to, property, from))]),
          from: from.name,
          to: to.name,
        },
      ];
    }
  }
}

const REIFIES = constant(rdf('reifies'));

/** Patterns whose join is the block, in the order written. */
export function partsOfBlock(names: Names, block: TripleNodes): Pattern[] {
  const parts: Pattern[] = [];
  const pending = block.toReversed();
  for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
    const isReified = next.type === 'tripleCollection' && next.subType === 'reifiedTriple';
    if (next.type === 'tripleCollection' && !isReified) {
      for (const inner of next.triples.toReversed()) pending.push(inner);
      continue;
    }
    // `<< s p o ~ r >>` has a reifier like an annotated triple, but asserts nothing.
    const triple = next.type === 'triple' ? next : next.triples[0];
    const { predicate, annotations = [] } = triple;
    const inner: Atom[] = [];
    const subject = names.term(triple.subject, inner);
    const property = predicate.type === 'term' ? names.term(predicate) : undefined;
    const object = names.term(triple.object, inner);
    if (!isReified) parts.push(...partsOfPath(names, subject, predicate, object));
    const notes = annotations.map((note) => ('val' in note ? note.val : note));
    const reifiers = (next.type === 'triple' ? notes : [next]).map((node) => names.term(node));
    if (property !== undefined && reifiers.length > 0) {
      const reified = names.tripleTerm([subject, property, object], inner);
      parts.push(triples(...reifiers.map((reifier) => data(reifier, REIFIES, reified))));
    }
    if (inner.length > 0) parts.push(triples(...inner));
    for (const node of [triple.subject, triple.object, ...notes].reverse())
      if (node.type === 'tripleCollection') pending.push(node);
  }
  return parts;
}

export const atomsOf = (parts: readonly Pattern[]): Atom[] =>
  parts.flatMap((part) => (part.kind === 'triples' ? part.atoms : []));

/**
 * Triples alone are one question to the reasoner. Beside paths, each part follows one that it shares
 * a variable with, so that a path is followed from bound ends and no cross product is made.
 */
export function inJoinOrder(parts: readonly Pattern[], boundBefore: string[] = []): Stage[] {
  const paths = parts.filter(({ kind }) => kind !== 'triples');
  if (paths.length === 0)
    return parts.length === 0 ? [] : [joinOf({ kind: 'triples', atoms: atomsOf(parts) })];
  const left = [...components(atomsOf(parts)), ...paths];
  const bound = new Set(boundBefore);
  const isLinked = (part: Pattern): boolean => boundBy(part).some((name) => bound.has(name));
  const isAnchored = (part: Pattern): boolean =>
    part.kind === 'path' && [part.subject, part.object].some(isConstant);
  return parts.flatMap(() => {
    const best = [isLinked, isAnchored].map((test) => left.findIndex(test)).find((at) => at >= 0);
    const next = left.splice(best ?? 0, 1);
    next.flatMap((part) => boundBy(part)).forEach((name) => bound.add(name));
    return next.map(joinOf);
  });
}
