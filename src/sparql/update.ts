// Carries out the operations of a SPARQL update. They read what is entailed, and change only the input.
import type { Budget } from '../engine/budget.js';
import { inputError, LimitError, type Report } from '../logic/errors.js';
import { DEFAULT_GRAPH, Graph } from '../rdf/graph.js';
import { quadsOf } from '../rdf/named-graphs.js';
import { lenientOf } from '../reasoner/clashing/lenient.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Edit } from '../update/editable-input.js';
import type { Editor, Transaction } from '../update/editor.js';
import { forEachRow } from '../update/table-store.js';
import { runQuery } from './run.js';
import { instantiator, type Row } from './solutions.js';
import type { GraphChoice, Modification, Operation, Transfer } from './syntax/update.js';

/** The origin of the triples that an update adds. */
const ORIGIN = 'update';

export class UpdateRun {
  constructor(
    private readonly editor: Editor,
    private readonly transaction: Transaction,
    private readonly budget: Budget,
    private readonly report?: Report,
  ) {}

  /** Each operation sees what those before it did. */
  async perform(operations: readonly Operation[]): Promise<void> {
    for (const operation of operations) {
      const edit = await this.editOf(operation);
      this.checkGraphsAreRead(edit);
      await this.transaction.edit(edit);
      if (this.budget.due) await this.budget.pause('loading', 0);
    }
  }

  /** A graph exists only while it has triples. */
  private async editOf(operation: Operation): Promise<Edit> {
    switch (operation.kind) {
      case 'modify':
        return this.modify(operation);
      case 'clear':
        return { remove: { graph: await this.contents(operation.target) } };
      case 'create':
        if (!operation.silent && (await this.contents(operation.target)).triples.size > 0)
          throw inputError(`the graph ${operation.target} exists already`);
        return {};
      default:
        return this.transfer(operation);
    }
  }

  private async modify(modification: Modification): Promise<Edit> {
    const reasoner = modification.where && (await this.transaction.reasoner());
    const edit =
      (await this.fillIn(modification, reasoner)) ??
      (await this.fillIn(modification, lenientOf(reasoner!)));
    if (edit !== undefined) return edit;
    throw new LimitError(
      'the data is inconsistent even without its constraints, so only DELETE DATA can mend it',
    );
  }

  /** Undefined where the data is inconsistent. */
  private async fillIn(
    { remove, add, where }: Modification,
    reasoner?: Reasoner,
  ): Promise<Edit | undefined> {
    const { budget, report } = this;
    const onIllegal = (): void => {
      if (where === undefined)
        throw inputError('a literal or a triple term cannot be a subject', { file: ORIGIN });
    };
    const [going, coming] = [remove, add].map((template) => ({
      graph: this.newGraph(),
      quadsOf: instantiator(where?.select.variables ?? [], template, onIllegal),
    }));
    const blanks = this.editor.newBlanks();
    const take = (row: Row): void => {
      for (const quad of going.quadsOf(row)) addQuad(going.graph, quad);
      for (const quad of coming.quadsOf(row))
        addQuad(
          coming.graph,
          quad.map((text) => blanks.text(text!)),
        );
      budget.checkFacts(Math.max(going.graph.triples.size, coming.graph.triples.size));
    };
    if (where === undefined) take([]);
    else {
      const result = await runQuery(reasoner!, where, { report }, budget);
      if (result.form === 'bindings') for await (const batch of result.batches) batch.forEach(take);
      const { consistent, incomplete } = result.status;
      if (consistent === false) return undefined;
      if (incomplete !== undefined)
        throw new LimitError(
          `nothing was changed, since WHERE may have more matches: ${incomplete}`,
        );
    }
    return { remove: { graph: going.graph }, add: { graph: coming.graph } };
  }

  private async transfer({ kind, source, target, silent }: Transfer): Promise<Edit> {
    if (source === target) return {};
    const copy = await this.contents(source, target);
    if (copy.triples.size === 0 && source !== 'default') {
      if (silent) return {};
      throw inputError(`there is no graph ${source}`);
    }
    const cleared = { add: [], copy: [target], move: [source, target] }[kind];
    return { remove: { graph: await this.contents(cleared) }, add: { graph: copy } };
  }

  /** The input's quads in these graphs, or their triples in the graph `into`. */
  private async contents(chosen: GraphChoice | GraphChoice[], into?: GraphChoice): Promise<Graph> {
    const { graph } = this.transaction.input.problem;
    const choices = [chosen].flat();
    const found = this.newGraph();
    const { rows, size } = quadsOf(graph);
    let [current, name] = [DEFAULT_GRAPH, 'default'];
    await forEachRow(size, this.budget, (row) => {
      if (rows[4 * row + 3] !== current) {
        current = rows[4 * row + 3];
        name = current === DEFAULT_GRAPH ? 'default' : graph.dictionary.text(current);
      }
      const isChosen = (choice: GraphChoice): boolean =>
        choice === name || choice === 'all' || (choice === 'named' && name !== 'default');
      if (!choices.some(isChosen)) return;
      found.enter((into ?? name) === 'default' ? undefined : (into ?? name));
      found.triples.push(rows, 4 * row);
    });
    return found;
  }

  /** What went into a graph that is not read would be lost in silence. */
  private checkGraphsAreRead({ add: { graph } = {} }: Edit): void {
    if (graph?.triples.size === 0 || graph === undefined) return;
    const { input } = this.transaction;
    if (input.problem.graph.picked === undefined) return;
    const { rows, size } = quadsOf(graph);
    for (let row = 0; row < size; row++) {
      const name = rows[4 * row + 3];
      if (input.keeps(name)) continue;
      const which = name === DEFAULT_GRAPH ? 'the default graph' : graph.dictionary.text(name);
      throw inputError(`nothing can be added to ${which}, which --graph leaves out`);
    }
  }

  private newGraph(): Graph {
    const graph = new Graph(this.transaction.input.problem.graph.dictionary);
    graph.open(ORIGIN);
    return graph;
  }
}

function addQuad(graph: Graph, [subject, property, object, name]: Row): void {
  graph.enter(name);
  graph.add(subject!, property!, object!);
}
