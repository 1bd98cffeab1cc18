// What the page asks of a worker, and what it gets back. All of it is plain data.
import type { Consistency, Diagnostic, Entailment, Regime, Verification } from '../src/index.js';

/** Each editor's name is also the file name in diagnostics and proofs. */
export const EDITORS = ['data', 'goal', 'rules'] as const;
export type EditorName = (typeof EDITORS)[number];

/** A dropped file that is in no editor. */
export interface Attachment {
  readonly name: string;
  readonly kind: 'data' | 'rules' | 'table';
  readonly text: string;
}

/** A table's file gives the rows of the predicate that its name spells: `Bus stops.csv` those of `Bus_stops`. */
export function predicateOf({ name }: Attachment): string {
  const word = name.replace(/\.\w+(\.gz)?$/i, '').replace(/[^\p{L}\p{M}\p{N}_]+/gu, '_');
  return /^\p{L}/u.test(word) ? word : `table_${word}`;
}

export interface Question extends Readonly<Record<EditorName, string>> {
  /** The size of a finite domain. */
  readonly domain?: number;
  readonly files?: readonly Attachment[];
}

function sameFiles(left: Question['files'] = [], right: Question['files'] = []): boolean {
  return (
    left.length === right.length &&
    left.every(({ name, text }, nth) => name === right[nth].name && text === right[nth].text)
  );
}

export const sameQuestion = (left: Question, right: Question): boolean =>
  left.domain === right.domain &&
  EDITORS.every((name) => left[name] === right[name]) &&
  sameFiles(left.files, right.files);

/** A question, and what to show of it. */
export interface Inquiry extends Question {
  readonly regime: string;
  /** One of the page's own tabs, or an export target. */
  readonly view: string;
  /** A rule body, or SPARQL. */
  readonly query?: string;
  /** The predicate whose table is shown. `TRIPLES` stands for the inferred triples. */
  readonly relation?: string;
}

export const TRIPLES = '';

export interface Catalog {
  readonly regimes: readonly Regime[];
  readonly targets: readonly { readonly name: string; readonly summary: string }[];
}

export interface Outcome {
  /** Left out where the input is refused. */
  readonly verdict?: Entailment['verdict'] | Consistency['verdict'];
  readonly consistent?: boolean | null;
  readonly diagnostics: readonly Diagnostic[];
}

export interface Step {
  readonly conclusion: string;
  readonly ground: string;
  readonly rule?: string;
  /** Places in the list of steps. */
  readonly premises: readonly number[];
}

export interface Section {
  readonly title: string;
  readonly lines: readonly string[];
}

export interface Account {
  readonly kind: 'account';
  readonly verdict: NonNullable<Outcome['verdict']>;
  readonly consistent: boolean | null;
  readonly sections: readonly Section[];
  readonly proof?: {
    readonly steps: readonly Step[];
    readonly root: number;
    readonly verification?: Verification;
  };
}

export interface Listing {
  readonly kind: 'listing';
  readonly caption: string;
  readonly file: string;
  readonly text: string;
}

export interface TableRow {
  /** In the user's prefixes. */
  readonly cells: readonly string[];
  /** As N-Triples, to ask for the row's proof. Left out where it has none, as in SPARQL's results. */
  readonly terms?: readonly string[];
}

export interface Table {
  readonly kind: 'table';
  readonly caption: string;
  readonly columns: readonly string[];
  /** The first ones. The CSV file has all. */
  readonly rows: readonly TableRow[];
  readonly csv?: File;
  readonly diagnostics: readonly Diagnostic[];
  /** The predicates to choose from, and the one that this is. */
  readonly relations?: { readonly names: readonly string[]; readonly chosen: string };
}

/** A clash, or a class that can have no member. */
export interface Fault extends Section {
  readonly causes: readonly (Pick<Diagnostic, 'file' | 'line'> & { readonly text: string })[];
  readonly hint?: string;
}

export interface Faults {
  readonly kind: 'faults';
  readonly summary: string;
  readonly remarks: readonly string[];
  readonly faults: readonly Fault[];
}

export interface Refusal {
  readonly kind: 'refusal';
  readonly diagnostics: readonly Diagnostic[];
}

export type Detail = Account | Listing | Table | Faults | Refusal;

export interface Jobs {
  catalog: { request: null; reply: Catalog };
  read: {
    request: readonly File[];
    reply: { readonly kind: 'texts'; readonly texts: readonly string[] } | Refusal;
  };
  verdicts: {
    request: { question: Question; regimes: readonly string[] };
    reply: { regime: string } & ({ outcome: Outcome } | { facts: number });
  };
  detail: { request: Inquiry; reply: Detail };
  /** Of a row in the table that the inquiry shows. */
  proof: { request: { inquiry: Inquiry; terms: readonly string[] }; reply: Account | Refusal };
}

export type Job = {
  [Name in keyof Jobs]: { name: Name; request: Jobs[Name]['request'] };
}[keyof Jobs];

/** A job sends any number of replies, and then ends. */
export type Message = { reply: Jobs[keyof Jobs]['reply'] } | { done: true } | { failure: string };
