import type { Problem } from '../embedding/problem.js';
import type { Budget } from '../engine/budget.js';
import { Graph } from '../rdf/graph.js';
import type { Reasoner } from '../reasoner/reasoner.js';
import type { Changes } from '../reasoner/updates/changes.js';
import { LastingBlanks } from './blank-nodes.js';
import { EditableInput, type Counts, type Edit } from './editable-input.js';

/** Edits that take effect together or not at all. */
export interface Transaction {
  readonly input: EditableInput;
  edit(edit: Edit): Promise<Counts>;
  /** The reasoner, once it has heard of the edits so far. */
  reasoner(): Promise<Reasoner>;
}

/** Changes the input of a reasoner. Nobody else may use that during a transaction. */
export class Editor {
  private input: EditableInput | undefined;
  private readonly documents: { count: number };

  /** `onChange` hears of each change before the reasoner does. */
  constructor(
    private readonly reasoner: Reasoner,
    private readonly onChange?: (before: Problem, after: Problem, changes: Changes) => void,
  ) {
    this.documents = { count: reasoner.problem.graph.origins.length };
  }

  /** For reading more data. Its documents' blank nodes are apart from all others of the model. */
  newGraph(): Graph {
    return new Graph(this.reasoner.problem.graph.dictionary, this.documents);
  }

  newBlanks(): LastingBlanks {
    const { dictionary } = this.reasoner.problem.graph;
    return new LastingBlanks(dictionary, () => this.newGraph().open(''));
  }

  /** If `work` fails, the input is as it was. */
  async transact<T>(budget: Budget, work: (transaction: Transaction) => Promise<T>): Promise<T> {
    const { reasoner } = this;
    const input = (this.input ??= await EditableInput.of(reasoner.problem, budget));
    await input.tidy(budget);
    budget.check();
    const informed = async (): Promise<Reasoner> => {
      const changes = input.takeChanges();
      if (input.problem === reasoner.problem) return reasoner;
      this.onChange?.(reasoner.problem, input.problem, changes);
      await reasoner.change(changes, input.problem);
      return reasoner;
    };
    try {
      const edit = (given: Edit): Promise<Counts> => input.edit(given, budget);
      const result = await work({ input, edit, reasoner: informed });
      await informed();
      input.commit();
      return result;
    } catch (error) {
      input.rollback();
      await informed();
      throw error;
    }
  }
}
