// What the command line and the library read alike.
import type { Table } from '../engine/storage/table.js';
import { inputError } from '../logic/errors.js';

/** The IRIs of names such as `xsd:integer`, `<http://...>` or `http://...`. */
export function datatypeIris(
  names: readonly string[] | undefined,
  prefixes: ReadonlyMap<string, string>,
): string[] | undefined {
  return names?.map((name) => {
    if (name.startsWith('<') && name.endsWith('>')) return name.slice(1, -1);
    const colon = name.indexOf(':');
    if (colon < 0)
      throw inputError(`the datatype "${name}" has no prefix`, {
        hint: 'Write it like xsd:integer, or as a whole IRI.',
      });
    const namespace = prefixes.get(name.slice(0, colon));
    return namespace === undefined ? name : namespace + name.slice(colon + 1);
  });
}

/** An empty table fits any arity. */
export function aritiesOf(tables: ReadonlyMap<string, Table>): Map<string, number> {
  return new Map(
    [...tables].filter(([, { size }]) => size > 0).map(([name, { arity }]) => [name, arity]),
  );
}
