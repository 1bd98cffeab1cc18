import { XSD } from '../logic/names.js';
import { literalText } from '../logic/term-text.js';
import type { Datatype } from './datatype.js';

/** Values that no datatype tells apart. */
export interface Cell {
  /** The IRIs of the datatypes that hold these values. */
  readonly datatypes: readonly string[];
  readonly size: number;
  /** The N-Triples text of a literal, in one of `datatypes`. Each index below `size` gives another value. */
  example(index: number, datatype: string): string;
}

/** A lexical form's value, as a text that is unique within its space. Undefined where the form is not of the datatype's syntax. */
export type LexicalMapping = (lexical: string) => string | undefined;

/** The values of a primitive datatype, cut into cells by the datatypes derived from it. Any two spaces are disjoint. */
export interface ValueSpace {
  /** By IRI. A form is well-typed when it has a value, and the value's cell lists the datatype. */
  readonly mappings: ReadonlyMap<string, LexicalMapping>;
  readonly cells: readonly Cell[];
  cellOf(canonical: string): Cell;
  /**
   * A shortcut, which may always decline: the cell of the bytes from `start` to `end`, if they are ASCII without a backslash,
   * and a form that each of `mappings` whose datatype holds that cell maps to itself.
   */
  readonly glance?: (bytes: Uint8Array, start: number, end: number) => Cell | undefined;
}

export const xsdIri = (local: string): string => XSD + local;

export function cell(
  datatypes: readonly string[],
  size: number,
  lexical: (index: number, datatype: string) => string,
): Cell {
  return {
    datatypes,
    size,
    example: (index, datatype) => literalText(lexical(index, datatype), datatype),
  };
}

/** The space of a datatype from which no other is derived. */
export function spaceOf(datatype: Datatype): ValueSpace {
  const whole = cell([datatype.iri], datatype.size ?? Infinity, (index) => datatype.example(index));
  return {
    mappings: new Map([[datatype.iri, (lexical) => datatype.canonical(lexical)]]),
    cells: [whole],
    cellOf: () => whole,
  };
}
