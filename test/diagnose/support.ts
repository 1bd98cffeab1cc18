import { load } from '../../src/index.js';
import { abbreviator } from '../../src/logic/prefixes.js';
import { termText } from '../../src/rdf/rdfjs.js';
import { PREFIXES } from '../support/problems.js';

const prefixes = Object.fromEntries([...PREFIXES].filter(([name]) => name !== 'ex'));
const short = abbreviator(Object.entries(prefixes));

/** It ends in no line break, so the text after it keeps its line numbers. */
export const HEADER = Object.entries(prefixes)
  .map(([name, iri]) => `@prefix ${name}: <${iri}> . `)
  .join('');

export const documentOf = (text: string, name = 'data.ttl') => ({ name, text: HEADER + text });

/** A model under `owl2rl`, unless the options name another regime, and the warnings that it has given. */
export async function modelOf(data: string, options = {}) {
  const warnings = [];
  const model = await load(documentOf(data), {
    regime: 'owl2rl',
    prefixes,
    onWarning: (warning) => warnings.push(warning),
    ...options,
  });
  return { model, warnings };
}

export const shown = (term): string => short(termText(term));

export const tripleIn = ({ subject, predicate, object }): string =>
  [subject, predicate, object].map(shown).join(' ');

export const causeIn = ({ triple, predicate, terms, file, line }): string =>
  `${triple ? tripleIn(triple) : `${predicate}(${terms.map(shown).join(', ')})`} ${file}:${line}`;
