import { iriOf, isBlankText, isLiteralText, literalOf, XSD_STRING } from '../../logic/term-text.js';
import { Spellings, type Layout } from './chunks.js';
import type { Grouped } from './grouped.js';

/** What follows an object, by what the next triple shares with it. */
const ENDS = [']\n  }', '],\n    ', ', '];

const identifier = (text: string): string => (isBlankText(text) ? text : iriOf(text));

function valueOf(text: string): object {
  if (!isLiteralText(text)) return { '@id': identifier(text) };
  const { lexical, datatype, language, direction } = literalOf(text);
  if (direction !== '')
    return { '@value': lexical, '@language': language, '@direction': direction };
  if (language !== '') return { '@value': lexical, '@language': language };
  return datatype === XSD_STRING ? { '@value': lexical } : { '@value': lexical, '@type': datatype };
}

/** The expanded form, which needs no context. */
export function jsonLdLayout(triples: Grouped): Layout {
  const { dictionary } = triples;
  const names = new Spellings(dictionary, (text) => JSON.stringify(identifier(text)));
  const values = new Spellings(dictionary, (text) => JSON.stringify(valueOf(text)));
  return {
    start: '[',
    row(chunk, index) {
      const shared = triples.shared(index);
      const subject = triples.term(index, 0);
      const predicate = triples.term(index, 1);
      if (dictionary.isLiteral(subject) || dictionary.isLiteral(predicate))
        throw triples.refusal(index, 'JSON-LD', 'a literal as subject or predicate');
      if ([subject, predicate, triples.term(index, 2)].some((id) => dictionary.isTriple(id)))
        throw triples.refusal(index, 'JSON-LD', 'a triple term');
      if (shared === 0) {
        if (index > 0) chunk.text(',');
        if (triples.opensGraph(index)) {
          chunk.text('\n  { "@id": ');
          names.write(chunk, triples.graph(index), ', "@graph": [');
        }
        chunk.text('\n  {\n    "@id": ');
        names.write(chunk, subject, ',\n    ');
      }
      if (shared < 2) names.write(chunk, predicate, ': [');
      values.write(chunk, triples.term(index, 2), ENDS[triples.shared(index + 1)]);
      if (triples.closesGraph(index)) chunk.text('\n  ] }');
    },
    end: '\n]\n',
  };
}
