import { RDF } from '../logic/names.js';
import { spaceOf } from './value-space.js';

export const HTML_FRAGMENTS = spaceOf({ iri: `${RDF}HTML`, canonical: (lexical) => lexical, example: (index) => `<p>${index}</p>` });
