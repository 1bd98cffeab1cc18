// Two triple terms are one exactly when their parts are. A case gives terms values without regard
// to that, so it is a model only if it happens to keep to it.
import { Relation } from '../../engine/storage/relation.js';
import { LimitError } from '../../logic/errors.js';
import type { Scope } from '../scope.js';

/** Ends the search where the present case makes two triple terms one but not their parts, or the reverse. */
export function checkTripleTerms(scope: Scope): void {
  const { standIns, vocabulary } = scope;
  const valueOf = (term: number): number => standIns.get(term) ?? term;
  const wholes = new Map<number, number>();
  const parts = new Relation('', 3);
  for (const [term, own] of vocabulary.tripleTerms) {
    const values = own.map(valueOf);
    const isNew = parts.add(values);
    if (isNew && !wholes.has(valueOf(term))) wholes.set(valueOf(term), parts.size - 1);
    else if (wholes.get(valueOf(term)) !== parts.find(values))
      throw new LimitError(
        `whether ${vocabulary.show(term)} is the same as another triple term depends on values that the data leaves open`,
      );
  }
}
