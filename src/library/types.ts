// The public types. They name nothing internal, so that what is behind them can change.
import type * as RDF from '@rdfjs/types';
import type { Datatype } from '../datatypes/datatype.js';
import type { Contrast, ExplanationData } from '../explain/explanation.js';
import type { Diagnostic } from '../logic/errors.js';
import type { ProofStep, Verification } from '../verify/proof.js';

export type { Contrast, Failure } from '../explain/explanation.js';
export type { ProofStep, Statement, Verification } from '../verify/proof.js';

/** An RDF document. */
export interface Document {
  /** Its text, or its bytes, which may be gzipped. */
  readonly text: string | Uint8Array | AsyncIterable<Uint8Array | string>;
  /** A format's name, extension or media type. Left out, the name and the content decide. */
  readonly format?: string;
  readonly base?: string;
  /** For messages. */
  readonly name?: string;
}

/** A table's text. Without a name, it is read as a `.csv` file is. */
export type TableDocument = Pick<Document, 'text' | 'name'>;

/** A string is the text of a document, never a path. */
export type Input =
  | string
  | Document
  | Uint8Array
  | AsyncIterable<Uint8Array | string>
  | Iterable<RDF.BaseQuad>
  | AsyncIterable<RDF.BaseQuad>
  | RDF.Stream<RDF.BaseQuad>
  | RDF.Source<RDF.BaseQuad>;

/** Several inputs are merged. A document's blank nodes are its own; those of quads keep their labels. */
export type Data = Input | readonly Input[];

/** The text of a `.dl` file. */
export interface RuleFile {
  readonly text: string;
  readonly name?: string;
}

/** A string, a number or a boolean stands for its literal. */
export type Cell = RDF.Term | string | number | bigint | boolean;

export interface Progress {
  readonly phase: 'loading' | 'evaluating' | 'matching' | 'writing';
  /** Triples read or written, or facts held, so far. */
  readonly facts: number;
}

/** Each holds for one call. */
export interface CallOptions {
  /** Aborting rejects the call with the signal's reason. The model stays usable. */
  readonly signal?: AbortSignal;
  /** In seconds. */
  readonly timeout?: number;
  readonly maxFacts?: number;
  /** The most threads to use, where the runtime has shared memory. The default is the cores. */
  readonly threads?: number;
  readonly onProgress?: (progress: Progress) => void;
}

export interface InputOptions extends CallOptions {
  /** More rules and facts, on top of the regime. */
  readonly rules?: string | RuleFile | readonly (string | RuleFile)[];
  /** By predicate: its rows, or a table with tabs, commas or semicolons. */
  readonly facts?: Readonly<
    Record<string, Iterable<readonly Cell[]> | string | Uint8Array | TableDocument>
  >;
  /** Whether the first row of each table is a header. Left out, the table decides. */
  readonly header?: boolean;
  /** Finds what `@import` names. Where it gives nothing, the built-in axioms are tried. */
  readonly resolveImport?: (specifier: string, importer: string) => Required<RuleFile> | undefined;
  /** The recognized datatypes, as IRIs or prefixed names. Left out, every supported and custom one. */
  readonly datatypes?: readonly string[];
  readonly customDatatypes?: readonly Datatype[];
  /** For rules and queries, beside the data's own. */
  readonly prefixes?: Readonly<Record<string, string>>;
  /** The graphs that the rules see, each an IRI, a prefixed name or `default`. Left out, all are merged. */
  readonly graph?: string | readonly string[];
  /** From the URL of a JSON-LD context to its JSON text. */
  readonly contexts?: Readonly<Record<string, string>>;
  /** Takes warnings and notes, those of later calls too. */
  readonly onWarning?: (diagnostic: Diagnostic) => void;
}

export interface LoadOptions extends InputOptions {
  /** A built-in regime's name, or an axiom set of one's own. The default is `rdfs`. */
  readonly regime?: string | RuleFile;
}

/** A fact of the input: a `triple`, or else a `predicate` and its `terms`. */
export interface Cause {
  readonly triple?: RDF.BaseQuad;
  readonly predicate?: string;
  readonly terms?: readonly RDF.Term[];
  /** Each is null where the source has none, or cannot be read again. */
  readonly file: string | null;
  readonly line: number | null;
}

/** A named class that can have no member. */
export interface UnsatisfiableClass {
  readonly class: RDF.NamedNode;
  readonly causes: readonly Cause[];
  /** False where the causes are too many to try whether fewer will do. */
  readonly minimal?: false;
}

/** An axiom that the regime applies in part, or not at all. */
export interface IgnoredAxiom {
  /** Its main triple. */
  readonly triple: RDF.BaseQuad;
  /** What puts it beyond the rules, such as `owl:unionOf`. */
  readonly construct: RDF.NamedNode;
  readonly description: string;
  readonly file: string | null;
}

/** A constraint that the data breaks. */
export interface Clash {
  /** Facts of the input that give it, of which none can be dropped. Left out only where a limit ended the search. */
  readonly causes?: readonly Cause[];
  /** False where the causes are too many to try whether fewer will do. */
  readonly minimal?: false;
  /** What else there is to know, such as an option that bears on it. */
  readonly hint?: string;
  /** The rule's label, or else its file and line. */
  readonly rule: string;
  readonly triples: readonly RDF.BaseQuad[];
  /** The rest of the rule's body, as text. */
  readonly conditions: readonly string[];
}

export interface Status {
  /** Null where it is not known. */
  readonly consistent: boolean | null;
  readonly clash?: Clash;
  /** Why the data is inconsistent, where no one clash shows it. */
  readonly reason?: string;
  /** Under a regime with a `@profile`: the axioms that lie outside it. */
  readonly ignored?: readonly IgnoredAxiom[];
}

export interface ExplainOptions extends CallOptions {
  /** Gives the result an `explanation`. */
  readonly explain?: boolean;
}

export interface CheckOptions extends ExplainOptions {
  /** Gives the result all its `clashes`. */
  readonly all?: boolean;
  /** Gives the result the `unsatisfiable` classes. */
  readonly classes?: boolean;
}

/** A proof, or the reason that there is none. As in JSON, its terms are N-Triples texts. */
export interface Explanation extends ExplanationData {
  /** A step of the proof in the data's prefixes: what it concludes, on what ground, and its rule as written. */
  describe(step: ProofStep): { conclusion: string; ground: string; rule?: string };
  /** As `--explain` prints it. */
  text(): string;
  /** For Graphviz. */
  dot(): string;
}

export interface VerifyOptions extends CallOptions {
  /** Left out, the rules' `?-` line, or else the goal that the proof states. */
  readonly goal?: Data;
}

export interface Consistency extends Status {
  readonly verdict: 'consistent' | 'inconsistent' | 'unknown';
  /** With `all`. Those with the fewest causes come first. */
  readonly clashes?: readonly Clash[];
  /** With `classes`. */
  readonly unsatisfiable?: readonly UnsatisfiableClass[];
  /** Why those lists may lack something, or are missing. */
  readonly incomplete?: string;
  /** Why the verdict is `unknown`, or what else than rules it rests on. */
  readonly reason?: string;
  readonly explanation?: Explanation;
}

export interface Entailment extends Status {
  readonly verdict: 'entailed' | 'not-entailed' | 'unknown';
  /** Why the verdict is `unknown`, or what else than rules it rests on. */
  readonly reason?: string;
  readonly explanation?: Explanation;
  /** From the goal's blank nodes (`_:b`) or variables (`?x`) to terms. Null where no single assignment shows the entailment. */
  readonly witness: ReadonlyMap<string, RDF.Term> | null;
  /** For `not-entailed` by cases or in a finite domain: each term, and what it stands for in a model without the goal. */
  readonly countermodel?: readonly (readonly [RDF.Term, RDF.Term])[];
}

export interface EntailsOptions extends ExplainOptions {
  /** Answers from what the rules derive, where inconsistent data would entail every goal. */
  readonly despiteClashes?: boolean;
  /** A finite domain for the data. Only simple entailment has them. */
  readonly domain?: Iterable<RDF.Term>;
  /** The default is the data's. */
  readonly goalDomain?: Iterable<RDF.Term>;
}

export interface RelationOptions extends CallOptions {
  /** Lists what the rules derive from inconsistent data, which otherwise gives no rows. */
  readonly despiteClashes?: boolean;
}

export interface ClosureOptions extends RelationOptions {
  /** Leaves out the input. */
  readonly inferred?: boolean;
  /** Leaves out axiomatic triples, `rdfs:Resource` typing, and reflexive `subClassOf`, `subPropertyOf` and `sameAs`. */
  readonly trim?: boolean;
  /** Adds the triples that RDF syntax forbids. */
  readonly generalized?: boolean;
}

/** Rows become RDF/JS terms only as they are read, and can be read again. */
export interface Rows<Row> extends Iterable<Row>, Status {
  readonly size: number;
  /** Why rows may be missing. */
  readonly incomplete?: string;
}

export interface Closure extends Rows<RDF.Quad> {
  /** The triples as a document, in pieces. The default format is N-Triples. */
  serialize(format?: string): AsyncIterable<string>;
}

export interface QueryOptions extends RelationOptions {
  /** Drops the answers that hold a blank node. */
  readonly ground?: boolean;
  /** For relative IRIs in the query. */
  readonly base?: string;
}

/** They stream, and can be read once. Inconsistent data gives none, unless `despiteClashes` is set. */
export interface Answers<Answer> extends AsyncIterable<Answer>, Status {
  /** Why answers may be missing. It is final once they have been read. */
  readonly incomplete?: string;
}

/** Each answer maps variables' names, without the `?`, to terms. */
export interface Bindings extends Answers<ReadonlyMap<string, RDF.Term>> {
  readonly form: 'bindings';
  readonly variables: readonly string[];
}

/** That of SELECT, of CONSTRUCT or DESCRIBE, or of ASK. */
export type SparqlResult =
  | Bindings
  | (Answers<RDF.Quad> & { readonly form: 'triples' })
  | (Status & { readonly form: 'boolean'; readonly value: boolean });

export interface ExportOptions extends CallOptions {
  readonly goal?: Data;
  /** Lets the target write several files. */
  readonly folder?: boolean;
  /** First-order axioms in TPTP, for the target `tptp`. */
  readonly axioms?: string;
}

export interface ExportedFile {
  readonly name: string;
  /** Can be read once. */
  readonly chunks: AsyncIterable<string>;
}

/** A change of the input. Removal comes first, and goes by the exact spelling and graph. */
export interface Update {
  readonly add?: Data;
  /** A blank node is removed only through the RDF/JS term that the model knows. */
  readonly remove?: Data;
  readonly addFacts?: InputOptions['facts'];
  readonly removeFacts?: InputOptions['facts'];
}

/** How many triples and rows of the input came and went. */
export interface UpdateCounts {
  readonly added: number;
  readonly removed: number;
}

/** Data under a regime. It evaluates when asked, and keeps what it has derived. */
export interface Model extends RDF.Source {
  /** Without a goal, the rules' `?-` line is the goal. A limit gives the verdict `unknown`. */
  entails(goal?: Data, options?: EntailsOptions): Promise<Entailment>;
  check(options?: CheckOptions): Promise<Consistency>;
  /** Replays a proof with a checker that shares no code with the engine. It takes a list of steps, or parsed JSON that has one as its `proof`. */
  verify(proof: unknown, options?: VerifyOptions): Promise<Verification>;
  closure(options?: ClosureOptions): Promise<Closure>;
  /** The rows of a predicate of the rules. */
  relation(name: string, options?: RelationOptions): Promise<Rows<RDF.Term[]>>;
  /** The set of answers to a rule body. */
  where(body: string, options?: QueryOptions): Promise<Bindings>;
  /** Any SPARQL 1.1 query, but for SERVICE. */
  sparql(query: string, options?: QueryOptions): Promise<SparqlResult>;
  /** The legal triples that are entailed, as the default graph. Over inconsistent data the stream ends in an error. */
  match(
    subject?: RDF.Term | null,
    predicate?: RDF.Term | null,
    object?: RDF.Term | null,
    graph?: RDF.Term | null,
    options?: CallOptions,
  ): RDF.Stream & AsyncIterable<RDF.Quad>;
  /** For a query engine's planner: exact, unless the pattern has far more triples than the input. */
  countQuads(
    subject?: RDF.Term | null,
    predicate?: RDF.Term | null,
    object?: RDF.Term | null,
    graph?: RDF.Term | null,
    options?: CallOptions,
  ): Promise<number>;
  /** All or nothing. Earlier calls, and their answers that are still being read, do not see it. */
  update(update: Update, options?: CallOptions): Promise<UpdateCounts>;
  /** The program for another engine: one file, unless `folder` is set. */
  export(target: string, options?: ExportOptions): Promise<ExportedFile[]>;
}

export interface CompareOptions extends InputOptions, ExplainOptions {
  readonly regimes?: readonly (string | RuleFile)[];
  readonly goal?: Data;
  /** Trims each closure. */
  readonly trim?: boolean;
}

/** An entailment where there is a goal, and else a consistency. */
export type RegimeResult = (Entailment | Consistency) & {
  readonly regime: string;
  /** The size of the legal closure. Null after a limit: the regime then has no part in the differences. */
  readonly triples: number | null;
  /** Why the closure may lack triples, or is missing. */
  readonly incomplete?: string;
};

export interface Difference {
  readonly triple: RDF.Quad;
  /** Those that derive it. */
  readonly regimes: readonly string[];
}

export interface Comparison {
  readonly results: readonly RegimeResult[];
  readonly differences: Iterable<Difference> & { readonly size: number };
  /** With `explain`: for each difference between verdicts, and for a few between closures. */
  readonly contrasts?: readonly Contrast[];
}

export interface Regime {
  readonly name: string;
  readonly summary: string;
  /** The text of its `.dl` file. */
  readonly axioms: string;
}
