// OWL writes a class expression as blank nodes and list cells. This reads it back, and shows it as
// Horridge and Patel-Schneider's "OWL 2 Web Ontology Language: Manchester Syntax" would.
import type { Dictionary } from '../../engine/storage/dictionary.js';
import { owl, rdf, RDF_TYPE, xsd } from '../../logic/names.js';
import type { Abbreviate } from '../../logic/prefixes.js';
import { isBlankText, isLiteralText, literalOf } from '../../logic/term-text.js';
import type { InputGraph } from '../graph.js';

/** The properties that make a node a class or a data range, each with its word in the syntax. */
const CONSTRUCTS = {
  intersectionOf: 'and',
  unionOf: 'or',
  complementOf: 'not',
  datatypeComplementOf: 'not',
  oneOf: '',
  withRestrictions: '',
  someValuesFrom: 'some',
  allValuesFrom: 'only',
  hasValue: 'value',
  hasSelf: 'Self',
  minCardinality: 'min',
  maxCardinality: 'max',
  cardinality: 'exactly',
  minQualifiedCardinality: 'min',
  maxQualifiedCardinality: 'max',
  qualifiedCardinality: 'exactly',
} as const;
export type Construct = keyof typeof CONSTRUCTS;

const DETAILS = ['onProperty', 'onClass', 'onDataRange', 'onDatatype', 'inverseOf'];
const FACETS = {
  minInclusive: '>=',
  minExclusive: '>',
  maxInclusive: '<=',
  maxExclusive: '<',
  length: 'length',
  minLength: 'minLength',
  maxLength: 'maxLength',
  pattern: 'pattern',
};
/** Beside some constructs, these have a list as their object. */
const LISTING = ['members', 'distinctMembers', 'propertyChainAxiom', 'hasKey', 'disjointUnionOf'];
const LISTING_CONSTRUCTS = ['intersectionOf', 'unionOf', 'oneOf', 'withRestrictions'];

const DEEPEST = 4;
const MEMBERS_SHOWN = 8;

/** A construct of a node, and its object. */
export type Use = readonly [construct: Construct, object: number];

export class ClassExpressions {
  private readonly dictionary: Dictionary;
  /** By subject, and by the local name of the property. */
  private readonly parts = new Map<number, Map<string, number>>();
  /** The cells of OWL's lists. */
  private readonly cells = new Set<number>();
  /** The nodes that have two values of one property, and so no one text. */
  private readonly ambiguous = new Set<number>();
  private readonly names = new Map<number, string>();

  constructor(private readonly graph: InputGraph) {
    this.dictionary = graph.dictionary;
    const heads = this.index([
      ...[...Object.keys(CONSTRUCTS), ...DETAILS, ...LISTING].map((name) => [name, owl(name)]),
      ...Object.keys(FACETS).map((name) => [name, xsd(name)]),
    ]);
    if (heads.length > 0) this.index(['first', 'rest'].map((name) => [name, rdf(name)]));
    for (const head of heads)
      for (let cell = head; this.has(cell, 'first') && !this.cells.has(cell);) {
        this.cells.add(cell);
        cell = this.part(cell, 'rest') ?? -1;
      }
  }

  /** The ids of the properties that it has read. */
  get properties(): Iterable<number> {
    return this.names.keys();
  }

  part(node: number, name: string): number | undefined {
    return this.parts.get(node)?.get(name);
  }

  usesOf(node: number): Use[] {
    return [...(this.parts.get(node) ?? [])].filter((use): use is [Construct, number] =>
      Object.hasOwn(CONSTRUCTS, use[0]),
    );
  }

  membersOf(list: number): number[] {
    const cells = new Set<number>();
    for (let cell = list; this.has(cell, 'first') && !cells.has(cell);) {
      cells.add(cell);
      cell = this.part(cell, 'rest') ?? -1;
    }
    return Array.from(cells, (cell) => this.part(cell, 'first')!);
  }

  /** As `show`, but a blank node that is an expression or a list is written out, in brackets. */
  showing(show: Abbreviate): Abbreviate {
    return (text) => {
      const node = isBlankText(text) ? this.dictionary.find(text) : -1;
      return this.isWrittenOut(node) ? this.term(node, show, 0) : show(text);
    };
  }

  /** Whether the text of its subject says all that a triple does. */
  isSpelledOut([subject, property, object]: readonly string[]): boolean {
    const node = isBlankText(subject) ? this.dictionary.find(subject) : -1;
    if (!this.isWrittenOut(node)) return false;
    const name = this.names.get(this.dictionary.find(property));
    return property === RDF_TYPE
      ? [owl('Restriction'), owl('Class')].includes(object)
      : name !== undefined && !LISTING.includes(name);
  }

  /** What one construct says of a node, which may have a name. */
  useText(node: number, [construct, object]: Use, show: Abbreviate, depth = 0): string {
    const term = (id: number | undefined): string =>
      id === undefined ? '…' : this.term(id, show, depth + 1);
    const word = CONSTRUCTS[construct];
    if (word === 'and' || word === 'or') return this.listed(object, term).join(` ${word} `);
    if (word === 'not') return `not ${term(object)}`;
    if (construct === 'oneOf') return `{${this.listed(object, term).join(', ')}}`;
    if (construct === 'withRestrictions') {
      const facet = (id: number): string =>
        Object.entries(FACETS)
          .filter(([name]) => this.has(id, name))
          .map(([name, sign]) => `${sign} ${term(this.part(id, name))}`)
          .join(', ');
      return `${term(this.part(node, 'onDatatype'))}[${this.listed(object, facet).join(', ')}]`;
    }
    const start = `${term(this.part(node, 'onProperty'))} ${word}`;
    if (word === 'Self') return start;
    if (!/ardinality$/.test(construct)) return `${start} ${term(object)}`;
    const filler = this.part(node, 'onClass') ?? this.part(node, 'onDataRange');
    return `${start} ${this.countOf(object) ?? term(object)}${filler === undefined ? '' : ` ${term(filler)}`}`;
  }

  /** The number that a cardinality's literal stands for. */
  countOf(id: number): number | undefined {
    const text = this.dictionary.text(id);
    if (!isLiteralText(text) || !/(?:[iI]nteger|int|long|short|byte|decimal)>$/i.test(text))
      return undefined;
    const { lexical } = literalOf(text);
    return /^\+?\d+$/.test(lexical) ? Number(lexical) : undefined;
  }

  private has(node: number, name: string): boolean {
    return this.part(node, name) !== undefined;
  }

  private isWrittenOut(node: number): boolean {
    return (
      this.parts.has(node) &&
      this.dictionary.isBlank(node) &&
      !this.ambiguous.has(node) &&
      (this.cells.has(node) || this.has(node, 'inverseOf') || this.usesOf(node).length > 0)
    );
  }

  private listed(list: number, text: (member: number) => string): string[] {
    const members = this.membersOf(list);
    const shown = members.slice(0, MEMBERS_SHOWN).map(text);
    return members.length > MEMBERS_SHOWN ? [...shown, '…'] : shown;
  }

  private term(node: number, show: Abbreviate, depth: number): string {
    if (!this.isWrittenOut(node)) return show(this.dictionary.text(node));
    if (depth > DEEPEST) return '(…)';
    const inner = (id: number): string => this.term(id, show, depth + 1);
    if (this.cells.has(node)) return `(${this.listed(node, inner).join(' ')})`;
    const uses = this.usesOf(node);
    const texts = uses.map((use) => this.useText(node, use, show, depth));
    if (texts.length === 0) return `(inverse ${inner(this.part(node, 'inverseOf')!)})`;
    return texts.length === 1 && uses[0][0] === 'oneOf' ? texts[0] : `(${texts.join('; ')})`;
  }

  /** Takes pairs of a local name and a term's text. Gives the lists that those properties lead to. */
  private index(properties: readonly (readonly string[])[]): number[] {
    const { rows, size } = this.graph.triples;
    const wanted = new Uint8Array(this.dictionary.size);
    for (const [name, text] of properties) {
      const id = this.dictionary.find(text);
      if (id < 0) continue;
      wanted[id] = 1;
      this.names.set(id, name);
    }
    const heads: number[] = [];
    for (let at = 0; at < 3 * size; at += 3) {
      if (wanted[rows[at + 1]] === 0) continue;
      const [subject, name, object] = [rows[at], this.names.get(rows[at + 1])!, rows[at + 2]];
      if (LISTING.includes(name) || LISTING_CONSTRUCTS.includes(name)) heads.push(object);
      if ((this.part(subject, name) ?? object) !== object) this.ambiguous.add(subject);
      else this.parts.set(subject, (this.parts.get(subject) ?? new Map()).set(name, object));
    }
    return heads;
  }
}
