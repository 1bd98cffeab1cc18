import { STANDARD_PREFIXES } from '../logic/names.js';
import { abbreviator } from '../logic/prefixes.js';
import type { Rule } from '../logic/rule.js';
import { isConstant } from '../logic/term.js';
import { atomsOf } from './flat-program.js';

const abbreviate = abbreviator(Object.entries(STANDARD_PREFIXES));

/** From each IRI of RDF, RDFS, XSD and OWL that the rules mention to a short name such as `rdfs_subClassOf`, in alphabetical order. */
export function vocabularyOf(rules: readonly Rule[]): Map<string, string> {
  const texts = new Set(rules.flatMap(atomsOf).flatMap(({ args }) => args.filter(isConstant).map(({ text }) => text)));
  const names = [...texts].sort().map((text): [string, string] => [text, abbreviate(text)]);
  return new Map(names.filter(([, name]) => /^[a-z]+:\w+$/.test(name)).map(([text, name]) => [text, name.replace(':', '_')]));
}
