import {
  comparableOf,
  relateIdentity,
  relateValues,
  type Comparable,
} from '../datatypes/compare.js';
import type { Compare } from '../engine/storage/database.js';
import type { Dictionary } from '../engine/storage/dictionary.js';

/** How many parsed literals are kept. Each id has one place, which it shares with others. */
const CACHE_SIZE = 1 << 18;

function holdsOfDifference(operator: Parameters<Compare>[0], difference: number): boolean {
  if (difference === 0) return operator === '=' || operator === '<=' || operator === '>=';
  if (operator === '=' || operator === '!=') return operator === '!=';
  return difference < 0 === (operator === '<' || operator === '<=');
}

/** SPARQL's operators on literals, and identity on other terms. A type error is false. */
export function valueComparer(dictionary: Dictionary, onError?: () => void): Compare {
  let cache: ({ id: number; value: Comparable | undefined } | undefined)[] | undefined;
  const comparable = (id: number): Comparable | undefined => {
    cache ??= new Array(CACHE_SIZE);
    let entry = cache[id % CACHE_SIZE];
    if (entry?.id !== id)
      cache[id % CACHE_SIZE] = entry = { id, value: comparableOf(dictionary.text(id)) };
    return entry.value;
  };
  return (operator, left, right) => {
    const difference = dictionary.integerOf(left) - dictionary.integerOf(right);
    if (!Number.isNaN(difference)) return holdsOfDifference(operator, difference);
    const bothLiterals = dictionary.isLiteral(left) && dictionary.isLiteral(right);
    const first = bothLiterals ? comparable(left) : undefined;
    const second = first && comparable(right);
    const outcome = second
      ? relateValues(operator, first, second)
      : relateIdentity(operator, left === right, bothLiterals);
    if (outcome === undefined) onError?.();
    return outcome === true;
  };
}
