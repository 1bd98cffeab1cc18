// What the page asks of a worker, and what it gets back. All of it is plain data.
import type { Consistency, Diagnostic, Entailment, Regime, Verification } from '../src/index.js';

/** Each editor's name is also the file name in diagnostics and proofs. */
export const EDITORS = ['data', 'goal', 'rules'] as const;
export type EditorName = (typeof EDITORS)[number];

export interface Question extends Readonly<Record<EditorName, string>> {
  /** The size of a finite domain. */
  readonly domain?: number;
}

export const sameQuestion = (left: Question, right: Question): boolean =>
  left.domain === right.domain && EDITORS.every((name) => left[name] === right[name]);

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

export type Detail =
  Account | Listing | { readonly kind: 'refusal'; readonly diagnostics: readonly Diagnostic[] };

export interface Jobs {
  catalog: { request: null; reply: Catalog };
  verdicts: {
    request: { question: Question; regimes: readonly string[] };
    reply: { regime: string } & ({ outcome: Outcome } | { facts: number });
  };
  /** `view` is one of the page's own, or an export target. */
  detail: { request: { question: Question; regime: string; view: string }; reply: Detail };
}

export type Job = {
  [Name in keyof Jobs]: { name: Name; request: Jobs[Name]['request'] };
}[keyof Jobs];

/** A job sends any number of replies, and then ends. */
export type Message = { reply: Jobs[keyof Jobs]['reply'] } | { done: true } | { failure: string };
