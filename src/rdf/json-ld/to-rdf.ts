// From JSON to triples in one walk, which does the work of Expansion and of Deserialization to RDF
// (JSON-LD 1.1 Processing Algorithms and API, 5.1 and 8.1) and builds no expanded document.
import { inputError } from '../../logic/errors.js';
import { rdf } from '../../logic/names.js';
import type { TripleSink } from '../triple-sink.js';
import type { BatchParser } from './batches.js';
import type { Context, Key, TermDefinition } from './context.js';
import { Entries, hasKeyword, type Entry } from './entries.js';
import {
  asArray,
  isArray,
  isObject,
  LongArray,
  notJsonLd,
  shown,
  type Json,
  type JsonArray,
  type JsonObject,
} from './json.js';
import type { ContextProcessor } from './process-context.js';
import { jsonLiteral, type MaybeTerm, type TermMaker } from './terms.js';

const [TYPE, FIRST, REST, NIL] = ['type', 'first', 'rest', 'nil'].map(rdf);
const DEFAULT_GRAPH = '';
const MAPS = ['@index', '@id', '@type'];

type Take = (term: MaybeTerm, kind: 'node' | 'value' | 'list') => void;

/** Where a value stands. */
interface Place {
  readonly graph: MaybeTerm;
  /**
   * The key that it is a value of, and what takes its term. At the top of a graph there is neither.
   */
  readonly property?: string;
  readonly take?: Take;
  readonly isInList?: boolean;
  readonly isInMap?: boolean;
  /** Its identifier unless it has one, from the key of a map. */
  readonly id?: string | null;
  /** In a graph container, a value is a graph of its own. In a map, unless it is one already. */
  readonly isGraph?: boolean;
}

export class Converter {
  /** A long array waits here, so that its reader can pause between the elements. */
  private readonly waiting: Iterator<unknown>[] = [];
  private readonly predicates = new WeakMap<Key, MaybeTerm>();

  constructor(
    private readonly contexts: ContextProcessor,
    private readonly terms: TermMaker,
    private readonly parser: BatchParser,
    private readonly sink: TripleSink,
  ) {}

  /** Converts the document's object, or an element of its array. It yields where it may pause. */
  *convert(object: JsonObject, isWhole: boolean): Generator<void> {
    const place = { graph: DEFAULT_GRAPH };
    const entries = this.entriesOf(this.contexts.initial, object, place);
    const graph = isWhole && entries.hasOnly('@graph') ? entries.get('@graph') : undefined;
    if (graph) this.graph(graph, DEFAULT_GRAPH);
    else this.object(entries, place);
    for (let work = this.waiting.pop(); work; work = this.waiting.pop())
      while (!work.next().done) yield;
  }

  private readonly onDropped = ({ name, term }: Key): void => {
    // A term that is defined as null is dropped on purpose.
    if (!term)
      this.terms.warn(
        `${shown(name)} is a key that the context maps to no IRI, so JSON-LD leaves out its triples`,
      );
  };

  private entriesOf(
    context: Context,
    object: JsonObject,
    { property, isInMap = false }: Place,
  ): Entries {
    return new Entries(this.contexts, this.onDropped, context, property, object, isInMap);
  }

  private add(subject: MaybeTerm, predicate: MaybeTerm, object: MaybeTerm, graph: MaybeTerm): void {
    if (subject && predicate && object && graph !== undefined)
      this.sink.add(subject, predicate, object, graph || undefined);
  }

  private value(context: Context, value: Json, place: Place): void {
    if (value === null) return;
    if (typeof value !== 'object') this.scalar(context, value, place);
    else if (!isArray(value)) this.object(this.entriesOf(context, value, place), place);
    else if (place.isInList) this.list(context, value, place);
    else if (value instanceof LongArray) this.waiting.push(this.inTurn(context, value, place));
    else for (const element of value) this.value(context, element, place);
  }

  private *inTurn(context: Context, elements: Iterable<Json>, place: Place): Generator<void> {
    for (const element of elements) yield this.value(context, element, place);
  }

  private scalar(outer: Context, value: string | number | boolean, place: Place): void {
    const { property, take } = place;
    if (property === undefined || take === undefined) return this.floating(value);
    const context = this.contexts.scoped(outer, outer.key(property).term, 'property');
    const term: Partial<TermDefinition> = context.key(property).term ?? {};
    const {
      type,
      language = context.settings.language,
      direction = context.settings.direction,
    } = term;
    if (place.isGraph) take(this.nameOf(place), 'node');
    else if (typeof value === 'string' && (type === '@id' || type === '@vocab'))
      take(
        this.terms.resource(type === '@id' ? context.expandId(value) : context.expandType(value)),
        'node',
      );
    else
      take(
        this.terms.literal(value, type?.[0] === '@' ? undefined : type, language, direction),
        'value',
      );
  }

  private floating(value: Json): void {
    this.terms.warn(`${shown(value)} is not the value of any property, so JSON-LD leaves it out`);
  }

  private object(entries: Entries, place: Place): void {
    const { take } = place;
    const value = entries.get('@value');
    const members = entries.get('@list') ?? entries.get('@set');
    if (members && !value && !entries.hasOnly(members.key.meaning ?? '', '@index'))
      throw notJsonLd(
        'invalid set or list object',
        `${members.key.meaning} may have only @index beside it`,
      );
    if (members?.key.meaning === '@set' && !value) {
      // In a list, its members are the list's own.
      for (const member of place.isInList ? asArray(members.value) : [members.value])
        this.value(members.context, member, place);
    } else if (
      place.isGraph &&
      !(place.isInMap && entries.get('@graph') && entries.hasOnly('@graph', '@id', '@index'))
    ) {
      if (value?.value === null) return;
      const graph = this.nameOf(place);
      take?.(graph, 'node');
      this.object(entries, { graph });
    } else if (value) {
      const term = this.terms.valueObject(entries, value.value);
      if (term !== null && take) take(term, 'value');
      else if (term !== null) this.floating(value.value);
    } else if (members) {
      if (take)
        this.list(members.context, isArray(members.value) ? members.value : [members.value], place);
      else this.floating(members.value);
    } else if (!(entries.get('@language') && entries.hasOnly('@language')))
      this.node(entries, place);
  }

  private nameOf({ id }: Place): MaybeTerm {
    return id === undefined ? this.terms.blank() : this.terms.resource(id);
  }

  private node(entries: Entries, place: Place): void {
    const { graph } = place;
    const id = entries.get('@id');
    if (isObject(id?.value))
      throw inputError('JSON-LD 1.1 has no triple terms, so "@id" must be a string');
    if (id && typeof id.value !== 'string') throw notJsonLd('invalid @id value', shown(id.value));
    const subject = id
      ? this.terms.resource(id.context.expandId(id.value as string))
      : this.nameOf(place);
    place.take?.(subject, 'node');
    for (const type of entries.types ?? [])
      this.add(subject, TYPE, this.terms.resource(type), graph);
    for (const entry of entries.properties) this.property(subject, entry, graph, false);
    for (const entry of entries.keywords) {
      const { meaning } = entry.key;
      if (meaning === '@graph') this.graph(entry, subject);
      else if (meaning === '@reverse') this.reverse(subject, entry, graph);
      else if (meaning === '@included') this.included(entry, graph);
      else if (meaning !== '@id' && meaning !== '@index')
        this.terms.warn(`"${meaning}" means nothing in a node, so JSON-LD leaves it out`);
    }
  }

  private graph({ context, value }: Entry, graph: MaybeTerm): void {
    if (!Array.isArray(value)) return this.value(context, value, { graph });
    for (const element of this.parser.elements(value)) this.value(context, element, { graph });
  }

  private included({ context, value }: Entry, graph: MaybeTerm): void {
    const take: Take = (_term, kind) => {
      if (kind !== 'node') throw notJsonLd('invalid @included value', 'it may hold only nodes');
    };
    this.value(context, value, { graph, property: '@included', take });
  }

  private reverse(subject: MaybeTerm, { context, value }: Entry, graph: MaybeTerm): void {
    if (!isObject(value)) throw notJsonLd('invalid @reverse value', shown(value));
    const entries = this.entriesOf(context, value, { graph });
    if (entries.keywords.length > 0 || entries.types)
      throw notJsonLd('invalid reverse property map', 'it holds a keyword');
    for (const entry of entries.properties) this.property(subject, entry, graph, true);
  }

  private property(subject: MaybeTerm, entry: Entry, graph: MaybeTerm, inReverse: boolean): void {
    const { context, key, value } = entry;
    const { term, name } = key;
    let predicate = this.predicates.get(key);
    if (predicate === undefined)
      this.predicates.set(key, (predicate = this.terms.resource(key.meaning)));
    const take: Take =
      inReverse === (term?.isReverse ?? false)
        ? (object) => this.add(subject, predicate, object, graph)
        : (object, kind) => {
            if (kind !== 'node')
              throw notJsonLd('invalid reverse property value', `${shown(name)} holds a ${kind}`);
            this.add(object, predicate, subject, graph);
          };
    const container = term?.container ?? [];
    const place = { graph, property: name, take, isGraph: container.includes('@graph') };
    if (term?.type === '@json') {
      const literal = jsonLiteral(value);
      if (container.includes('@list')) this.chain(place, (append) => append(literal, 'value'));
      else take(literal, 'value');
    } else if (container.length === 0) this.value(context, value, place);
    else if (container.includes('@list')) this.listContainer(context, value, place);
    else if (isObject(value) && container.includes('@language'))
      this.languageMap(context, term, value, take);
    else if (MAPS.some((kind) => container.includes(kind)))
      if (term && isObject(value)) this.map(context, term, value, place);
      else this.value(context, value, { ...place, isGraph: false });
    else this.value(context, value, place);
  }

  private listContainer(context: Context, value: Json, place: Place): void {
    if (isArray(value)) return this.list(context, value, place);
    const isAsItIs =
      value === null ||
      (isObject(value) && (hasKeyword(context, value, '@list') || value['@value'] === null));
    if (isAsItIs) this.value(context, value, place);
    else this.list(context, [value], place);
  }

  private list(context: Context, members: JsonArray, place: Place): void {
    this.chain(place, (take) => {
      const inner = { graph: place.graph, property: place.property, take, isInList: true };
      for (const member of members) this.value(context, member, inner);
    });
  }

  /** Makes an RDF list of the terms that `fill` appends. */
  private chain({ graph, take }: Place, fill: (append: Take) => void): void {
    let attach = (head: string): void => take?.(head, 'list');
    fill((member) => {
      const cell = this.terms.blank();
      attach(cell);
      this.add(cell, FIRST, member, graph);
      attach = (rest) => this.add(cell, REST, rest, graph);
    });
    attach(NIL);
  }

  private languageMap(
    context: Context,
    term: TermDefinition | undefined,
    map: JsonObject,
    take: Take,
  ): void {
    const { direction = context.settings.direction } = term ?? {};
    for (const name in map) {
      const language = context.key(name).meaning === '@none' ? null : name;
      for (const text of asArray(map[name])) {
        if (text === null) continue;
        if (typeof text !== 'string') throw notJsonLd('invalid language map value', shown(text));
        take(this.terms.literal(text, undefined, language, direction), 'value');
      }
    }
  }

  /** A map whose keys are indexes, identifiers or types. */
  private map(
    context: Context,
    { container, index }: TermDefinition,
    map: JsonObject,
    outer: Place,
  ): void {
    const { graph } = outer;
    const base = container.includes('@index') ? context : (context.settings.previous ?? context);
    const hasTypes = container.includes('@type');
    for (const name in map) {
      const isNone = context.key(name).meaning === '@none';
      const id = container.includes('@id') && !isNone ? context.expandId(name) : undefined;
      const take: Take = (node, kind) => {
        outer.take?.(node, kind);
        if (isNone || (!hasTypes && index === undefined)) return;
        if (kind !== 'node')
          throw notJsonLd(
            'invalid value object',
            `the key ${shown(name)} of a map would describe a ${kind}`,
          );
        if (index === undefined)
          return this.add(node, TYPE, this.terms.resource(context.expandType(name)), graph);
        const predicate = this.terms.resource(context.key(index).meaning);
        this.scalar(context, name, {
          graph,
          property: index,
          take: (object) => this.add(node, predicate, object, graph),
        });
      };
      const inner = hasTypes ? this.contexts.scoped(base, base.key(name).term, 'key') : base;
      this.value(inner, map[name], { ...outer, take, id, isInMap: true });
    }
  }
}
