import type { Budget } from '../engine/budget.js';
import { Dictionary } from '../engine/storage/dictionary.js';
import { TableBuilder, type Table } from '../engine/storage/table.js';

/** In place of the id of a graph's name. */
export const DEFAULT_GRAPH = -1;

/** A run of a graph's triples that came from one place. */
export interface Origin {
  readonly name: string;
  /** The first of its rows. They end where the next origin starts. */
  readonly start: number;
  /** Its number among the documents of a model, which its blank nodes bear. */
  readonly serial: number;
  /** The name, unless that is only a word for messages, such as "standard input". */
  readonly file?: string;
  /** Reads the same document into another graph, where that can be done. */
  readonly readAgain?: (graph: Graph, options: Rereading) => Promise<void>;
}

/** What a second reading is for. */
export interface Rereading {
  readonly budget: Budget;
  /** Called after each few triples. `lineOf` takes the place of a triple among those few. */
  readonly onTriples: (lineOf: (nth: number) => number) => void;
}

/** A graph as reasoning reads it. `Graph` says what its parts are. */
export interface InputGraph {
  readonly dictionary: Dictionary;
  readonly triples: Table;
  readonly origins: readonly Origin[];
  readonly runs: Table;
  readonly setAside: Table;
  readonly picked?: ReadonlySet<number>;
  readonly prefixes: ReadonlyMap<string, string>;
  readonly hasNamedGraphs: boolean;
  read<T>(work: (mayDropRepeats: boolean) => Promise<T>): Promise<T>;
  reclaim(): Promise<void>;
}

/**
 * Generalized triples as read: in order, in the user's spellings, and perhaps with repeats.
 * Blank nodes are renamed apart, so they already serve as skolem constants.
 */
export class Graph implements InputGraph {
  readonly triples = new TableBuilder(3);
  readonly origins: Origin[] = [];
  /** Where the triples change graphs: a row, and the id of the name of the graph from there on. Data without named graphs has none. */
  readonly runs = new TableBuilder(2);
  /** The quads of named graphs that only queries read. */
  readonly setAside = new TableBuilder(4);
  /** The graphs that the rules see, unless they see all. */
  picked?: ReadonlySet<number>;
  private firstReading?: Promise<unknown>;
  private current: string | undefined;
  /** From prefix to IRI, as the files declare them. */
  readonly prefixes = new Map<string, string>();

  /** Graphs that share their count of `documents` keep their blank nodes apart. */
  constructor(
    readonly dictionary: Dictionary = new Dictionary(),
    private readonly documents = { count: 0 },
  ) {}

  get hasNamedGraphs(): boolean {
    return this.runs.size + this.setAside.size > 0;
  }

  /**
   * Runs the first long reading of the triples alone, and every later one after it. Only the first
   * may drop repeats, and only where all triples come from one place, so that a repeat tells nothing.
   */
  async read<T>(work: (mayDropRepeats: boolean) => Promise<T>): Promise<T> {
    if (this.firstReading !== undefined) return this.firstReading.then(() => work(false));
    const result = work(this.origins.length === 1 && this.runs.size === 0);
    this.firstReading = result.catch(() => undefined);
    return result;
  }

  /** Takes a private copy of the triples, so that a model that borrowed them may change its own. */
  reclaim(): Promise<void> {
    return this.read(async () => {
      this.triples.rows = this.triples.rows.slice(0, 3 * this.triples.size);
    });
  }

  /** Starts the triples of another file, and gives the prefix for its blank node labels. */
  open(name: string): string {
    this.origins.push({ name, start: this.triples.size, serial: this.documents.count });
    return `f${this.documents.count++}_`;
  }

  /** Says more of the file that was opened last. */
  describeOrigin(details: Pick<Origin, 'file' | 'readAgain'>): void {
    this.origins.push({ ...this.origins.pop()!, ...details });
  }

  /** The next triples lie in the graph of this name, or in the default graph. */
  enter(name: string | undefined): void {
    if (name === this.current) return;
    this.current = name;
    this.runs.push([
      this.triples.size,
      name === undefined ? DEFAULT_GRAPH : this.dictionary.intern(name),
    ]);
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
