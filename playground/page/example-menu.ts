import { EXAMPLES, type Example } from '../examples.js';
import { sameQuestion, type Question } from '../protocol.js';
import { byId, element } from './dom.js';

export class ExampleMenu {
  readonly #menu = byId<HTMLSelectElement>('examples');

  constructor(onChoose: (example: Example) => void) {
    for (const source of new Set(EXAMPLES.map((example) => example.source))) {
      const options = EXAMPLES.filter((example) => example.source === source).map(({ title }) =>
        element('option', {}, title),
      );
      this.#menu.append(element('optgroup', { label: source?.authors ?? 'More' }, ...options));
    }
    this.#menu.addEventListener('change', () =>
      EXAMPLES.filter(({ title }) => title === this.#menu.value).forEach(onChoose),
    );
  }

  /** An example's note is true only of its own text, so an edit takes the note away. */
  select(question: Question): void {
    const example = EXAMPLES.find((one) => sameQuestion(one, question));
    this.#menu.value = example?.title ?? '';
    const { source, place } = example ?? {};
    const credit = source
      ? [
          element(
            'span',
            { class: 'source' },
            `After ${source.authors}, `,
            element('cite', {}, source.title),
            place ? `, ${place}.` : '.',
          ),
        ]
      : [];
    byId('about').replaceChildren(...(example ? [example.note, ' ', ...credit] : []));
  }
}
