// The terms of a query: its IRIs resolved, and its variables listed.
import type { Atom } from '../../logic/atom.js';
import { inputError, type Report } from '../../logic/errors.js';
import { resolveIri } from '../../logic/iri.js';
import { iriText, literalText } from '../../logic/term-text.js';
import { constant, variable, type Constant, type Term, type Variable } from '../../logic/term.js';
import { tripleTerm } from '../../logic/triple-term.js';
import type { IriNode, NodeOrCollection, Query, QueryText, TripleTermNode } from './tree.js';

export const partsOf = ({
  subject,
  predicate,
  object,
}: TripleTermNode): TripleTermNode['object'][] => [subject, predicate, object];

export class Names {
  /** Every variable so far, ours too, in the order first written. */
  readonly variables = new Set<string>();
  /** The triples and the steps of paths so far. */
  readonly triples: Atom[] = [];
  readonly base: string | undefined;
  readonly prefixes: Map<string, string>;
  private readonly warned = new Set<string>();

  constructor(
    readonly source: QueryText,
    context: Query['context'],
    private readonly report?: Report,
  ) {
    this.base = source.base;
    this.prefixes = new Map(source.prefixes);
    for (const definition of context) {
      if (definition.subType === 'base') this.base = this.iri(definition.value);
      else if (definition.subType === 'prefix')
        this.prefixes.set(definition.key, this.iri(definition.value));
    }
  }

  variable(name: string): Variable {
    this.variables.add(name);
    return variable(name);
  }

  /** A variable that no query can name. */
  fresh(): Variable {
    return this.variable(`_:#${this.variables.size}`);
  }

  /** `atoms` takes those that a triple term needs. */
  term(node: NodeOrCollection, atoms: Atom[] = []): Term {
    if (node.type === 'tripleCollection') return this.term(node.identifier);
    switch (node.subType) {
      case 'variable':
        return this.variable(node.value);
      case 'blankNode':
        return this.variable(`_:${node.label}`);
      case 'triple':
        return this.tripleTerm(
          partsOf(node).map((part) => this.term(part, atoms)),
          atoms,
        );
      default:
        return constant(this.text(node));
    }
  }

  tripleTerm(parts: readonly Term[], atoms: Atom[]): Term {
    return tripleTerm(parts, () => this.fresh(), atoms);
  }

  /** A triple term must have no variable. */
  text(node: Extract<NodeOrCollection, { subType: 'namedNode' | 'literal' | 'triple' }>): string {
    if (node.subType === 'triple') return (this.term(node) as Constant).text;
    if (node.subType === 'namedNode') return iriText(this.iri(node));
    const { value, langOrIri } = node;
    return typeof langOrIri === 'object'
      ? literalText(value, this.iri(langOrIri))
      : literalText(value, undefined, langOrIri);
  }

  /** Each message is given once. */
  warn(message: string): void {
    if (this.warned.has(message)) return;
    this.warned.add(message);
    this.report?.({ severity: 'warning', file: this.source.name, message });
  }

  private iri(node: IriNode): string {
    if ('prefix' in node)
      return this.prefixes.get(node.prefix) + node.value.replace(/\\(.)/g, '$1');
    const resolved = resolveIri(node.value, this.base);
    if (resolved === undefined)
      throw inputError(`<${node.value}> is a relative IRI, and the query has no base`, {
        file: this.source.name,
      });
    return resolved;
  }
}
