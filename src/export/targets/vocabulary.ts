import { STANDARD_PREFIXES } from '../../logic/names.js';
import { abbreviator } from '../../logic/prefixes.js';
import { atomsOf, type Rule } from '../../logic/rule.js';
import { isConstant } from '../../logic/term.js';

const abbreviate = abbreviator(Object.entries(STANDARD_PREFIXES));

/** Such as `rdfs:subClassOf`, for an IRI of RDF, RDFS, XSD or OWL whose local name is a plain, short word. */
export function standardName(text: string): string | undefined {
  return /^[a-z]+:[a-z]\w{0,59}$/i.exec(abbreviate(text))?.[0];
}

/** From each such IRI that the rules mention to an identifier such as `rdfs_subClassOf`, in alphabetical order. */
export function vocabularyOf(rules: readonly Rule[]): Map<string, string> {
  const texts = new Set(
    rules.flatMap(atomsOf).flatMap(({ args }) => args.filter(isConstant).map(({ text }) => text)),
  );
  return new Map(
    [...texts]
      .filter(standardName)
      .sort()
      .map((text) => [text, abbreviate(text).replace(':', '_')]),
  );
}
