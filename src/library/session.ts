import { nearMisses } from '../diagnose/near-misses.js';
import type { Budget } from '../engine/budget.js';
import type { Table } from '../engine/storage/table.js';
import type { Inquiry } from '../explain/explain.js';
import type { Oracle } from '../explain/failure.js';
import type { Style } from '../explain/text/wording.js';
import { exportTheory, type ExportedFile, type ExportOptions } from '../export/export.js';
import { atomsIn, type Atom } from '../logic/atom.js';
import { inputError } from '../logic/errors.js';
import { abbreviator } from '../logic/prefixes.js';
import { answerVariables, type Goal } from '../logic/program.js';
import { declaredColumns } from '../logic/table-declaration.js';
import { parseBody } from '../parser/body.js';
import { Graph } from '../rdf/graph.js';
import { graphNameOf, quadsOfClosure } from '../rdf/named-graphs.js';
import type { Domains } from '../reasoner/question.js';
import { writeTriples } from '../rdf/write.js';
import { Reasoner } from '../reasoner/reasoner.js';
import { lenientOf } from '../reasoner/clashing/lenient.js';
import { LateFactError } from '../reasoner/negation.js';
import type {
  ClosureOptions,
  Consistency,
  Entailment,
  Evidence,
  Listing,
} from '../reasoner/results.js';
import type { Snapshot } from '../reasoner/snapshot.js';
import { prepareSparql, runSparql, runWhere, type QueryResult } from '../sparql/query.js';
import type { Batches } from '../sparql/solutions.js';
import { writeTable } from '../tables/write.js';
import { Editor } from '../update/editor.js';
import { Timeline } from '../update/timeline.js';
import type { Inputs } from './input/inputs.js';
import { decisionOf, textStatus, type Decision, type TextStatus } from './results.js';
import { textRows } from './rows.js';
import { aritiesOf } from './input/tables.js';
import { styleOf } from './diagnosis/style.js';
import type {
  CheckOptions,
  EntailsOptions,
  ExplainOptions,
  Explanation,
  QueryOptions,
  Verification,
} from './types.js';
import { keepJudgement, unappliedIn } from './diagnosis/unapplied.js';

export interface TextListing {
  readonly size: number;
  readonly status: TextStatus;
  readonly explanation?: Explanation;
  rows(): Iterable<string[]>;
  /** Triples in this format, by default N-Triples. A predicate's rows as `csv`, or else TSV. */
  write(format?: string, budget?: Budget): AsyncIterable<Uint8Array>;
}

/** What a session finds out beyond the reasoner: a clash's causes, and the axioms left unapplied. */
type Findings = Pick<TextStatus, 'clash' | 'ignored'>;

export type TextAnswers = QueryResult & { readonly findings: Findings };

/** A question's own goal. Left out, the session's serves. */
interface WithGoal {
  readonly goal?: Goal;
}

/** A query's text, and its name for messages. */
interface NamedText {
  readonly name: string;
  readonly text: string;
}

/**
 * Data under one regime, and each question that can be put to it. Terms are N-Triples texts. The
 * public model adds RDF/JS terms to it, and the command line adds files and a terminal.
 */
export class Session {
  readonly reasoner: Reasoner;
  /** The goal among the inputs, or else the rules' `?-` line. */
  readonly goal?: Goal;

  /** Orders the calls of a session that is updated. Its questions must then go through this. */
  readonly timeline: Timeline;
  readonly editor: Editor;
  /** Without the problem, which an update replaces. */
  inputs: Inputs;

  constructor(inputs: Inputs) {
    const [problem] = inputs.problems;
    this.inputs = { ...inputs, problems: [] };
    this.reasoner = new Reasoner(problem, inputs.report);
    this.goal = inputs.goal ?? problem.program.goal;
    this.timeline = new Timeline(this.reasoner);
    this.editor = new Editor(this.reasoner, keepJudgement);
  }

  /** Lets later calls use these prefixes too. One that is known keeps its meaning. */
  learnPrefixes(declared: ReadonlyMap<string, string>): void {
    const known = this.inputs.prefixes;
    const added = [...declared].filter(([name]) => !known.has(name));
    if (added.length === 0) return;
    const prefixes = new Map([...known, ...added]);
    this.inputs = { ...this.inputs, prefixes, show: abbreviator(prefixes) };
  }

  /** How proofs and clashes show terms. */
  get style(): Style {
    return styleOf(this.reasoner.problem.graph, this.inputs);
  }

  async entails(
    options: WithGoal & Domains & Omit<EntailsOptions, keyof Domains>,
    budget: Budget,
  ): Promise<Decision> {
    const { reasoner } = this;
    const { goal = this.goal } = options;
    if (goal === undefined)
      throw inputError('there is no goal', { hint: 'Pass one, or give the rules a ?- line.' });
    const asking = (asked: Reasoner): Inquiry & { oracle: Oracle } => ({
      reasoner: asked,
      goal,
      oracle: (part) => asked.entails(part, budget, options),
    });
    let question = asking(reasoner);
    const strict = await this.refusing(question.oracle(goal), budget);
    let decision: Decision;
    if (strict.consistent === false && options.despiteClashes) {
      question = asking(lenientOf(reasoner, atomsIn(goal)));
      const lenient = await this.decision(question, await question.oracle(goal), options, budget);
      decision = { ...textStatus(strict), ...lenient, consistent: false };
    } else decision = await this.decision(question, strict, options, budget);
    return { ...decision, ...(await this.findings(strict, budget, goal)) };
  }

  async check(options: CheckOptions, budget: Budget): Promise<Decision> {
    const { reasoner, inputs } = this;
    const result = await this.refusing(reasoner.check(budget), budget);
    const decision = await this.decision({ reasoner }, result, options, budget);
    const lists =
      options.all || options.classes
        ? await (
            await import('./diagnosis/diagnosis.js')
          ).survey(reasoner, result, options, inputs, budget)
        : {};
    // A proof goes with the clash that is found first.
    const clash = options.explain ? undefined : lists.clashes?.[0];
    const findings = await this.findings(clash ? {} : result, budget);
    return { ...decision, ...(clash && { clash }), ...findings, ...lists };
  }

  async verify(
    proof: unknown,
    { goal = this.goal }: WithGoal,
    budget: Budget,
  ): Promise<Verification> {
    return (await import('./verify.js')).verifyProof(this.reasoner.problem, proof, goal, budget);
  }

  /** With `intoGraph`, the rows that are written are quads, and the derived ones lie in that graph. */
  async closure(
    options: ClosureOptions & { readonly intoGraph?: string; readonly explain?: boolean },
    budget: Budget,
  ): Promise<TextListing> {
    if (options.explain && options.surrogates)
      throw inputError('a closure with surrogates has no proof, since no rule makes them');
    const listing = await this.refusing(this.reasoner.closure(options, budget), budget);
    const { table } = listing;
    const { graph, program } = this.reasoner.problem;
    const { dictionary } = graph;
    const { prefixes } = this.inputs;
    const { intoGraph } = options;
    const written = (): Table =>
      intoGraph === undefined
        ? table
        : quadsOfClosure(table, graph, dictionary.intern(graphNameOf(intoGraph, prefixes)));
    return {
      size: table.size,
      status: { ...textStatus(listing), ...(await this.findings(listing, budget)) },
      explanation: options.explain
        ? await this.explainListing(listing, options, budget)
        : undefined,
      rows: () => textRows(table, dictionary),
      write: (format, budget) =>
        options.relation === undefined
          ? writeTriples(written(), dictionary, { format, prefixes, budget })
          : writeTable(table, dictionary, {
              format,
              columns: declaredColumns(program, options.relation),
              budget,
            }),
    };
  }

  /** Parses a rule body, which may use the session's prefixes and predicates. */
  body({ text, name }: NamedText, base?: string): Goal {
    const { program, tables } = this.reasoner.problem;
    const { prefixes, report } = this.inputs;
    const body = parseBody(text, name, prefixes, {
      program,
      tables: aritiesOf(tables),
      report,
      base,
    });
    this.warnOfNearMisses(atomsIn(body), name);
    return body;
  }

  /** The answers to a rule body: one to be parsed, or a goal. */
  async where(body: NamedText | Goal, options: QueryOptions, budget: Budget): Promise<TextAnswers> {
    const goal = 'text' in body ? this.body(body, options.base) : body;
    return this.answers(
      (reasoner) => runWhere(reasoner, goal, options, budget),
      { ...options, asked: atomsIn(goal) },
      budget,
      goal,
    );
  }

  async sparql(
    source: NamedText,
    options: QueryOptions,
    budget: Budget,
    snapshot?: Snapshot,
  ): Promise<TextAnswers> {
    const { prefixes, report } = this.inputs;
    const query = await prepareSparql({ ...source, base: options.base, prefixes }, report);
    this.warnOfNearMisses(query.triples, source.name);
    const run = (reasoner: Reasoner): Promise<QueryResult> => {
      const own = reasoner === this.reasoner ? snapshot : undefined;
      return runSparql(reasoner, query, { ...options, report, snapshot: own }, budget);
    };
    const asked = query.form === 'describe' ? undefined : query.triples;
    // With FROM, the premises are other than the session's, and so are their clashes.
    return this.answers(run, { ...options, asked, isOwnData: query.dataset !== undefined }, budget);
  }

  /** A query's triples as an RDF document. A format may group them, so all are held first. */
  async *writeTriples(
    batches: Batches,
    format: string | undefined,
    budget: Budget,
  ): AsyncIterable<Uint8Array> {
    const graph = new Graph();
    for await (const batch of batches) {
      for (const [subject, property, object] of batch) graph.add(subject!, property!, object!);
      budget.checkFacts(graph.triples.size);
    }
    yield* writeTriples(graph.triples, graph.dictionary, {
      format,
      prefixes: this.inputs.prefixes,
      budget,
    });
  }

  async export(
    target: string,
    { goal, where, ...options }: WithGoal & ExportOptions & { readonly where?: NamedText },
    budget: Budget,
  ): Promise<ExportedFile[]> {
    if (goal && where) throw inputError('an export takes a goal or a query, not both');
    const body = where && this.body(where);
    const theory = await this.reasoner.theory(body ?? goal ?? this.goal, budget);
    const columns = body && answerVariables(body);
    return exportTheory(columns?.length ? { ...theory, columns } : theory, target, {
      ...options,
      budget,
    });
  }

  /** The program after a pass of the compiler, or its `plan`. */
  async show(pass: string, budget: Budget): Promise<string> {
    const { showPass } = await import('../export/show.js');
    return showPass(await this.reasoner.theory(this.goal, budget), pass);
  }

  private warnOfNearMisses(atoms: readonly Atom[], file: string): void {
    const { report, show } = this.inputs;
    if (report === undefined) return;
    for (const warning of nearMisses(this.reasoner.problem, [{ atoms, location: { file } }], show))
      report(warning);
  }

  /** Where the rules are refused for a negated fact that came late, the error shows how it did. */
  private refusing<T>(work: Promise<T>, budget: Budget): Promise<T> {
    return work.catch(async (error) => {
      if (!(error instanceof LateFactError)) throw error;
      const { explainLateFact } = await import('./explanations.js');
      throw await explainLateFact(error, this.reasoner, this.inputs, budget);
    });
  }

  /** Where a clash withholds the rows, it is the clash that is proved. */
  private async explainListing(
    { table, consistent }: Listing,
    { despiteClashes }: ClosureOptions,
    budget: Budget,
  ): Promise<Explanation | undefined> {
    if (consistent === false && !despiteClashes)
      return (await this.check({ explain: true }, budget)).explanation;
    const reasoner = consistent === false ? lenientOf(this.reasoner) : this.reasoner;
    return (await import('./explanations.js')).explainClosure(reasoner, table, this.inputs, budget);
  }

  private async answers(
    run: (reasoner: Reasoner) => Promise<QueryResult>,
    {
      despiteClashes,
      asked,
      isOwnData,
    }: QueryOptions & { readonly asked?: readonly Atom[]; readonly isOwnData?: boolean },
    budget: Budget,
    goal?: Goal,
  ): Promise<TextAnswers> {
    const strict = await this.refusing(run(this.reasoner), budget);
    const findings = await this.findings(isOwnData ? {} : strict.status, budget, goal);
    if (strict.status.consistent !== false || !despiteClashes) return { ...strict, findings };
    const lenient = await run(lenientOf(this.reasoner, asked));
    const status = {
      ...strict.status,
      get incomplete() {
        return lenient.status.incomplete;
      },
    };
    return { ...lenient, status, findings };
  }

  private async findings(
    { clash }: Pick<Evidence, 'clash'>,
    budget: Budget,
    goal?: Goal,
  ): Promise<Findings> {
    const { reasoner, inputs } = this;
    const ignored = await unappliedIn(reasoner.problem, inputs.show);
    const caused =
      clash &&
      (await (
        await import('./diagnosis/diagnosis.js')
      ).causedClash(reasoner, goal, inputs, budget));
    return { ...(caused && { clash: caused }), ...(ignored && { ignored }) };
  }

  private async decision(
    question: Inquiry,
    result: Entailment | Consistency,
    { explain }: ExplainOptions,
    budget: Budget,
  ): Promise<Decision> {
    if (!explain) return decisionOf(result);
    return (await import('./explanations.js')).explainResult(question, result, this.inputs, budget);
  }
}
