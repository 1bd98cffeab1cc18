// Triple patterns to molecules. A variable keeps its name, and a blank node is the variable `_:label`.
import { resolve } from 'relative-to-absolute-iri';
import type { Atom } from '../logic/atom.js';
import { inputError } from '../logic/errors.js';
import { data } from '../logic/molecule.js';
import { constant, variable, type Term } from '../logic/term.js';
import { iriText, literalText } from '../logic/term-text.js';
import type { Query, QueryText } from './syntax.js';

type Pattern = NonNullable<Query['where']>['patterns'][number];
type Triples = Extract<Pattern, { subType: 'bgp' }>['triples'];
type Triple = Extract<Triples[number], { type: 'triple' }>;
type Iri = Extract<Triple['subject'], { subType: 'namedNode' }>;

const ABSOLUTE = /^[a-z][a-z0-9+.-]*:/i;

export class PatternReader {
  /** The named variables, in the order first written. */
  readonly variables = new Set<string>();
  private readonly prefixes: Map<string, string>;
  private base: string | undefined;
  private links = 0;

  constructor(
    private readonly source: QueryText,
    { context }: Query,
  ) {
    this.base = source.base;
    this.prefixes = new Map(source.prefixes);
    for (const definition of context) {
      if (definition.subType === 'base') this.base = this.iri(definition.value);
      else this.prefixes.set(definition.key, this.iri(definition.value));
    }
  }

  /** Undefined unless the pattern is a basic graph pattern, or a group of those. */
  basic(pattern: Pattern): Atom[] | undefined {
    if (pattern.subType === 'bgp') return this.triples(pattern.triples);
    if (pattern.subType !== 'group') return undefined;
    const parts = pattern.patterns.map((part) => this.basic(part));
    return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
  }

  /** Undefined if there is a path other than a sequence or an inverse, which only abbreviate triples. */
  triples(triples: Triples): Atom[] | undefined {
    const atoms: Atom[] = [];
    const pending = triples.toReversed();
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (next.type === 'triple') {
        const subject = this.term(next.subject);
        if (next.predicate.subType === 'variable') this.term(next.predicate);
        if (!this.follow(subject, next.predicate, this.term(next.object), atoms)) return undefined;
      }
      const nested =
        next.type === 'triple'
          ? [next.subject, next.object].filter((node) => node.type === 'tripleCollection')
          : next.triples;
      for (const inner of nested.toReversed()) pending.push(inner);
    }
    return atoms;
  }

  private follow(from: Term, path: Triple['predicate'], to: Term, atoms: Atom[]): boolean {
    if (path.type === 'term') return atoms.push(data(from, this.term(path), to)) > 0;
    if (path.subType === '^') return this.follow(to, path.items[0], from, atoms);
    if (path.subType !== '/') return false;
    const stops = [from, ...path.items.slice(1).map(() => variable(`_:link${++this.links}`)), to];
    return path.items.every((step, at) => this.follow(stops[at], step, stops[at + 1], atoms));
  }

  private term(node: Triple['subject']): Term {
    if (node.type === 'tripleCollection') return this.term(node.identifier);
    switch (node.subType) {
      case 'variable':
        this.variables.add(node.value);
        return variable(node.value);
      case 'blankNode':
        return variable(`_:${node.label}`);
      case 'namedNode':
        return constant(iriText(this.iri(node)));
      case 'literal': {
        const { value, langOrIri } = node;
        return constant(
          typeof langOrIri === 'object'
            ? literalText(value, this.iri(langOrIri))
            : literalText(value, undefined, langOrIri),
        );
      }
    }
  }

  private iri(node: Iri): string {
    if ('prefix' in node)
      return this.prefixes.get(node.prefix) + node.value.replace(/\\(.)/g, '$1');
    if (ABSOLUTE.test(node.value)) return node.value;
    if (this.base === undefined)
      throw inputError(`<${node.value}> is a relative IRI, and the query has no base`, {
        file: this.source.name,
      });
    return resolve(node.value, this.base);
  }
}
