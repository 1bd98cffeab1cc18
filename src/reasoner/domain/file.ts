import { Parser } from 'n3';
import { inputError, InputError, type Diagnostic } from '../../logic/errors.js';
import { termText } from '../../rdf/rdfjs.js';

const MOST_ERRORS = 10;

/** The line's term, read as the object of a triple. Undefined if it is not exactly one. */
function termOf(line: string): string | undefined {
  try {
    const triples = new Parser({ format: 'N-Triples' }).parse(`<a:s> <a:p> ${line}\n.`);
    return triples.length === 1 && triples[0].object.termType !== 'BlankNode'
      ? termText(triples[0].object)
      : undefined;
  } catch {
    return undefined;
  }
}

/** The distinct terms of a file that holds one N-Triples term a line. Empty lines and `#` comments are skipped. */
export function parseDomain(text: string, file: string): string[] {
  const terms = new Set<string>();
  const errors: Diagnostic[] = [];
  for (const [at, sourceLine] of text.split(/\r\n?|\n/).entries()) {
    const line = sourceLine.trim();
    if (line === '' || line.startsWith('#')) continue;
    const term = termOf(line);
    if (term !== undefined) {
      terms.add(term);
      continue;
    }
    const message = line.startsWith('_:')
      ? 'a domain holds IRIs and literals, not blank nodes'
      : 'expected one IRI or literal, as N-Triples writes it';
    const place = {
      file,
      line: at + 1,
      column: sourceLine.indexOf(line) + 1,
      length: line.length,
      sourceLine,
    };
    if (
      errors.push({
        severity: 'error',
        message,
        ...place,
        hint: 'Write <http://example.org/ann> or "Ann", alone on its line.',
      }) === MOST_ERRORS
    )
      break;
  }
  if (errors.length > 0) throw new InputError(errors);
  if (terms.size === 0)
    throw inputError('the domain is empty', { file, hint: 'A domain needs at least one term.' });
  return [...terms];
}
