// A property or class that nothing mentions matches nothing, in silence. Where the data has one that
// is nearly the same, that is most likely the one that was meant.
import { distance } from 'fastest-levenshtein';
import type { Problem } from '../embedding/problem.js';
import { atomsIn, type Atom } from '../logic/atom.js';
import type { Diagnostic, Location } from '../logic/errors.js';
import { isIsa, isMolecule } from '../logic/molecule.js';
import { owl, RDF_TYPE, rdfs, W3C } from '../logic/names.js';
import type { Abbreviate } from '../logic/prefixes.js';
import { iriOf, isIriText } from '../logic/term-text.js';
import { isConstant, termKey } from '../logic/term.js';
import { classesIn } from '../rdf/vocabulary/classes.js';

/** Atoms that are to be matched, and where they are written. */
export interface Asked {
  readonly atoms: readonly Atom[];
  readonly location?: Partial<Location>;
}

const MOST_WARNINGS = 10;
/** Each of these costs a pass over the data's names. */
const MOST_STRANGERS = 200;
const FROM_PROPERTY = [...['domain', 'range', 'subPropertyOf'].map(rdfs), owl('inverseOf')];

interface Name {
  readonly text: string;
  readonly namespace: string;
  /** In lower case. */
  readonly local: string;
}

function nameOf(text: string): Name {
  const iri = iriOf(text);
  const start = Math.max(...[...'#/:'].map((mark) => iri.lastIndexOf(mark))) + 1;
  return { text, namespace: iri.slice(0, start), local: iri.slice(start).toLowerCase() };
}

/** The properties and classes among the atoms' constants. */
function namesIn(atoms: readonly Atom[]): string[] {
  return atoms
    .filter(isMolecule)
    .map((molecule) => molecule.args[isIsa(molecule) ? 2 : 1])
    .filter(isConstant)
    .map(({ text }) => text)
    .filter(isIriText);
}

/** The properties and classes that the data uses or declares. */
function vocabularyOf({ graph: { triples, dictionary } }: Problem): string[] {
  const ids = classesIn(triples, dictionary);
  const describing = new Set(FROM_PROPERTY.map((text) => dictionary.find(text)));
  const type = dictionary.find(RDF_TYPE);
  const kinds = new Set(
    [...ids].filter(
      (id) => dictionary.text(id).startsWith(W3C) && dictionary.text(id).endsWith('Property>'),
    ),
  );
  const { rows, size } = triples;
  for (let at = 0; at < 3 * size; at += 3) {
    ids.add(rows[at + 1]);
    if (rows[at + 1] === type ? kinds.has(rows[at + 2]) : describing.has(rows[at + 1]))
      ids.add(rows[at]);
  }
  return [...ids].filter((id) => dictionary.isIri(id)).map((id) => dictionary.text(id));
}

const lettersOf = (text: string): string => [...text].sort().join('');
const withoutDigits = (text: string): string => text.replace(/\d+/g, '');

/** How far a slip is from what was meant, or infinity. Short names and numbered ones differ on purpose. */
function slip(written: Name, meant: Name): number {
  const [left, right] = [written.local, meant.local];
  if (left === '') return Infinity;
  if (written.namespace !== meant.namespace)
    return left === right ? 1 - 1 / (2 + distance(written.namespace, meant.namespace)) : Infinity;
  if (left === right) return 0;
  if (Math.abs(left.length - right.length) > 2 || withoutDigits(left) === withoutDigits(right))
    return Infinity;
  const edits = distance(left, right);
  const slips = edits === 2 && lettersOf(left) === lettersOf(right) ? 1 : edits;
  return slips <= Math.min(2, Math.floor(Math.max(left.length, right.length) / 4))
    ? slips
    : Infinity;
}

/** What the user's own rules and `?-` line ask for. */
export function askedByRules({ program }: Problem): Asked[] {
  const own = program.rules.filter(
    ({ body, location }) => body.length > 0 && !program.regimeFiles?.has(location?.file ?? ''),
  );
  return [
    ...own.map(({ body, location }) => ({ atoms: atomsIn(body), location })),
    { atoms: atomsIn(program.goal ?? []) },
  ];
}

/** Reasoning adds a question's names to the dictionary, so call this first. It reads the triples only where a name is new. */
export function nearMisses(
  problem: Problem,
  asked: readonly Asked[],
  show: Abbreviate,
): Diagnostic[] {
  const strangers = new Map<string, Asked>();
  for (const one of asked)
    for (const text of namesIn(one.atoms))
      if (!strangers.has(text) && problem.graph.dictionary.find(text) < 0) strangers.set(text, one);
  if (strangers.size === 0) return [];
  const { rules, regimeFiles } = problem.program;
  const stated = rules
    .toArray()
    .flatMap(({ head, body, location }) =>
      regimeFiles?.has(location?.file ?? '') ? [...head, ...atomsIn(body)] : head,
    );
  for (const { args } of stated) for (const term of args) strangers.delete(termKey(term));
  if (strangers.size === 0) return [];

  const known = [...new Set([...vocabularyOf(problem), ...namesIn(stated)])].map(nameOf);
  const warnings: Diagnostic[] = [];
  for (const [text, { location }] of [...strangers].slice(0, MOST_STRANGERS)) {
    const written = nameOf(text);
    let [meant, least] = ['', Infinity];
    for (const other of known) {
      // A name of one's own, such as ex:label, need not stand for the W3C's.
      if (other.text.startsWith(W3C) && problem.graph.dictionary.find(other.text) < 0) continue;
      const far = slip(written, other);
      if (far < least) [meant, least] = [other.text, far];
    }
    if (meant === '') continue;
    warnings.push({
      severity: 'warning',
      ...location,
      message: `nothing mentions ${show(text)}, so it matches nothing`,
      hint: `Did you mean ${show(meant)}?`,
    });
  }
  return warnings.slice(0, MOST_WARNINGS);
}
