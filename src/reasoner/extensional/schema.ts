// The schema triples that hold under `@extensional`, for closures and queries.
import { hasValueSpaces } from '../../datatypes/recognized.js';
import {
  CLASS,
  DOMAIN,
  PROPERTY,
  RANGE,
  standardUseTest,
  SUBCLASS,
  SUBPROPERTY,
} from '../../embedding/standard-use.js';
import type { Budget } from '../../engine/budget.js';
import { TableBuilder } from '../../engine/storage/table.js';
import { atom } from '../../logic/atom.js';
import { DATA, isa } from '../../logic/molecule.js';
import { RDF_TYPE } from '../../logic/names.js';
import { constant, variable } from '../../logic/term.js';
import { iriText } from '../../logic/term-text.js';
import { collectAnswers } from '../answers.js';
import { anyResource, openTerms } from '../cases/open.js';
import { decide } from '../decide.js';
import type { Workspace } from '../workspace.js';

const QUOTE = 0x22;

class SchemaFinder {
  readonly found = new TableBuilder(3);
  /** Why some triple may be missing. */
  undecided?: string;
  private readonly id: (text: string) => number;
  private readonly datatypes: Set<number>;
  private readonly sharedClasses = new Map<string, number[]>();
  /** The classes that may hold all the values of a datatype without the rules showing it, and the properties that may hold of all of them. */
  private readonly classesOfValues = new Set<number>();
  private readonly propertiesOfValues = new Set<number>();

  constructor(
    private readonly workspace: Workspace,
    private readonly budget: Budget,
  ) {
    const { database, vocabulary, embedding } = workspace;
    this.id = (text): number => database.dictionary.intern(text);
    this.datatypes = new Set(
      hasValueSpaces(embedding.program)
        ? Array.from(vocabulary.recognized.keys(), (iri) => this.id(iriText(iri)))
        : [],
    );
    const { rows, size } = database.relation(DATA, 3);
    const type = this.id(RDF_TYPE);
    const open = openTerms(workspace, anyResource(workspace), 0, new Set());
    const isValue = (term: number): boolean =>
      database.dictionary.firstByte(term) === QUOTE || open.has(term);
    for (let start = 0; start < 3 * size && this.datatypes.size > 0; start += 3) {
      if (!isValue(rows[start])) continue;
      if (rows[start + 1] === type && !this.datatypes.has(rows[start + 2]))
        this.classesOfValues.add(rows[start + 2]);
      if (isValue(rows[start + 2])) this.propertiesOfValues.add(rows[start + 1]);
    }
  }

  async run(): Promise<void> {
    const { workspace, id } = this;
    const isStandard = standardUseTest(workspace.database.dictionary);
    const [type, subclass, subproperty, domain, range] = [
      RDF_TYPE,
      SUBCLASS,
      SUBPROPERTY,
      DOMAIN,
      RANGE,
    ].map(id);
    const [classes, properties] = [CLASS, PROPERTY].map((kind) =>
      this.membersOf(id(kind)).filter((name) => isStandard(Int32Array.of(name, type, name), 0)),
    );
    for (const name of classes) {
      const above = await this.supposing(
        (x) => [x, type, name],
        (x, _, derived) => this.classesOf(x, derived),
      );
      for (const other of above ?? classes) this.found.push([name, subclass, other]);
    }
    for (const name of properties) {
      const [above, domains, ranges] = (await this.supposing(
        (x, y) => [x, name, y],
        async (x, y, derived) => [
          await this.propertiesOf(x, y, derived),
          await this.classesOf(x, derived),
          await this.classesOf(y, derived),
        ],
      )) ?? [properties, classes, classes];
      for (const [property, objects] of [
        [subproperty, above],
        [domain, domains],
        [range, ranges],
      ] as const) {
        for (const object of objects) this.found.push([name, property, object]);
      }
    }
  }

  /** A class that holds every term is a domain and a range of every property. That is not standard use, so a closure leaves it out. */
  async addUniversalClasses(): Promise<void> {
    const { workspace, budget, id } = this;
    const { rows, size } = await workspace.tentatively(() => {
      const anything = constant(workspace.database.dictionary.text(workspace.fresh()));
      return collectAnswers(workspace, [isa(anything, variable('c'))], ['c'], budget);
    });
    const universal = rows
      .subarray(0, size)
      .filter((name) => workspace.vocabulary.constantOf(name) >= 0);
    for (const name of this.membersOf(id(PROPERTY))) {
      for (const object of universal)
        for (const property of [DOMAIN, RANGE]) this.found.push([name, id(property), object]);
    }
  }

  private membersOf(kind: number): number[] {
    const { rows, size } = this.workspace.database.relation(DATA, 3);
    const type = this.id(RDF_TYPE);
    const members: number[] = [];
    for (let start = 0; start < 3 * size; start += 3)
      if (rows[start + 2] === kind && rows[start + 1] === type) members.push(rows[start]);
    return members;
  }

  /** Reads what follows from a triple about fresh constants. Undefined if that is a contradiction. */
  private supposing<T>(
    premise: (x: number, y: number) => number[],
    read: (x: number, y: number, derived: number[][]) => Promise<T>,
  ): Promise<T | undefined> {
    const { workspace } = this;
    return workspace.tentatively(async () => {
      const model = workspace.database.relation(DATA, 3);
      const [before, x, y] = [model.size, workspace.fresh(), workspace.fresh()];
      workspace.assume(DATA, premise(x, y));
      await workspace.saturate(this.budget);
      if (workspace.clashed) return undefined;
      return read(
        x,
        y,
        Array.from({ length: model.size - before }, (_, row) =>
          Array.from(model.rows.subarray(3 * (before + row), 3 * (before + row + 1))),
        ),
      );
    });
  }

  /** By cases too, where both terms are values. */
  private async propertiesOf(
    x: number,
    y: number,
    derived: readonly number[][],
  ): Promise<number[]> {
    const type = this.id(RDF_TYPE);
    const properties = derived.flatMap(([subject, property, object]) =>
      subject === x && object === y ? [property] : [],
    );
    const isValue = (term: number): boolean =>
      derived.some(
        ([subject, property, object]) =>
          subject === term && property === type && this.datatypes.has(object),
      );
    if (!isValue(x) || !isValue(y)) return properties;
    for (const name of this.propertiesOfValues)
      if (!properties.includes(name) && (await this.follows(x, name, y))) properties.push(name);
    return properties;
  }

  private async follows(...triple: number[]): Promise<boolean> {
    const { workspace, budget } = this;
    const goal = [
      atom(DATA, ...triple.map((id) => constant(workspace.database.dictionary.text(id)))),
    ];
    const { verdict, reason } = await workspace.tentatively(() => decide(workspace, goal, budget));
    if (verdict === 'unknown') this.undecided ??= reason;
    return verdict === 'entailed';
  }

  private async classesOf(term: number, derived: readonly number[][]): Promise<number[]> {
    const type = this.id(RDF_TYPE);
    const classes = derived.flatMap(([subject, property, object]) =>
      subject === term && property === type ? [object] : [],
    );
    const datatypes = classes.filter((name) => this.datatypes.has(name)).sort();
    if (datatypes.length === 0) return classes;
    if (!this.sharedClasses.has(datatypes.join()))
      this.sharedClasses.set(datatypes.join(), await this.classesOfEveryValue(datatypes));
    return [...classes, ...this.sharedClasses.get(datatypes.join())!];
  }

  /** By cases: a class that holds `true` and `false` holds every boolean. */
  private classesOfEveryValue(datatypes: readonly number[]): Promise<number[]> {
    const { workspace, budget } = this;
    return workspace.tentatively(async () => {
      const value = workspace.fresh();
      for (const datatype of datatypes)
        workspace.assume(DATA, [value, this.id(RDF_TYPE), datatype]);
      await workspace.saturate(budget);
      const shared: number[] = [];
      for (const name of this.classesOfValues)
        if (await this.follows(value, this.id(RDF_TYPE), name)) shared.push(name);
      return shared;
    });
  }
}

/** Adds the schema triples that hold of fresh constants to a saturated workspace without a clash, in which every rule is awake. Says why some may be missing, if so. */
export async function completeSchema(
  workspace: Workspace,
  isQuery: boolean,
  budget: Budget,
): Promise<string | undefined> {
  const finder = new SchemaFinder(workspace, budget);
  await finder.run();
  if (isQuery) await finder.addUniversalClasses();
  const { rows, size } = finder.found;
  for (let row = 0; row < size; row++) workspace.assume(DATA, rows.subarray(3 * row, 3 * row + 3));
  await workspace.saturate(budget);
  return finder.undecided;
}
