// The conditions of Theorem 2 of de Bruijn and Heymans: standard use (Definition 2), and E ⊴ S.
import { recognizedDatatypes } from '../datatypes/recognized.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Table } from '../engine/storage/table.js';
import {
  atomsIn,
  isAtom,
  isNonMonotonic,
  variablesOf,
  type Atom,
  type Condition,
} from '../logic/atom.js';
import { isBuiltin, TERM, TRIPLE } from '../logic/builtins.js';
import { DATA, data, isa, isMolecule } from '../logic/molecule.js';
import { rdf, RDF, RDF_TYPE, rdfs } from '../logic/names.js';
import { abbreviator, withStandardPrefixes } from '../logic/prefixes.js';
import { directiveArgs, type Goal, type Program } from '../logic/program.js';
import { ruleName, type Rule } from '../logic/rule.js';
import { iriText } from '../logic/term-text.js';
import { constant, isConstant, type Term } from '../logic/term.js';
import type { Problem } from './problem.js';

export const [SUBCLASS, SUBPROPERTY, DOMAIN, RANGE] = [
  'subClassOf',
  'subPropertyOf',
  'domain',
  'range',
].map(rdfs);
export const SCHEMA_PROPERTIES = [SUBCLASS, SUBPROPERTY, DOMAIN, RANGE];
export const [CLASS, PROPERTY] = [rdfs('Class'), rdf('Property')];
export const [RESOURCE, DATATYPE, MEMBERSHIP] = [
  'Resource',
  'Datatype',
  'ContainerMembershipProperty',
].map(rdfs);
const ONTOLOGY_PROPERTIES = [RDF_TYPE, ...SCHEMA_PROPERTIES];
const ONTOLOGY_CLASSES = [RESOURCE, CLASS, PROPERTY, DATATYPE, MEMBERSHIP];
const MEMBER = new RegExp(`^<${RDF}_[1-9]\\d*>$`);

type Position = 'class' | 'property';

/** By property, the positions of its subject and its object. */
const POSITIONS = new Map<string, readonly [Position | undefined, Position]>([
  [RDF_TYPE, [undefined, 'class']],
  [SUBCLASS, ['class', 'class']],
  [SUBPROPERTY, ['property', 'property']],
  [DOMAIN, ['property', 'class']],
  [RANGE, ['property', 'class']],
]);
const DECLARATIONS = new Map<string, Position>([
  [CLASS, 'class'],
  [DATATYPE, 'class'],
  [PROPERTY, 'property'],
  [MEMBERSHIP, 'property'],
]);

const textOf = (term: Term): string => (isConstant(term) ? term.text : '');

export const isSchemaMolecule = (condition: Condition): condition is Atom =>
  condition.kind === 'atom' &&
  isMolecule(condition) &&
  SCHEMA_PROPERTIES.includes(textOf(condition.args[1]));

export const mayBeSchemaMolecule = (atom: Atom): boolean =>
  isMolecule(atom) && (!isConstant(atom.args[1]) || isSchemaMolecule(atom));

/** The terms of a molecule that stand for a class or a property. */
export function positionsOf({ args: [subject, property, object] }: Atom): [Term, Position][] {
  const [
    ofSubject = textOf(property) === RDF_TYPE ? DECLARATIONS.get(textOf(object)) : undefined,
    ofObject,
  ] = POSITIONS.get(textOf(property)) ?? [];
  const positions: [Term, Position | undefined][] = [
    [subject, ofSubject],
    [property, 'property'],
    [object, ofObject],
  ];
  return positions.filter((entry): entry is [Term, Position] => entry[1] !== undefined);
}

/** The name that a molecule uses in a way that is not standard. */
export function misusedName({ args }: Atom): string | undefined {
  const [subject, property, object] = args.map(textOf);
  return (
    [subject, object].find((text) => ONTOLOGY_PROPERTIES.includes(text)) ??
    [subject, property, property === RDF_TYPE ? '' : object].find((text) =>
      ONTOLOGY_CLASSES.includes(text),
    )
  );
}

/** The rules that `@extensional` names. Of several with one label, the first. */
export function replacedRules(program: Program): Set<Rule | undefined> {
  return new Set(
    directiveArgs(program, 'extensional').map((label) =>
      program.rules.find((rule) => rule.label === label),
    ),
  );
}

/** The built-in atoms of a body that hold of some terms only. A triple term may hold any. */
export const guardsOf = ({ body }: Rule): Atom[] =>
  body
    .filter(isAtom)
    .filter(({ predicate }) => isBuiltin(predicate) && predicate !== TERM && predicate !== TRIPLE);

/** Tells the triples in standard use by their ids. */
export function standardUseTest(
  dictionary: Dictionary,
): (rows: Int32Array, start: number) => boolean {
  const [IS_PROPERTY, IS_CLASS] = [1, 2];
  const type = dictionary.intern(RDF_TYPE);
  const ids = [ONTOLOGY_PROPERTIES, ONTOLOGY_CLASSES].map((names) =>
    names.map((text) => dictionary.intern(text)),
  );
  const kinds = new Uint8Array(dictionary.size);
  for (const id of ids[0]) kinds[id] = IS_PROPERTY;
  for (const id of ids[1]) kinds[id] = IS_CLASS;
  return (rows, start) =>
    !kinds[rows[start]] &&
    kinds[rows[start + 1]] !== IS_CLASS &&
    (!kinds[rows[start + 2]] || (kinds[rows[start + 2]] === IS_CLASS && rows[start + 1] === type));
}

export function moleculeAt(rows: Int32Array, start: number, dictionary: Dictionary): Atom {
  const [subject, property, object] = [0, 1, 2].map((column) =>
    constant(dictionary.text(rows[start + column])),
  );
  return data(subject, property, object);
}

export function tripleTables({ graph, tables }: Problem): Table[] {
  return tables?.has(DATA) ? [graph.triples, tables.get(DATA)!] : [graph.triples];
}

/** Everything is a resource, so such a triple only declares its subject. */
function onlyDeclares({ args: [subject, property, object] }: Atom): boolean {
  return (
    textOf(object) === RESOURCE &&
    [SUBCLASS, DOMAIN, RANGE].includes(textOf(property)) &&
    misusedName(data(subject, property, subject)) === undefined
  );
}

const usages = new WeakMap<Problem, Usage>();

export function usageOf(problem: Problem): Usage {
  if (!usages.has(problem)) usages.set(problem, new Usage(problem));
  return usages.get(problem)!;
}

/** How a problem uses the RDF(S) vocabulary. A breach is a sentence that names what lies outside Theorem 2. */
class Usage {
  breach?: string;
  /** The class and property vocabularies. */
  readonly names: Record<Position, Set<string>> = { class: new Set(), property: new Set() };

  constructor(private readonly problem: Problem) {
    const { program, datatypes, customDatatypes } = problem;
    for (const table of tripleTables(problem)) this.readTriples(table);
    const replaced = replacedRules(program);
    for (const rule of program.rules) this.readRule(rule, replaced.has(rule));
    for (const iri of recognizedDatatypes(program, datatypes, customDatatypes).keys())
      this.names.class.add(iriText(iri));
  }

  /** The triples that would declare the goal's new classes and properties. */
  declarationsFor(goal: Goal): Atom[] {
    return atomsIn(goal)
      .filter(isMolecule)
      .flatMap(positionsOf)
      .filter(([term, position]) => isConstant(term) && !this.knows(term.text, position))
      .map(([term, position]) => isa(term, constant(position === 'class' ? CLASS : PROPERTY)));
  }

  /** The first of them, as a breach of E ⊴ S. */
  newNameIn(goal: Goal): string | undefined {
    for (const molecule of atomsIn(goal)) {
      for (const {
        args: [name, , kind],
      } of this.declarationsFor([molecule]))
        return `the goal's triple ${this.show(molecule)} uses ${this.abbreviate(textOf(name))} as a ${textOf(kind) === CLASS ? 'class' : 'property'}, and the data does not`;
    }
    return undefined;
  }

  private knows(name: string, position: Position): boolean {
    return (
      this.names[position].has(name) ||
      ONTOLOGY_CLASSES.includes(name) ||
      (position === 'property' && MEMBER.test(name))
    );
  }

  /** The first breach of the problem, or else of E ⊴ S. */
  breachWith(goal: Goal): string | undefined {
    return this.misuseWith(goal) ?? this.newNameIn(goal);
  }

  /** The same, new names aside. */
  misuseWith(goal: Goal): string | undefined {
    if (this.breach !== undefined) return this.breach;
    for (const part of goal.filter(isNonMonotonic)) {
      const triple = atomsIn([part]).find(isSchemaMolecule);
      if (triple !== undefined)
        return `the goal ${part.kind === 'not' ? 'negates' : 'aggregates'} the schema triple ${this.show(triple)}`;
    }
    for (const molecule of atomsIn(goal).filter(isMolecule)) {
      const fault = this.faultInGoal(molecule);
      if (fault !== undefined) return `the goal's triple ${this.show(molecule)} ${fault}`;
    }
    return undefined;
  }

  show({ args }: Atom): string {
    return args
      .map((term) =>
        isConstant(term)
          ? this.abbreviate(term.text)
          : term.name.startsWith('_:')
            ? term.name
            : `?${term.name}`,
      )
      .join(' ');
  }

  private abbreviate(text: string): string {
    return abbreviator(
      withStandardPrefixes(this.problem.program.prefixes, this.problem.graph.prefixes),
    )(text);
  }

  private faultInGoal(molecule: Atom): string | undefined {
    const misused = misusedName(molecule);
    if (misused !== undefined) return `makes non-standard use of ${this.abbreviate(misused)}`;
    const object = textOf(molecule.args[2]);
    if ([RESOURCE, CLASS, PROPERTY].includes(object)) return `mentions ${this.abbreviate(object)}`;
    const open = positionsOf(molecule).find(([term]) => !isConstant(term));
    return open && `has a blank node or variable as a ${open[1]}`;
  }

  private readTriples({ rows, size }: Table): void {
    const { dictionary } = this.problem.graph;
    const isStandard = standardUseTest(dictionary);
    const type = dictionary.intern(RDF_TYPE);
    const [schema, declaring] = [SCHEMA_PROPERTIES, [...DECLARATIONS.keys()]].map((names) =>
      names.map((text) => dictionary.intern(text)),
    );
    const [seenProperties, seenClasses] = [
      new Uint8Array(dictionary.size),
      new Uint8Array(dictionary.size),
    ];
    for (let start = 0; start < 3 * size; start += 3) {
      if (!isStandard(rows, start))
        this.breach ??= this.misuse(moleculeAt(rows, start, dictionary));
      const [property, object] = [rows[start + 1], rows[start + 2]];
      const seen = property === type ? seenClasses[object] : seenProperties[property];
      if (seen) continue;

      this.record(moleculeAt(rows, start, dictionary));
      if (property === type) seenClasses[object] = declaring.includes(object) ? 0 : 1;
      else seenProperties[property] = schema.includes(property) ? 0 : 1;
    }
  }

  private readRule(rule: Rule, replaced: boolean): void {
    const guarded = variablesOf(guardsOf(rule));
    for (const molecule of atomsIn([...rule.head, ...rule.body]).filter(isMolecule)) {
      this.record(molecule);
      if (replaced) continue;
      if (misusedName(molecule) !== undefined) this.breach ??= this.misuse(molecule);
      const readsSchema =
        !rule.head.includes(molecule) &&
        ([CLASS, PROPERTY].includes(textOf(molecule.args[2])) || isSchemaMolecule(molecule));
      const varies = positionsOf(molecule).some(
        ([term]) => !isConstant(term) && !guarded.has(term.name),
      );
      if (readsSchema || varies)
        this.breach ??= `rule ${ruleName(rule)} ranges over the schema, in ${this.show(molecule)}`;
    }
  }

  private record(molecule: Atom): void {
    for (const [term, position] of positionsOf(molecule))
      if (isConstant(term)) this.names[position].add(term.text);
  }

  private misuse(molecule: Atom): string | undefined {
    if (onlyDeclares(molecule)) return undefined;
    return `the triple ${this.show(molecule)} makes non-standard use of ${this.abbreviate(misusedName(molecule)!)}`;
  }
}
