import { checkTermLength } from './limits.js';
import type { Source } from './source.js';

const MOST_PREDICATES = 1 << 12;

/** Takes a reader's triples as canonical texts. A run of one subject costs one look-up. */
export class TripleSink {
  private subject = '';
  private readonly row = new Int32Array(3);
  private readonly predicates = new Map<string, number>();

  /** `line` gives the reader's place. */
  constructor(
    private readonly source: Source,
    private readonly line: () => number,
  ) {}

  add(subject: string, predicate: string, object: string, graphName?: string): void {
    this.source.enter(graphName);
    if (this.source.isSkipping) return;
    if (subject !== this.subject) {
      this.row[0] = this.intern(subject);
      this.subject = subject;
    }
    let predicateId = this.predicates.get(predicate);
    if (predicateId === undefined) {
      predicateId = this.intern(predicate);
      if (this.predicates.size < MOST_PREDICATES) this.predicates.set(predicate, predicateId);
    }
    const { row } = this;
    row[1] = predicateId;
    row[2] = this.intern(object);
    this.source.graph.triples.push(row);
    this.source.options.onTriples?.(this.line);
  }

  private intern(text: string): number {
    checkTermLength(text.length);
    return this.source.graph.dictionary.intern(text);
  }
}
