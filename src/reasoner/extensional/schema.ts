// Lists the schema triples that hold under `@extensional`, by assuming the premise of each.
import { inclusionOf } from '../../embedding/extensional.js';
import {
  CLASS,
  DOMAIN,
  PROPERTY,
  RANGE,
  RESOURCE,
  standardUseTest,
  SUBCLASS,
  SUBPROPERTY,
  usageOf,
} from '../../embedding/standard-use.js';
import { Budget } from '../../engine/budget.js';
import type { Atom } from '../../logic/atom.js';
import { data, DATA, isa } from '../../logic/molecule.js';
import { RDF_TYPE } from '../../logic/names.js';
import { constant, variable } from '../../logic/term.js';
import type { Inner } from '../method.js';
import { everyRow, whether } from '../question.js';
import { rowsIn } from '../listing/rows.js';
import type { Scope } from '../scope.js';
import { assumePremise, sideConditions } from './inclusions.js';

/** In the rows of a supposition: that it is a contradiction, so that every name will do. */
const ALL = undefined;

/**
 * Adds to a scope without a clash the schema triples that hold of fresh constants. Says why some
 * may be missing, if so. A query also gets what lies outside a closure: the properties that only
 * rules name, and each class that holds every term, as a domain and a range of every property.
 */
export async function completeSchema(
  scope: Scope,
  isQuery: boolean,
  budget: Budget,
  inner: Inner,
): Promise<string | undefined> {
  const { dictionary, vocabulary } = scope;
  const id = (text: string): number => dictionary.intern(text);
  const unknown = variable('name');
  let incomplete: string | undefined;

  const namesIn = (atom: Atom): Promise<number[] | typeof ALL> =>
    scope.tentatively(async () => {
      const finding = await inner(everyRow([atom], [unknown.name], budget));
      incomplete ??= finding.incomplete;
      return finding.consistent === false ? ALL : rowsIn(finding.rows).map(([name]) => name);
    });
  const isStandard = standardUseTest(dictionary);
  const membersOf = async (kind: string): Promise<Set<number>> =>
    new Set(
      (await namesIn(isa(unknown, constant(kind))))?.filter((name) =>
        isStandard(Int32Array.of(name, id(RDF_TYPE), name), 0),
      ),
    );
  // The data's own chase is run once here, and not under each supposition.
  await inner({ ...whether(undefined, budget), enough: Infinity });
  const [classes, properties] = [await membersOf(CLASS), await membersOf(PROPERTY)];
  const named = Array.from(isQuery ? usageOf(scope.problem).names.property : [], id).filter(
    (name) => isStandard(Int32Array.of(name, id(RDF_TYPE), name), 0),
  );

  const found: number[][] = [];
  /** The triples of one subject whose properties share a premise. */
  const findTriples = (subject: number, schemaProperties: readonly string[]): Promise<void> =>
    scope.tentatively(async () => {
      const triples = schemaProperties.map((property) =>
        data(constant(dictionary.text(subject)), constant(property), unknown),
      );
      const [x, y] = await assumePremise(scope, triples[0], budget);
      for (const [at, property] of schemaProperties.entries()) {
        const kind = property === SUBPROPERTY ? properties : classes;
        const objects = (await namesIn(inclusionOf(triples[at], x, y).conclusion)) ?? kind;
        const needsKinds = sideConditions(triples[at]).length > 0;
        const isListed = (object: number): boolean =>
          (!needsKinds || kind.has(subject)) &&
          (object === id(RESOURCE) ? isQuery : !needsKinds || kind.has(object));
        for (const object of objects)
          if (isListed(object)) found.push([subject, id(property), object]);
      }
    });
  // One supposition that cannot be finished may take long, and the others would too.
  for (const name of classes) if (incomplete === undefined) await findTriples(name, [SUBCLASS]);
  for (const name of new Set([...properties, ...named]))
    if (incomplete === undefined) await findTriples(name, [SUBPROPERTY, DOMAIN, RANGE]);
  if (isQuery) {
    const ofAnything = await scope.tentatively(() =>
      namesIn(isa(constant(dictionary.text(scope.fresh())), unknown)),
    );
    for (const name of (await namesIn(isa(unknown, constant(PROPERTY)))) ?? [])
      for (const object of ofAnything ?? [])
        found.push([name, id(DOMAIN), object], [name, id(RANGE), object]);
  }

  // A term that a supposition made is gone by now.
  for (const triple of found) if (vocabulary.constantOf(triple[2]) >= 0) scope.assume(DATA, triple);
  await scope.saturate(budget);
  return incomplete;
}
