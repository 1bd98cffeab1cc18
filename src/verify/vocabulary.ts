// The built-in predicates, worked out afresh from their definitions in docs/language.md.
import { valueOf, type KnownDatatype, type Value } from '../datatypes/catalogue.js';
import type { Operand } from '../datatypes/functions/operand.js';
import { canonicalOf, operandOf, textOf } from '../datatypes/functions/text.js';
import { hasDatatypes, hasValueSpaces } from '../datatypes/recognized.js';
import { regionsOf, type Region } from '../datatypes/regions.js';
import type { ValueSpace } from '../datatypes/value-space.js';
import { TRIPLE } from '../logic/builtins.js';
import { RDF, rdf } from '../logic/names.js';
import { hasDirective, type Program } from '../logic/program.js';
import {
  blankText,
  iriOf,
  iriText,
  isIriText,
  isLiteralText,
  isTripleText,
  leavesOf,
  literalOf,
  mapLeaves,
  tripleOf,
  XSD_STRING,
} from '../logic/term-text.js';

export type Role = 'data' | 'rules' | 'goal';

/** With no value, the term is a name, or ill-typed if it has a datatype. */
interface Reading {
  readonly datatype?: string;
  readonly value?: Value;
  readonly plain?: boolean;
}

const isIllTyped = ({ value, datatype }: Reading): boolean =>
  value === undefined && datatype !== undefined;

const regionText = (serial: number): string => blankText(`g0_region${serial}`);
const isMembership = (term: string): boolean =>
  term.startsWith(`<${RDF}_`) && /^[1-9]\d*>$/.test(term.slice(RDF.length + 2));

/** The terms of the data, the rules and the goal. Where the regime has datatypes, a value goes by its first spelling. */
export class Vocabulary {
  private readonly readings = new Map<string, Reading>();
  private readonly illTyped = new Map<string, string>();
  private readonly spellings = new Map<ValueSpace, Map<string, string>>();
  /** The constants of the values that are here only because they exist. */
  private readonly witnesses = new Set<string>();
  /** The constants that only the goal names. A rule may have computed one before, in another spelling. */
  private readonly goalOnly = new Set<string>();
  private readonly regions: readonly Region[];
  private readonly normalizes: boolean;
  private readonly allTyped: boolean;

  constructor(
    private readonly program: Program,
    private readonly recognized: ReadonlyMap<string, KnownDatatype>,
  ) {
    this.regions = regionsOf(recognized);
    this.normalizes = hasDatatypes(program);
    this.allTyped = hasDirective(program, 'literals');
  }

  admit(term: string, role: Role): void {
    if (this.witnesses.size > 0) this.witnesses.delete(this.constant(term));
    if (this.readings.has(term)) return;
    if (role === 'goal' && !this.has(this.constant(term))) this.goalOnly.add(this.constant(term));
    if (isTripleText(term)) {
      const parts = tripleOf(term);
      for (const part of parts) this.admit(part, role);
      if (!parts.every((part) => this.has(part))) return;
    }
    const reading = this.read(term);
    if (isIllTyped(reading)) {
      if (role !== 'goal' || !this.allTyped) this.illTyped.set(term, reading.datatype!);
      if (role !== 'data' && this.allTyped) return;
    }
    this.readings.set(term, reading);
    this.constant(term);
  }

  /** The names that every vocabulary has, and under D entailment a literal from each region of the value spaces. */
  admitStandardTerms(readsMembership: boolean): void {
    if (readsMembership) this.admit(rdf('_1'), 'rules');
    for (const iri of this.recognized.keys()) this.admit(iriText(iri), 'rules');
    if (!hasValueSpaces(this.program)) return;
    for (const region of this.regions) {
      for (const literal of region.literals()) {
        const isNamed = this.has(this.constant(literal));
        this.admit(literal, 'rules');
        if (!isNamed) this.witnesses.add(this.constant(literal));
        if (region.size > 2) break;
      }
    }
  }

  /** A value that a case supposes exists whether or not anything names it. */
  admitValue(literal: string): void {
    if (hasValueSpaces(this.program) && this.regionOf(literal) !== undefined)
      this.admit(literal, 'rules');
  }

  isDatatype(term: string): boolean {
    return isIriText(term) && this.recognized.has(iriOf(term));
  }

  /** The name of the region of a literal's value. */
  regionOf(term: string): string | undefined {
    const { value } = this.readings.get(term) ?? this.read(term);
    return (
      value && regionText(1 + this.regions.findIndex(({ cells }) => cells.includes(value.cell)))
    );
  }

  /** The regions that lie inside all these datatypes. The first of all holds whatever is in no recognized datatype. */
  regionsWithin(datatypes: readonly string[]): { name: string; size: number }[] {
    const all = [{ datatypes: [] as readonly string[], size: Infinity }, ...this.regions];
    return all.flatMap((region, serial) =>
      datatypes.every((term) => region.datatypes.includes(iriOf(term)))
        ? [{ name: regionText(serial), size: region.size }]
        : [],
    );
  }

  has(term: string): boolean {
    return this.readings.has(term);
  }

  /** Whether the term is a region or a datatype's witness, which no aggregate counts. */
  isHidden(term: string): boolean {
    return (
      this.witnesses.has(term) || (hasValueSpaces(this.program) && term.startsWith('_:g0_region'))
    );
  }

  /** What a function sees of a term: the canonical form, where equal values share a constant. */
  operandOf(term: string): Operand {
    if (isTripleText(term))
      return operandOf(mapLeaves(term, (leaf) => textOf(this.operandOf(leaf))));
    const isShared =
      this.normalizes && (this.readings.get(term) ?? this.read(term)).value !== undefined;
    return isShared ? canonicalOf(operandOf(term)) : operandOf(term);
  }

  /** The same text for two terms exactly when the regime takes them to be one. */
  readonly constant = (term: string): string => {
    if (isTripleText(term)) return mapLeaves(term, this.constant);
    const value =
      this.normalizes && isLiteralText(term)
        ? (this.readings.get(term) ?? this.read(term)).value
        : undefined;
    if (value === undefined) return term;
    if (!this.spellings.has(value.space)) this.spellings.set(value.space, new Map());
    const first = this.spellings.get(value.space)!;
    if (!first.has(value.canonical)) first.set(value.canonical, term);
    return first.get(value.canonical)!;
  };

  /** Every row of a built-in predicate. Some may repeat. */
  *rows(predicate: string): Iterable<readonly string[]> {
    if (predicate === '$illTyped') return yield* this.illTyped;
    for (const [spelling, reading] of this.readings)
      yield* this.rowsOf(predicate, spelling, reading);
    for (const iris of this.datatypeRows(predicate)) yield iris.map(iriText);
    if (predicate !== '$inside' && predicate !== '$outside') return;
    for (const datatype of Array.from(this.recognized.keys(), iriText)) {
      const inside = this.regionsWithin([datatype]).map(({ name }) => name);
      for (const { name } of this.regionsWithin([]))
        if (inside.includes(name) === (predicate === '$inside')) yield [name, datatype];
    }
  }

  /** The rows that a constant adds once a rule has put it in a fact. */
  *rowsAbout(predicate: string, constant: string): Iterable<readonly string[]> {
    if (this.has(constant) && !this.goalOnly.has(constant)) return;
    if (isTripleText(constant)) {
      for (const part of tripleOf(constant)) yield* this.rowsAbout(predicate, part);
      if (this.allTyped && leavesOf(constant).some((leaf) => isIllTyped(this.read(leaf)))) return;
    }
    const canonical = isLiteralText(constant) ? textOf(this.operandOf(constant)) : constant;
    const spelling = this.read(canonical).value === undefined ? constant : canonical;
    const reading = this.read(spelling);
    if (isIllTyped(reading) && predicate === '$illTyped') yield [spelling, reading.datatype!];
    if (!isIllTyped(reading) || !this.allTyped) yield* this.rowsOf(predicate, spelling, reading);
  }

  private *rowsOf(
    predicate: string,
    spelling: string,
    { datatype, value, plain }: Reading,
  ): Iterable<readonly string[]> {
    const holds = {
      $term: true,
      $plainLiteral: plain,
      $membershipProperty: isMembership(spelling),
      $opaque: value === undefined,
    }[predicate];
    if (holds) yield [this.constant(spelling)];
    if (predicate === TRIPLE && isTripleText(spelling))
      yield [spelling, ...tripleOf(spelling)].map(this.constant);
    if (value === undefined) return;
    if (predicate === '$wellTyped' && datatype !== undefined)
      yield [this.constant(spelling), datatype];
    if (predicate === '$region') yield [this.constant(spelling), this.regionOf(spelling)!];
  }

  private datatypeRows(predicate: string): string[][] {
    const iris = [...this.recognized.keys()];
    const pairs = iris.flatMap((first) => iris.map((second) => [first, second]));
    const shared = (...datatypes: string[]): Region[] =>
      this.regions.filter((region) => datatypes.every((iri) => region.datatypes.includes(iri)));
    const covers = (iri: string, regions: readonly Region[]): boolean =>
      regions.every(({ datatypes }) => datatypes.includes(iri));
    if (predicate === '$datatype') return iris.map((iri) => [iri]);
    if (predicate === '$contained')
      return pairs.filter(([first, second]) => first !== second && covers(second, shared(first)));
    if (predicate === '$disjoint') return pairs.filter((pair) => shared(...pair).length === 0);
    if (predicate !== '$overlap') return [];
    return pairs
      .filter(([first, second]) => first < second && shared(first, second).length > 0)
      .flatMap((pair) =>
        iris
          .filter(
            (third) =>
              covers(third, shared(...pair)) && !pair.some((iri) => covers(third, shared(iri))),
          )
          .map((third) => [...pair, third]),
      );
  }

  private read(term: string): Reading {
    if (!isLiteralText(term)) return {};
    const { datatype: iri, language } = literalOf(term);
    const datatype = this.recognized.has(iri) ? iriText(iri) : undefined;
    const plain = iri === XSD_STRING || language !== '';
    const value = valueOf(term, this.recognized);
    if (value !== undefined) return { datatype, value, plain };
    // Before RDF 1.1 a plain literal is its own value, whether or not a recognized datatype holds it.
    return plain && !this.allTyped
      ? { value: valueOf(term) ?? untypedString(term), plain }
      : { datatype };
  }
}

/** Of a string with a character that XML forbids. */
function untypedString(term: string): Value {
  const { space } = valueOf('""')!;
  const canonical = literalOf(term).lexical;
  return { space, canonical, cell: space.cellOf(canonical) };
}
