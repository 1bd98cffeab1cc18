// Products, people and orders, for SPARQL queries.
import type { Random } from './random.js';
import { ex, rdfs, SUBCLASS, triple, TYPE, xsd, type Files } from './terms.js';

const WORDS =
  'red blue green steel oak wool lamp chair kettle scarf Åland café zinc ultra mini classic'.split(
    ' ',
  );
const KINDS = 200;

const typed = (value: string | number, datatype: string): string => `"${value}"^^${xsd(datatype)}`;

function* triples(products: number, random: Random): Iterable<string> {
  const [makers, people] = [Math.floor(products / 50) + 1, Math.floor(products / 2) + 1];
  const phrase = (length: number): string =>
    Array.from({ length }, () => WORDS[Math.floor(random.fraction() * WORDS.length)]).join(' ');
  /** Low numbers are the more popular. */
  const some = (kind: string, count: number): string =>
    ex(`${kind}${Math.floor(count * random.fraction() ** 2)}`);
  const twoDigits = (most: number): string => `${random.between(1, most)}`.padStart(2, '0');

  yield triple(ex('Kind0'), SUBCLASS, ex('Product'));
  yield triple(ex('buyer'), rdfs('range'), ex('Customer'));
  yield triple(ex('Customer'), SUBCLASS, ex('Person'));
  yield triple(ex('friend'), rdfs('subPropertyOf'), ex('knows'));
  for (let i = 1; i < KINDS; i++) yield triple(ex(`Kind${i}`), SUBCLASS, ex(`Kind${(i - 1) >> 2}`));
  for (let i = 0; i < makers; i++)
    yield triple(
      ex(`maker${i}`),
      ex('country'),
      `"${random.choice(['DE', 'FR', 'JP', 'NO', 'US'])}"`,
    );
  for (let i = 0; i < people; i++) {
    const person = ex(`person${i}`);
    yield triple(person, ex('name'), `"${phrase(2)} ${i}"`);
    for (let link = 0; link < 2; link++)
      yield triple(person, ex(random.choice(['friend', 'knows'])), some('person', people));
  }
  for (let i = 0; i < products; i++) {
    const product = ex(`product${i}`);
    yield triple(product, TYPE, ex(`Kind${random.below(KINDS)}`));
    yield triple(
      product,
      rdfs('label'),
      `"${phrase(3)} ${i}"@${random.choice(['en', 'en', 'en-gb', 'de'])}`,
    );
    yield triple(product, ex('maker'), some('maker', makers));
    const price = `${random.between(1, 999)}.${random.below(10)}${random.between(1, 9)}`;
    yield triple(product, ex('price'), typed(price, 'decimal'));
    if (i > 0 && random.fraction() < 0.7)
      yield triple(product, ex('partOf'), ex(`product${random.below(i)}`));
  }
  for (let i = 0; i < 2 * products; i++) {
    const order = ex(`order${i}`);
    yield triple(order, ex('buyer'), some('person', people));
    yield triple(order, ex('item'), some('product', products));
    yield triple(order, ex('quantity'), typed(random.between(1, 9), 'integer'));
    const day = `${random.between(2021, 2024)}-${twoDigits(12)}-${twoDigits(28)}`;
    yield triple(order, ex('date'), typed(day, 'date'));
    if (random.fraction() < 0.3)
      yield triple(order, ex('rating'), typed(random.between(1, 5), 'integer'));
  }
}

export const shop = (products: number, random: Random): Files => ({
  'data.nt': triples(products, random),
});
