import type { Dictionary } from '../../engine/storage/dictionary.js';
import { type Condition } from '../../logic/atom.js';
import { instantiate } from '../../logic/substitution.js';

/** The conditions with the texts of these ids for their variables. */
export function instanceOf<C extends Condition>(
  dictionary: Dictionary,
  body: readonly C[],
  bindings: ReadonlyMap<string, number> = new Map(),
): C[] {
  return instantiate(
    body,
    new Map(Array.from(bindings, ([name, id]) => [name, dictionary.text(id)])),
  );
}
