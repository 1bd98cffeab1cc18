// The backward/forward algorithm (Motik, Nenov, Piro and Horrocks, "Maintenance of Datalog
// Materialisations Revisited"). A doubted fact is looked for backwards, down to the given facts.
// Only if it has no proof left are its consequences doubted in turn.

import { append, groupBy } from '../../logic/collections.js';
import type { Pattern } from '../joins/clause.js';
import type { Relation } from '../storage/relation.js';
import { COST, type Effort } from './effort.js';
import type { Instances, IsRefuted, StandIns } from './instances.js';
import { agrees } from './atom-rows.js';
import type { Work } from '../work.js';

/** A stored row. */
export interface StoredFact {
  readonly relation: Relation;
  readonly row: number;
}

/** Whether a fact needs no proof. */
export type IsGiven = (fact: StoredFact) => boolean;

interface Node extends StoredFact {
  state: 'unseen' | 'open' | 'proved' | 'refuted';
  /** The derivations that wait for its proof. */
  readonly needed: Derivation[];
}

interface Derivation {
  readonly conclusion: Node;
  /** How many premises have no proof yet. */
  missing: number;
}

/** So many premises are gathered before the first is looked into, in the hope of a shallow proof. */
const LOOK_AHEAD = 8;
/** Where a lost fact has more consequences by one rule, it pays to look for facts that replace it. */
const FEW_CONCLUSIONS = 4;

/** Which stored facts still follow from the given ones. Nothing may be stored or moved meanwhile. */
export class Support {
  private readonly nodes = new Map<Relation, Map<number, Node>>();
  private readonly writers: ReadonlyMap<Relation, readonly Instances[]>;
  private readonly readers = new Map<Relation, [Instances, Pattern][]>();

  constructor(
    rules: readonly Instances[],
    private readonly isGiven: IsGiven,
    private readonly effort: Effort,
  ) {
    const live = rules.filter(({ isLive }) => isLive);
    this.writers = groupBy(live, ({ clause }) => clause.head.relation);
    for (const rule of live)
      for (const atom of rule.clause.body) append(this.readers, atom.relation, [rule, atom]);
  }

  /** The facts that have no proof, among these and all that was derived from such. */
  *unsupported(doubted: readonly StoredFact[]): Work<StoredFact[]> {
    const candidates = new Set(doubted.map(({ relation, row }) => this.nodeOf(relation, row)));
    const lost: StoredFact[] = [];
    for (const fact of candidates) {
      if (yield* this.holds(fact)) continue;
      lost.push(fact);
      const { rows, arity } = fact.relation;
      for (const [rule, atom] of this.readers.get(fact.relation) ?? []) {
        if (!agrees(atom.args, rows, fact.row * arity)) continue;
        let count = 0;
        for (const row of rule.conclusionsOf(atom, rows, fact.row * arity, this.effort)) {
          candidates.add(this.nodeOf(rule.clause.head.relation, row));
          const standIns =
            ++count === FEW_CONCLUSIONS && rule.standInsFor(atom, fact.row, this.effort);
          if (standIns && (yield* this.enoughHold(fact.relation, standIns))) break;
        }
      }
    }
    return lost;
  }

  *holds({ relation, row }: StoredFact): Work<boolean> {
    const root = this.nodeOf(relation, row);
    const opened = root.state === 'unseen' ? [root] : [];
    const path = opened.map((node) => this.explore(node));
    while (path.length > 0) {
      const next = path[path.length - 1].next();
      if (next.done) path.pop();
      else {
        opened.push(next.value);
        path.push(this.explore(next.value));
      }
      if (this.effort.isPauseDue()) yield;
    }
    // Every derivation of these has been tried, so they could rest only on each other.
    for (const node of opened) if (node.state === 'open') node.state = 'refuted';
    return root.state === 'proved';
  }

  private *enoughHold(relation: Relation, { rows, needed }: StandIns): Work<boolean> {
    let tries = needed + LOOK_AHEAD;
    for (const row of rows) {
      if (yield* this.holds({ relation, row })) needed--;
      if (needed === 0 || --tries === 0) break;
    }
    return needed === 0;
  }

  /** Goes through the node's derivations until it is proved. It yields each premise to explore. */
  private *explore(node: Node): Generator<Node, void> {
    node.state = 'open';
    const isProved = (): boolean => node.state === 'proved';
    const waiting: Node[] = [];
    const tried: Node[][] = [];
    const descend = function* (): Iterable<Node> {
      for (const premise of waiting.splice(0))
        if (premise.state === 'unseen' && !isProved()) yield premise;
    };
    for (const premises of this.derivationsOf(node)) {
      const missing = premises.filter(({ state }) => state !== 'proved');
      if (missing.length === 0) return prove(node);
      tried.push(missing);
      const derivation = { conclusion: node, missing: missing.length };
      for (const premise of missing) premise.needed.push(derivation);
      if (waiting.push(...missing) >= LOOK_AHEAD) yield* descend();
      if (isProved()) return;
    }
    yield* descend();
    if (tried.every((premises) => premises.some(({ state }) => state === 'refuted')))
      node.state = 'refuted';
  }

  private readonly isRefuted: IsRefuted = (relation, row) =>
    this.nodes.get(relation)?.get(row)?.state === 'refuted';

  private *derivationsOf({ relation, row }: Node): Iterable<Node[]> {
    for (const rule of this.writers.get(relation) ?? []) {
      const { head, body } = rule.clause;
      if (!agrees(head.args, relation.rows, row * relation.arity)) continue;
      for (const rows of rule.derivationsOf(row, this.effort, this.isRefuted))
        yield rows.map((premise, position) => this.nodeOf(body[position].relation, premise));
    }
  }

  private nodeOf(relation: Relation, row: number): Node {
    let byRow = this.nodes.get(relation);
    if (byRow === undefined) this.nodes.set(relation, (byRow = new Map()));
    let node = byRow.get(row);
    if (node === undefined) {
      this.effort.spend(COST.fact);
      const state = this.isGiven({ relation, row }) ? 'proved' : 'unseen';
      byRow.set(row, (node = { relation, row, state, needed: [] }));
    }
    return node;
  }
}

/** Marks the node as proved, and all that waited only for it. */
function prove(first: Node): void {
  const proved = [first];
  for (const node of proved) {
    if (node.state === 'proved') continue;
    node.state = 'proved';
    for (const derivation of node.needed)
      if (--derivation.missing === 0) proved.push(derivation.conclusion);
  }
}
