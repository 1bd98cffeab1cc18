// What the generators write with.
import { rdfs } from '../../src/logic/names.js';

/** By file name, its text in pieces. */
export type Files = Record<string, Iterable<string>>;

export { rdfs, RDF_TYPE as TYPE, xsd } from '../../src/logic/names.js';
export const ex = (name: string): string => `<http://example.org/${name}>`;
export const owl = (name: string): string => `<http://www.w3.org/2002/07/owl#${name}>`;
export const SUBCLASS = rdfs('subClassOf');

export const triple = (subject: string, property: string, object: string): string =>
  `${subject} ${property} ${object} .\n`;

/** What `make` gives for each number from `start` to just below `end`. */
export function* range<T>(start: number, end: number, make: (serial: number) => T): Iterable<T> {
  for (let serial = start; serial < end; serial++) yield make(serial);
}

export function* chain<T>(...parts: Iterable<T>[]): Iterable<T> {
  for (const part of parts) yield* part;
}
