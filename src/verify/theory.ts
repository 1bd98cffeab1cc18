import type { Datatype } from '../datatypes/datatype.js';
import { recognizedDatatypes } from '../datatypes/recognized.js';
import { tellsApart } from '../logic/assuming.js';
import type { Goal, Program } from '../logic/program.js';
import { atomsIn, isNonMonotonic, type Condition } from '../logic/atom.js';
import { dependencyKey } from '../logic/molecule.js';
import { makesTerms, ruleName } from '../logic/rule.js';
import {
  atomsRead,
  claimOfCondition,
  FALSE,
  isOpen,
  keyOf,
  mapClaim,
  variableText,
  type Claim,
} from './claims.js';
import { Vocabulary } from './vocabulary.js';

export interface Given extends Claim {
  readonly file?: string;
}

/** What a proof is checked against. */
export interface Grounds {
  readonly program: Program;
  readonly datatypes?: readonly string[];
  readonly customDatatypes?: readonly Datatype[];
  /** The triples and then the rows of the tables, as written. It can be read again. */
  readonly input: Iterable<Given>;
  readonly goal?: Goal;
  /** Called in long loops. It may give a promise to wait for, or throw to end the work. */
  readonly pause: () => Promise<void> | undefined;
}

/** A rule over the vocabulary's constants. A constraint's head is `false`. */
export interface Clause {
  readonly name: string;
  readonly head: readonly Claim[];
  readonly body: readonly Claim[];
  readonly existentials: readonly string[];
  /** Whether it may hold of a fresh constant, and fail for a term that the constant stands for. */
  readonly tellsApart: boolean;
  readonly makesTerms: boolean;
  /** Whether it has `not` or an aggregate. */
  readonly waits: boolean;
  /** The `dependencyKey`s of its head, of its body, and of the part of that which waits. */
  readonly keys: Record<'derived' | 'read' | 'awaited', readonly string[]>;
}

export interface Theory {
  readonly grounds: Grounds;
  readonly vocabulary: Vocabulary;
  readonly clauses: readonly Clause[];
  readonly files: ReadonlySet<string>;
  /** For each cited claim that is in the input: the files that hold it. */
  readonly found: ReadonlyMap<string, ReadonlySet<string>>;
}

const keysOf = (conditions: readonly Condition[]): string[] =>
  atomsIn(conditions).flatMap((atom) => dependencyKey(atom) ?? []);

/** The data may have moved since the proof was made, so files go by their last name. */
export const baseName = (path: string): string => path.replace(/^.*[/\\]/s, '');

/** Reads the input once, and keeps of it only its terms and the claims that the proof cites. */
export async function theoryOf(
  grounds: Grounds,
  cited: readonly Claim[],
  goal: readonly Claim[],
): Promise<Theory> {
  const { program } = grounds;
  const vocabulary = new Vocabulary(
    program,
    recognizedDatatypes(program, grounds.datatypes, grounds.customDatatypes),
  );
  const wanted = new Set(cited.map(keyOf));
  const firstTerms = new Set(cited.map(({ terms }) => terms[0]));
  const found = new Map<string, Set<string>>();
  const paths = new Set<string>();
  for (const given of grounds.input) {
    const { terms, file = '' } = given;
    for (const term of terms) vocabulary.admit(term, 'data');
    paths.add(file);
    const key = firstTerms.has(terms[0]) ? keyOf(given) : '';
    if (wanted.has(key)) found.set(key, (found.get(key) ?? new Set<string>()).add(baseName(file)));
    const paused = grounds.pause();
    if (paused) await paused;
  }
  const admitted = (claim: Claim, role: 'rules' | 'goal'): Claim =>
    mapClaim(claim, (term) => {
      if (!isOpen(term)) vocabulary.admit(term, role);
      return vocabulary.constant(term);
    });
  const clauses = program.rules.toArray().map((rule): Clause => {
    const [head, body] = [rule.head, rule.body].map((conditions) =>
      conditions.map((condition) => admitted(claimOfCondition(condition), 'rules')),
    );
    return {
      name: ruleName(rule),
      tellsApart: tellsApart(rule, program),
      makesTerms: makesTerms(rule),
      waits: rule.body.some(isNonMonotonic),
      keys: {
        derived: keysOf(rule.head),
        read: keysOf(rule.body),
        awaited: keysOf(rule.body.filter(isNonMonotonic)),
      },
      head: head.length > 0 ? head : [{ predicate: FALSE, terms: [] }],
      body,
      existentials: (rule.existentials ?? []).map(variableText),
    };
  });
  const conditions = [...clauses.flatMap(({ body }) => body), ...goal];
  vocabulary.admitStandardTerms(
    conditions.flatMap(atomsRead).some(({ predicate }) => predicate === '$membershipProperty'),
  );
  for (const claim of goal) admitted(claim, 'goal');
  return { grounds, vocabulary, clauses, found, files: new Set(Array.from(paths, baseName)) };
}
