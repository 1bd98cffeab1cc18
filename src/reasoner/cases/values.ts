import type { Region } from '../../datatypes/regions.js';
import type { Scope } from '../scope.js';

/** A region's values, as far as they have been listed. */
interface Stock {
  readonly literals: Iterator<string>;
  readonly listed: number[];
  /** The values that the problem names. They are listed last. */
  readonly named: number[];
  dealt: number;
}

/**
 * Deals out values as literal ids: first those that nothing names, each once, and then all of them in turn.
 * A term with an unnamed value of its own gains no facts but its types, so no other value of that region makes less true.
 */
export class ValueSupply {
  private readonly stocks = new Map<Region, Stock>();

  constructor(private readonly scope: Scope) {}

  /** Undefined for the resources outside every datatype. With a `stride`, so many terms in a row get one value. */
  next(region: Region, stride = 1, offset = 0): number | undefined {
    if (region.size === 0) return undefined;
    let stock = this.stocks.get(region);
    if (stock === undefined)
      this.stocks.set(
        region,
        (stock = { literals: region.literals(), listed: [], named: [], dealt: 0 }),
      );
    const position = Math.floor(stock.dealt++ / stride) + offset;
    this.list(stock, position);
    return stock.listed[position % stock.listed.length];
  }

  /** Deals from the first values again. */
  restart(): void {
    for (const stock of this.stocks.values()) stock.dealt = 0;
  }

  private list(stock: Stock, position: number): void {
    const { dictionary, vocabulary } = this.scope;
    while (stock.listed.length <= position) {
      const { done, value: text } = stock.literals.next();
      if (done) {
        for (const constant of stock.named.splice(0)) stock.listed.push(constant);
        return;
      }
      const literal = dictionary.intern(text);
      const constant = vocabulary.constantOf(literal);
      if (constant < 0) stock.listed.push(literal);
      else (vocabulary.isHidden(constant) ? stock.listed : stock.named).push(constant);
    }
  }
}
