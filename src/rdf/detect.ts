// The format of a file, from its first bytes and its name. The content wins wherever it leaves no doubt.
import { inputError } from '../logic/errors.js';
import { formatOfPath, type Format } from './formats.js';

const XML = /^\s*<(\?xml|!--|!DOCTYPE\s|rdf:RDF\b|[\w.:-]+\s+[\w.:-]+\s*=)/i;
const JSON_LD = /^\s*(\{\s*("[^"\n]*"\s*:|\}\s*$)|\[\s*(\{\s*["}]|\]\s*$))/;
const COMMENTS = /^(\s|#[^\r\n]*)*/;
const TERM = String.raw`(?:<[^\s<>]*>|_:[^\s<>]+(?=[\s<]))[ \t]*`;
const QUAD = new RegExp(
  String.raw`^${TERM}${TERM}(?:${TERM}|"(?:[^"\\\n]|\\.)*"(?:@[\w-]+|\^\^<[^>]*>)?[ \t]*)${TERM}\.`,
);

export const CONVERT_HINT = 'Save it as Turtle or RDF/XML.';
const NOT_RDF: readonly (readonly [RegExp, string, string])[] = [
  [
    /^<(!doctype\s+)?html[\s>]/i,
    'an HTML page',
    'A download may have given the page in place of the data. RDFa is not read.',
  ],
  [/^(Prefix|Ontology)\s*\(/, 'in the OWL functional syntax', CONVERT_HINT],
  [/^(Prefix: |Ontology:\s)/, 'in the Manchester syntax', CONVERT_HINT],
  [/^format-version: /, 'in the OBO format', CONVERT_HINT],
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer', 'Run "git lfs pull" to get the data.'],
];

/** Whether the first statement may be a line of N-Triples. */
export function startsLikeLines(head: string): boolean {
  return /^([<_]|$)/.test(head.replace(COMMENTS, ''));
}

/** Gives nothing for a text that may be any of Turtle, TriG, N-Triples and N-Quads. */
export function detectFormat(name: string, head: string): Format | undefined {
  const first = head.replace(COMMENTS, '');
  const other = NOT_RDF.find(([pattern]) => pattern.test(first));
  if (other)
    throw inputError(`this file is ${other[1]}, which cannot be read`, { line: 1, hint: other[2] });
  if (XML.test(head)) return 'rdfxml';
  if (JSON_LD.test(head)) return 'jsonld';
  const named = formatOfPath(name);
  if (named === 'ntriples' || named === 'nquads') return QUAD.test(first) ? 'nquads' : named;
  // These two extensions rule out what the W3C's tests say is not Turtle, or not TriG.
  const strict = /\.(ttl|trig)(\.gz)?$/.exec(name)?.[1];
  if (strict === 'ttl' && first.startsWith('{')) return 'turtle';
  if (strict !== undefined) return 'trig';
  // A fourth term is a mistake in Turtle, not a graph name, unless the file starts with one.
  if (named === 'turtle' || named === 'trig') return QUAD.test(first) ? undefined : 'trig';
  if (named === 'jsonld' && /^\s*(\{|\[(?!\s*([\w<:]|\]\s*[\w<:])))/.test(head)) return named;
  return named === 'n3' ? named : undefined;
}
