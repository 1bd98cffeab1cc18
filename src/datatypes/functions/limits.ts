// A rule that squares a number or doubles a string would soon take all time and memory in one step.
// Passing a limit is no error value, which would drop the match and so change a verdict: it ends the work.
import { LimitError } from '../../logic/errors.js';
import { MAX_TRIPLE_DEPTH } from '../../logic/term-text.js';

const MAX_DIGITS = 100_000;
const MAX_CHARACTERS = 50_000_000;

const MAX_BITS = Math.ceil(MAX_DIGITS * Math.log2(10));

export function checkDigits(digits: bigint, scale = 0): void {
  const isShort = BigInt.asIntN(64, digits) === digits;
  if (scale > MAX_DIGITS || (!isShort && BigInt.asIntN(MAX_BITS + 1, digits) !== digits))
    throw new LimitError(`a computed number passed the limit of ${MAX_DIGITS} digits`);
}

export function checkCharacters(length: number): void {
  if (length > MAX_CHARACTERS)
    throw new LimitError(`a computed string passed the limit of ${MAX_CHARACTERS} characters`);
}

export function checkNesting(levels: number): void {
  if (levels > MAX_TRIPLE_DEPTH)
    throw new LimitError(`a computed triple term passed the limit of ${MAX_TRIPLE_DEPTH} levels`);
}
