const WORDS = 624;
const SHIFT = 397;

/**
 * Matsumoto and Nishimura's Mersenne Twister, seeded and drawn from as Python's `random` does it.
 * So a seed gives the workloads whose answers were published.
 */
export class Random {
  private readonly state = new Uint32Array(WORDS);
  private at = 0;

  /** The seed is a whole number below 2^32. */
  constructor(seed: number) {
    const { state } = this;
    const spread = (at: number, factor: number): number =>
      Math.imul(state[at - 1] ^ (state[at - 1] >>> 30), factor);
    state[0] = 19650218;
    for (let at = 1; at < WORDS; at++) state[at] = spread(at, 1812433253) + at;
    for (let step = 0; step < 2 * WORDS - 1; step++) {
      const at = 1 + (step % (WORDS - 1));
      state[at] =
        step < WORDS
          ? (state[at] ^ spread(at, 1664525)) + seed
          : (state[at] ^ spread(at, 1566083941)) - at;
      if (at === WORDS - 1) state[0] = state[at];
    }
    state[0] = 0x80000000;
  }

  /** At least 0, and below 1. */
  fraction(): number {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  below(bound: number): number {
    if (!(bound >= 1)) throw new Error('the size is too small for this workload');
    for (;;) {
      const drawn = this.word() >>> Math.clz32(bound);
      if (drawn < bound) return drawn;
    }
  }

  /** Both ends included. */
  between(low: number, high: number): number {
    return low + this.below(high - low + 1);
  }

  choice<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }

  private word(): number {
    const { state, at } = this;
    this.at = (at + 1) % WORDS;
    const joined = (state[at] & 0x80000000) | (state[this.at] & 0x7fffffff);
    let word = (state[at] =
      state[(at + SHIFT) % WORDS] ^ (joined >>> 1) ^ (joined & 1 ? 0x9908b0df : 0));
    word ^= word >>> 11;
    word ^= (word << 7) & 0x9d2c5680;
    word ^= (word << 15) & 0xefc60000;
    return (word ^ (word >>> 18)) >>> 0;
  }
}
