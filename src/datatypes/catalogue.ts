import { literalOf } from '../logic/term-text.js';
import { DATE_SPACES } from './dates.js';
import { DECIMALS } from './decimals.js';
import { DURATIONS } from './durations.js';
import { DOUBLES, FLOATS } from './floats.js';
import { HTML_FRAGMENTS } from './html.js';
import { JSON_VALUES } from './json.js';
import {
  BASE64_OCTETS,
  BOOLEANS,
  DIRECTED,
  DIRECTED_STRINGS,
  HEX_OCTETS,
  STRINGS,
  TAGGED,
  TAGGED_STRINGS,
  URIS,
} from './strings.js';
import type { Cell, LexicalMapping, ValueSpace } from './value-space.js';
import { XML_FRAGMENTS } from './xml.js';

/** Two values are identical exactly when their spaces and their canonical texts are. */
export interface Value {
  readonly space: ValueSpace;
  readonly canonical: string;
  readonly cell: Cell;
}

export interface KnownDatatype {
  readonly iri: string;
  readonly space: ValueSpace;
  /** The cells of the space that hold its values. */
  readonly cells: ReadonlySet<Cell>;
  /** Undefined for an ill-typed form. */
  parse(lexical: string): Value | undefined;
}

function known(iri: string, space: ValueSpace, mapping: LexicalMapping): KnownDatatype {
  const cells = new Set(space.cells.filter((cell) => cell.datatypes.includes(iri)));
  return {
    iri,
    space,
    cells,
    parse(lexical) {
      const canonical = mapping(lexical);
      if (canonical === undefined) return undefined;
      const cell = space.cellOf(canonical);
      return cells.has(cell) ? { space, canonical, cell } : undefined;
    },
  };
}

export function datatypesOf(space: ValueSpace): KnownDatatype[] {
  return Array.from(space.mappings, ([iri, mapping]) => known(iri, space, mapping));
}

const SPACES = [
  ...[
    STRINGS,
    TAGGED_STRINGS,
    BOOLEANS,
    DECIMALS,
    FLOATS,
    DOUBLES,
    ...Object.values(DATE_SPACES),
    DURATIONS,
  ],
  ...[HEX_OCTETS, BASE64_OCTETS, URIS, XML_FRAGMENTS, HTML_FRAGMENTS],
  ...[DIRECTED_STRINGS, JSON_VALUES],
];

/** By IRI: the RDF-compatible XSD types of RDF 1.1 Concepts, section 5.1, and the datatypes of RDF itself. */
export const SUPPORTED: ReadonlyMap<string, KnownDatatype> = new Map(
  SPACES.flatMap(datatypesOf).map((datatype) => [datatype.iri, datatype]),
);

/** The value of a literal's N-Triples text. Undefined where it is ill-typed, or its datatype is not among the given ones. */
export function valueOf(text: string, datatypes = SUPPORTED): Value | undefined {
  const { lexical, datatype, language, direction } = literalOf(text);
  if (direction !== '' && datatypes.has(datatype))
    return { space: DIRECTED_STRINGS, canonical: text, cell: DIRECTED };
  if (language !== '' && datatypes.has(datatype))
    return { space: TAGGED_STRINGS, canonical: text, cell: TAGGED };
  return datatypes.get(datatype)?.parse(lexical);
}

export function sameValue(left: Value, right: Value): boolean {
  return left.space === right.space && left.canonical === right.canonical;
}
