// The rows of RDF Patch that add and delete quads. Unlike a document, a patch keeps its blank nodes'
// labels, and takes any term in any place, as the input does.
import type { Dictionary } from '../engine/storage/dictionary.js';
import { Relation } from '../engine/storage/relation.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';
import {
  checkTripleDepth,
  iriOf,
  iriText,
  literalOf,
  literalText,
  tripleText,
} from '../logic/term-text.js';
import { DEFAULT_GRAPH, type Graph } from './graph.js';
import { keepQuads } from './named-graphs.js';

/** Each row is a line, with its end. The fourth column of a quad is its graph. */
export function* patchRows(removed: Table, added: Table, dictionary: Dictionary): Iterable<string> {
  for (const [code, { rows, size }] of [
    ['D', removed],
    ['A', added],
  ] as const)
    for (let at = 0; at < 4 * size; at += 4) {
      const ids = [...rows.subarray(at, rows[at + 3] === DEFAULT_GRAPH ? at + 3 : at + 4)];
      yield `${code} ${ids.map((id) => dictionary.text(id)).join(' ')} .\n`;
    }
}

const SPACE = /[ \t\r]*/y;
const IRI = /<[^<>" ]*>/y;
const BLANK = /_:[^ \t\r\n]+/y;
const SUFFIX = /@[\w-]+|\^\^<[^<>" ]*>/y;
const OPEN = /<<\(/y;
const CLOSE = /\)>>/y;
const END = /\.\s*(?:#.*)?$/sy;

/** Reads the terms of one row, in N-Triples syntax. */
class RowReader {
  constructor(
    private readonly line: string,
    private at: number,
  ) {}

  quad(): string[] {
    const terms = [this.term(), this.term(), this.term()];
    if (this.take(END)) return terms;
    terms.push(this.term());
    return this.take(END) ? terms : this.refuse();
  }

  private term(depth = 0): string {
    if (this.take(OPEN)) {
      checkTripleDepth(++depth);
      const text = tripleText(this.term(depth), this.term(depth), this.term(depth));
      return this.take(CLOSE) ? text : this.refuse();
    }
    const iri = this.take(IRI);
    if (iri !== undefined) return iri.includes('\\') ? iriText(iriOf(iri)) : iri;
    return this.take(BLANK) ?? this.literal();
  }

  private literal(): string {
    const { line, at: start } = this;
    if (line[start] !== '"') this.refuse();
    for (this.at++; line[this.at] !== '"'; this.at += line[this.at] === '\\' ? 2 : 1)
      if (this.at >= line.length) this.refuse();
    const quoted = line.slice(start, ++this.at);
    const { lexical, datatype, language, direction } = literalOf(
      quoted + (this.take(SUFFIX) ?? ''),
    );
    return literalText(lexical, datatype, language, direction);
  }

  private take(token: RegExp): string | undefined {
    SPACE.lastIndex = this.at;
    SPACE.test(this.line);
    token.lastIndex = this.at = SPACE.lastIndex;
    const found = token.exec(this.line)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  private refuse(): never {
    throw inputError('the row does not hold three or four terms and a dot');
  }
}

/** Gathers the net effect of many transactions, and then changes a graph once. */
export class Patch {
  private readonly quads = new Relation('', 4);
  /** By row of `quads`: whether it was last added. */
  private readonly holds: boolean[] = [];
  /** Quads, each followed by 1 if it is added. */
  private readonly uncommitted = new TableBuilder(5);

  constructor(private readonly graph: Graph) {}

  /** Takes a line that starts with `A` or `D`. */
  read(line: string): void {
    const ids = new RowReader(line, 1).quad().map((text) => this.graph.dictionary.intern(text));
    const [subject, property, object, name = DEFAULT_GRAPH] = ids;
    this.uncommitted.push([subject, property, object, name, Number(line[0] === 'A')]);
  }

  commit(): void {
    const { rows, size } = this.uncommitted;
    for (let at = 0; at < 5 * size; at += 5) {
      this.quads.add(rows, at);
      this.holds[this.quads.find(rows, at)] = rows[at + 4] === 1;
    }
    this.abort();
  }

  abort(): void {
    this.uncommitted.size = 0;
  }

  /** Call it once, before the graph is read. The added triples have the origin `name`. */
  apply(name: string): void {
    const { graph, quads, holds } = this;
    if (quads.size === 0) return;
    const given = graph.triples.size;
    graph.open(name);
    graph.describeOrigin({ file: name });
    for (let row = 0; row < quads.size; row++) {
      if (!holds[row]) continue;
      const id = quads.rows[4 * row + 3];
      graph.enter(id === DEFAULT_GRAPH ? undefined : graph.dictionary.text(id));
      graph.triples.push(quads.rows, 4 * row);
    }
    keepQuads(graph, (quad, row) => row >= given || !quads.has(quad));
  }
}
