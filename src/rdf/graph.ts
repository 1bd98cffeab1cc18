import { Dictionary } from '../engine/storage/dictionary.js';
import { TableBuilder } from '../engine/storage/table.js';

/** A run of a graph's triples that came from one place. */
export interface Origin {
  readonly name: string;
  /** The first of its rows. They end where the next origin starts. */
  readonly start: number;
}

/**
 * Generalized triples as read: in order, in the user's spellings, duplicates included.
 * Blank nodes are renamed apart, so they already serve as skolem constants.
 */
export class Graph {
  readonly triples = new TableBuilder(3);
  readonly origins: Origin[] = [];
  /** From prefix to IRI, as the files declare them. */
  readonly prefixes = new Map<string, string>();

  constructor(readonly dictionary: Dictionary = new Dictionary()) {}

  /** Whether all the triples come from one place, so that a repeated one tells nothing. */
  get isOneRun(): boolean {
    return this.origins.length === 1;
  }

  /** Starts the triples of another file, and gives the prefix for its blank node labels. */
  open(name: string): string {
    return `f${this.origins.push({ name, start: this.triples.size }) - 1}_`;
  }

  /** Takes canonical N-Triples texts. */
  add(subject: string, property: string, object: string): void {
    const { dictionary } = this;
    this.triples.push([
      dictionary.intern(subject),
      dictionary.intern(property),
      dictionary.intern(object),
    ]);
  }
}
