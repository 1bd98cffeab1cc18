import type { KnownDatatype } from '../datatypes/catalogue.js';
import { hasDatatypes, hasValueSpaces, recognizedDatatypes } from '../datatypes/recognized.js';
import { Region, regionsOf } from '../datatypes/regions.js';
import { DIRECTED, TAGGED } from '../datatypes/strings.js';
import type { Cell } from '../datatypes/value-space.js';
import { grown, integers } from '../engine/storage/arrays.js';
import type { Database } from '../engine/storage/database.js';
import type { Dictionary } from '../engine/storage/dictionary.js';
import type { Relation } from '../engine/storage/relation.js';
import { TERM, TRIPLE } from '../logic/builtins.js';
import type { Diagnostic, Report } from '../logic/errors.js';
import { RDF, rdf } from '../logic/names.js';
import { abbreviator, withStandardPrefixes } from '../logic/prefixes.js';
import { hasDirective } from '../logic/program.js';
import {
  blankText,
  iriText,
  RDF_DIR_LANG_STRING,
  RDF_LANG_STRING,
  tripleOf,
  tripleText,
  XSD_STRING,
} from '../logic/term-text.js';
import type { Problem } from './problem.js';
import { BuiltinFacts, type Sink } from './vocabulary-facts.js';
import { CLOSING_BRACKET, LiteralReader, QUOTE } from './vocabulary-literals.js';

export { hasDatatypes } from '../datatypes/recognized.js';
export { valueComparer } from './comparer.js';

export type Role = 'data' | 'goal' | 'rules';

/** What is known of a literal. With no `value` it is a name, or ill-typed if it has a datatype. */
interface Reading {
  /** The id of its recognized datatype. */
  readonly datatype?: number;
  readonly value?: number;
  /** Left out where nothing depends on it. */
  readonly cell?: Cell;
}

const NAME: Reading = {};
const MEMBER_PREFIX = `<${RDF}_`;
const UNDERSCORE = 0x5f;
const ILL_TYPED_EXAMPLES = 3;
const SHOWN_LENGTH = 100;
/** A region with no more values than this has a witness for each. */
const SMALL_REGION = 2;

/**
 * The terms in use. It gives each value one constant (de Bruijn and Heymans, section 4.3),
 * and supplies the built-in facts, on which the parts of an axiom set that depend on the vocabulary rest.
 */
export class Vocabulary {
  /** The datatype map, by IRI. */
  readonly recognized: ReadonlyMap<string, KnownDatatype>;
  readonly regions: readonly Region[];
  /** What lies in no recognized datatype. It has no values to list. */
  readonly outside = new Region([], []);

  /** By the constant of each triple term in use: those of its parts. */
  readonly tripleTerms = new Map<number, readonly number[]>();

  /** The constants that have more than one admitted spelling. */
  readonly varied = new Set<number>();
  /** The constants that stand for a value whether or not anything names it. */
  readonly witnesses = new Set<number>();
  /** The names that every vocabulary of this regime has. */
  readonly ownNames: number[] = [];
  /** The built-in relations whose rows describe the term in their first column. */
  readonly descriptions: readonly Relation[];
  private readonly dictionary: Dictionary;
  private readonly literals: LiteralReader;
  private readonly facts: BuiltinFacts;
  private readonly sinks: Record<
    'term' | 'triple' | 'plain' | 'member' | 'opaque' | 'wellTyped' | 'illTyped' | 'region',
    Sink | undefined
  >;
  /** Whether equal values share a constant. */
  readonly normalizes: boolean;
  /** As in RDF 1.1: a string is a typed literal like any other, and an ill-typed literal denotes nothing. */
  private readonly allTyped: boolean;
  private readonly stringType: number | undefined;
  private readonly taggedType: number | undefined;
  private readonly directedType: number | undefined;

  /** Both hold `constant + 1`: by the id of an admitted spelling, and by the number of a value. */
  private constants = integers(0);
  private constantsByValue = integers(0);
  private readonly hidden = new Set<number>();
  private readonly regionsByTerm = new Map<number, Region>();
  private readonly regionTerms = new Map<Cell | undefined, number>();
  /** Since the last warning. */
  private illTyped = { count: 0, examples: [] as number[] };
  /** Kept from the first `mark` on. A number is a term to forget. */
  private undo: (number | (() => void))[] | undefined;

  constructor(
    private readonly problem: Problem,
    database: Database,
    private readonly report?: Report,
  ) {
    const { program } = problem;
    const { dictionary } = database;
    this.dictionary = dictionary;
    this.recognized = recognizedDatatypes(program, problem.datatypes, problem.customDatatypes);
    this.regions = regionsOf(this.recognized);
    this.normalizes = hasDatatypes(program);
    this.allTyped = hasDirective(program, 'literals');
    this.literals = new LiteralReader(dictionary, this.recognized.values());
    [this.stringType, this.taggedType, this.directedType] = [
      XSD_STRING,
      RDF_LANG_STRING,
      RDF_DIR_LANG_STRING,
    ].map((iri) => (this.recognized.has(iri) ? dictionary.intern(iriText(iri)) : undefined));
    const facts = (this.facts = new BuiltinFacts(program, database));
    this.sinks = {
      term: facts.sink(TERM),
      triple: facts.sink(TRIPLE),
      plain: facts.sink('$plainLiteral'),
      member: facts.sink('$membershipProperty'),
      opaque: facts.sink('$opaque'),
      wellTyped: facts.sinkByDatatype('$wellTyped'),
      illTyped: facts.sink('$illTyped'),
      region: facts.sink('$region'),
    };
    this.descriptions = Object.values(this.sinks).flatMap((sink) => sink?.relation ?? []);
    this.nameRegions();
  }

  /** The constant that stands for a term: the first admitted spelling of its value. The first time, adds the built-in facts about it. */
  admit(id: number, role: Role): number {
    const known = id < this.constants.length ? this.constants[id] : 0;
    return known !== 0 ? known - 1 : this.admitNew(id, role);
  }

  /** Admits the terms in these cells, and says whether one has another spelling as its constant. */
  admitCells(cells: Int32Array, from: number, to: number, role: Role): boolean {
    let changed = 0;
    for (let cell = from; cell < to; cell++) changed |= this.admit(cells[cell], role) ^ cells[cell];
    return changed !== 0;
  }

  /** As `admit`, but without admitting, or -1 where no spelling of the value was admitted. */
  constantOf(id: number): number {
    if (this.constants[id] > 0) return this.constants[id] - 1;
    if (this.dictionary.isTriple(id)) {
      const parts = this.partsOf(id).map((part) => this.constantOf(part));
      return parts.includes(-1) ? -1 : (this.constants[this.tripleWith(parts)] ?? 0) - 1;
    }
    const { value } = this.read(id);
    return value === undefined || !this.normalizes ? -1 : (this.constantsByValue[value] ?? 0) - 1;
  }

  /** Whether the term is one spelling of a value, all of whose spellings have one constant. */
  sharesConstant(id: number): boolean {
    return this.normalizes && this.read(id).value !== undefined;
  }

  /** Whether the program reads any built-in fact about a term. */
  get describesTerms(): boolean {
    return this.descriptions.length > 0;
  }

  /** Whether this very spelling is. */
  isAdmitted(id: number): boolean {
    return this.constants[id] > 0;
  }

  isIllTyped(id: number): boolean {
    const { datatype, value } = this.read(id);
    return datatype !== undefined && value === undefined;
  }

  /** The region of a literal's value. Undefined for a term whose value is not known. */
  regionOf(id: number): Region | undefined {
    const { value, cell } = this.read(id);
    return value === undefined ? undefined : this.regionsByTerm.get(this.regionTerm(cell));
  }

  /** The term by which built-in facts name a region. */
  termOf(region: Region): number {
    return this.regionTerm(region.cells[0]);
  }

  /** A term as a message shows it. */
  show(id: number): string {
    const text = abbreviator(withStandardPrefixes(this.problem.graph.prefixes))(
      this.dictionary.text(id),
    );
    return text.length > SHOWN_LENGTH
      ? `${text.slice(0, SHOWN_LENGTH / 2)}...${text.slice(-SHOWN_LENGTH / 2)}`
      : text;
  }

  /** Call it once, after the terms of the data and of the rules. The facts about them reach the database only then. */
  seal(): void {
    const { dictionary, problem } = this;
    const names = [
      ...(this.sinks.member ? [rdf('_1')] : []),
      ...[...this.recognized.keys()].map(iriText),
    ];
    for (const name of names) this.ownNames.push(this.admit(dictionary.intern(name), 'rules'));
    this.facts.describeDatatypes([...this.recognized.keys()], this.regionsByTerm);
    if (hasValueSpaces(problem.program)) {
      for (const region of this.regions) {
        for (const literal of region.literals()) {
          this.witnesses.add(this.admitWitness(dictionary.intern(literal)));
          if (region.size > SMALL_REGION) break;
        }
      }
    }
    this.facts.flush();
    this.warnOfIllTyped();
  }

  warnOfIllTyped(): void {
    if (this.illTyped.count > 0) this.report?.(this.illTypedWarning());
    this.illTyped = { count: 0, examples: [] };
  }

  /** Admits a literal to stand for its value, which exists whether or not anything names it. */
  admitWitness(id: number): number {
    const known = this.constantOf(id);
    if (known >= 0) return known;
    this.admitNew(id, 'rules');
    // Its spelling is left unadmitted, so that the first real use of it is noticed.
    this.constants[id] = 0;
    this.hidden.add(id);
    this.undo?.push(() => this.hidden.delete(id));
    return id;
  }

  mark(): number {
    return (this.undo ??= []).length;
  }

  /** Forgets the admissions since `mark`. The caller truncates the database. */
  rollback(mark: number): void {
    for (const entry of this.undo?.splice(mark).reverse() ?? []) {
      if (typeof entry === 'number') this.constants[entry] = 0;
      else entry();
    }
  }

  /** Makes all admissions so far last, and every mark void. */
  commit(): void {
    this.undo = undefined;
  }

  /** Takes a constant out that has one spelling. The caller removes the built-in facts about it. */
  forget(id: number): void {
    const { value } = this.read(id);
    if (value !== undefined && this.constantsByValue[value] === id + 1)
      this.constantsByValue[value] = 0;
    this.constants[id] = 0;
    this.tripleTerms.delete(id);
  }

  /** Of a triple term, as they are written. */
  partsOf(id: number): number[] {
    return tripleOf(this.dictionary.text(id)).map((part) => this.dictionary.intern(part));
  }

  /** Whether the term is a region, or a witness that nothing else names. */
  isHidden(id: number): boolean {
    return this.hidden.has(id);
  }

  get hiddenIds(): Iterable<number> {
    return this.hidden;
  }

  /** Each region gets a term. One more, of no datatype, takes the plain literals that lie in none. */
  private nameRegions(): void {
    for (const [serial, region] of [this.outside, ...this.regions].entries()) {
      const term = this.dictionary.intern(blankText(`g0_region${serial}`));
      this.hidden.add(term);
      this.regionsByTerm.set(term, region);
      for (const cell of serial === 0 ? [undefined] : region.cells)
        this.regionTerms.set(cell, term);
    }
  }

  private regionTerm(cell: Cell | undefined): number {
    return this.regionTerms.get(cell) ?? this.regionTerms.get(undefined)!;
  }

  private admitNew(id: number, role: Role): number {
    const { sinks } = this;
    if (this.dictionary.isTriple(id)) return this.admitTriple(id, role);
    const { datatype, value, cell } = this.read(id);
    if (value === undefined && datatype !== undefined) {
      if (role !== 'goal' || !this.allTyped) sinks.illTyped?.add(id, datatype);
      if (role !== 'data' && this.allTyped) return id;
      if (role !== 'goal' && this.illTyped.count++ < ILL_TYPED_EXAMPLES)
        this.illTyped.examples.push(id);
    }
    const constant = value !== undefined && this.normalizes ? this.represent(value, id) : id;
    this.remember(id, constant);
    sinks.term?.add(constant);
    if (value === undefined) {
      sinks.opaque?.add(id);
      if (sinks.member && this.isMembershipProperty(id)) sinks.member.add(id);
      return id;
    }
    if (this.dictionary.lastByte(id) !== CLOSING_BRACKET) sinks.plain?.add(constant);
    if (datatype !== undefined) sinks.wellTyped?.add(constant, datatype);
    sinks.region?.add(constant, this.regionTerm(cell));
    return constant;
  }

  private remember(id: number, constant: number): void {
    if (id >= this.constants.length) this.constants = grown(this.constants, this.dictionary.size);
    this.constants[id] = constant + 1;
    this.undo?.push(id);
    if (constant === id || this.varied.has(constant)) return;
    this.varied.add(constant);
    this.undo?.push(() => this.varied.delete(constant));
  }

  /** A triple term's constant is made of those of its parts, so equal values inside make equal terms. */
  private admitTriple(id: number, role: Role): number {
    const written = this.partsOf(id);
    const parts = written.map((part) => this.admit(part, role));
    // Where a part denotes nothing, neither does the whole.
    if (!written.every((part) => this.constants[part] > 0)) return id;
    const constant = parts.every((part, at) => part === written[at]) ? id : this.tripleWith(parts);
    if (!(this.constants[constant] > 0)) {
      this.remember(constant, constant);
      this.tripleTerms.set(constant, parts);
      this.undo?.push(() => this.tripleTerms.delete(constant));
      this.sinks.term?.add(constant);
      this.sinks.opaque?.add(constant);
      this.sinks.triple?.add(constant, ...parts);
    }
    if (constant !== id) this.remember(id, constant);
    return constant;
  }

  private tripleWith(parts: readonly number[]): number {
    const [subject, property, object] = parts.map((part) => this.dictionary.text(part));
    return this.dictionary.intern(tripleText(subject, property, object));
  }

  /** The constant of a value, which `id` becomes if there is none yet. */
  private represent(value: number, id: number): number {
    if (value >= this.constantsByValue.length)
      this.constantsByValue = grown(this.constantsByValue, this.dictionary.size);
    const known = this.constantsByValue[value] - 1;
    if (known >= 0) {
      if (this.hidden.delete(known)) this.undo?.push(() => this.hidden.add(known));
      return known;
    }
    this.constantsByValue[value] = id + 1;
    this.undo?.push(() => (this.constantsByValue[value] = 0));
    return id;
  }

  private read(id: number): Reading {
    const { dictionary, literals } = this;
    if (!dictionary.isLiteral(id)) return NAME;
    const last = dictionary.lastByte(id);
    if (last !== CLOSING_BRACKET) return this.readPlain(id, last !== QUOTE);
    const suffix = literals.suffixOf(id);
    if (suffix === undefined) return NAME;
    const value = literals.numberOf(id, suffix);
    return { datatype: suffix.id, value, cell: literals.cell };
  }

  private readPlain(id: number, tagged: boolean): Reading {
    const directed = tagged && this.literals.hasDirection(id);
    const datatype = directed ? this.directedType : tagged ? this.taggedType : this.stringType;
    if (datatype === undefined && this.allTyped) return NAME;
    const value = id;
    if (tagged) return { datatype, value, cell: directed ? DIRECTED : TAGGED };
    if (datatype === undefined && !this.sinks.region) return { datatype, value, cell: undefined };
    const cell = this.literals.cellOfString(id);
    if (cell.datatypes.length > 0) return { datatype, value, cell };
    // It holds a character that XML forbids. Before RDF 1.1 that was a plain literal still, though no xsd:string.
    return this.allTyped ? { datatype } : { value, cell };
  }

  private isMembershipProperty(id: number): boolean {
    const { dictionary } = this;
    const digits = dictionary.locate(id) + MEMBER_PREFIX.length;
    if (digits >= dictionary.end || dictionary.bytes[digits - 1] !== UNDERSCORE) return false;
    const text = this.dictionary.text(id);
    return text.startsWith(MEMBER_PREFIX) && /^[1-9]\d*>$/.test(text.slice(MEMBER_PREFIX.length));
  }

  private illTypedWarning(): Diagnostic {
    const { count, examples } = this.illTyped;
    const shown = examples.map((id) => this.show(id));
    const rest = count > examples.length ? `, and ${count - examples.length} more` : '';
    return {
      severity: 'warning',
      message: `${count} ill-typed literal${count === 1 ? '' : 's'}: ${shown.join(', ')}${rest}`,
    };
  }
}
