// Vocabulary that silently yields no inference: a misspelt standard name, and OWL that no rule mentions.
import { termsOf } from '../../logic/atom.js';
import type { Report } from '../../logic/errors.js';
import { OWL, STANDARD_PREFIXES } from '../../logic/names.js';
import { abbreviator } from '../../logic/prefixes.js';
import type { Program } from '../../logic/program.js';
import { isConstant } from '../../logic/term.js';
import type { Graph } from '../graph.js';
import { intendedName, mayBeStandard } from './standard-names.js';

export interface Reading {
  /** The regime and the user's rules. */
  readonly program: Program;
  /** The regimes that could be used instead, each with its axioms. */
  readonly alternatives: () => Iterable<{ readonly name: string; readonly text: string }>;
}

const MOST_WARNINGS = 10;
const NAMES_SHOWN = 3;
/** OWL that only declares or annotates, which ontology editors add to any schema. */
const DECLARATION =
  /#(?:Class|Thing|Restriction|NamedIndividual|Ontology|(?:Object|Datatype|Annotation|Ontology)Property|imports|version\w+)>$/;

const short = abbreviator(Object.entries(STANDARD_PREFIXES));

/** The file in which each of the terms first occurs, in that order. Terms that no triple holds are left out. */
function firstFiles(
  { triples: { rows, size }, origins, dictionary }: Graph,
  terms: Iterable<string>,
): Map<string, string | undefined> {
  const wanted = new Uint8Array(dictionary.size);
  let missing = 0;
  for (const term of terms) missing += wanted[dictionary.find(term)] = 1;
  const files = new Map<string, string | undefined>();
  for (let cell = 0; missing > 0 && cell < 3 * size; cell++) {
    if (wanted[rows[cell]] === 0) continue;
    wanted[rows[cell]] = 0;
    missing--;
    files.set(
      dictionary.text(rows[cell]),
      origins.findLast(({ start }) => 3 * start <= cell)?.name,
    );
  }
  return files;
}

function warnAboutNearMisses(graph: Graph, terms: readonly string[], report: Report): void {
  // A mistyped namespace is one mistake, however many names use it.
  const said = new Set<string>();
  for (const [term, file] of firstFiles(
    graph,
    terms.filter((term) => intendedName(term) !== undefined),
  )) {
    const { text, mistake } = intendedName(term) ?? { text: term, mistake: term };
    if (said.has(mistake) || said.size === MOST_WARNINGS) continue;
    said.add(mistake);
    const [written, meant] = mistake === term ? [short(term), short(text)] : [term, text];
    report({
      severity: 'warning',
      file,
      message: `${written} is not a standard name, so no axiom applies to it`,
      hint: `Did you mean ${meant}?`,
    });
  }
}

function warnAboutIgnoredOwl(
  graph: Graph,
  terms: readonly string[],
  { program, alternatives }: Reading,
  report: Report,
): void {
  const owl = terms.filter((term) => term.startsWith(OWL, 1) && !DECLARATION.test(term));
  if (owl.length === 0) return;
  const mentioned = new Set<string>();
  for (const { head, body } of program.rules) {
    for (const term of [...head, ...body].flatMap(termsOf))
      if (isConstant(term)) mentioned.add(term.text);
  }
  const regimes = [...alternatives()].map(({ name, text }) => ({
    name,
    words: new Set(text.replace(/%.*/g, '').match(/\bowl:\w+/g)),
  }));
  const ignored = firstFiles(
    graph,
    owl.filter(
      (term) => !mentioned.has(term) && regimes.some(({ words }) => words.has(short(term))),
    ),
  );
  if (ignored.size === 0) return;
  const names = [...ignored.keys()].map(short);
  const coverage = ({ words }: { words: Set<string> }): number =>
    owl.filter((term) => words.has(short(term))).length;
  const best = regimes.reduce((left, right) =>
    (coverage(right) - coverage(left) || right.words.size - left.words.size) > 0 ? right : left,
  );
  const listed =
    names.slice(0, NAMES_SHOWN).join(', ') +
    (names.length > NAMES_SHOWN ? ` and ${names.length - NAMES_SHOWN} more` : '');
  report({
    severity: 'warning',
    file: [...ignored.values()][0],
    message: `this regime ignores the meaning of ${listed}`,
    hint: `The regime ${best.name} applies it.`,
  });
}

/** Without `reading`, as for a goal or a comparison of regimes, it warns only of near misses. */
export function warnAboutVocabulary(graph: Graph, report: Report, reading?: Reading): void {
  const { dictionary } = graph;

  const terms: string[] = [];
  for (let id = 0; id < dictionary.size; id++)
    if (
      dictionary.isIri(id) &&
      mayBeStandard(dictionary.bytes, dictionary.locate(id), dictionary.end)
    )
      terms.push(dictionary.text(id));
  warnAboutNearMisses(graph, terms, report);
  if (reading !== undefined) warnAboutIgnoredOwl(graph, terms, reading, report);
}
