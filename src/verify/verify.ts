// The proof checker. It shares the rules' syntax and the datatypes with the reasoner, and nothing that reasons.
import {
  ANY,
  bindAll,
  claimOfCondition,
  claimOfStatement,
  DISTINCT,
  isOpen,
  keyOf,
  mapClaim,
  SAME_VALUE,
  statementOf,
  variableText,
  type Claim,
} from './claims.js';
import { demand, Fault, Unchecked } from './faults.js';
import type { ProofStep, Verification } from './proof.js';
import { readProof, type ProofDocument } from './read-proof.js';
import { isContradiction, Replay } from './replay.js';
import { restsOn } from './rests-on.js';
import { theoryOf, type Grounds } from './theory.js';

/** A variable that only a `not` mentions stands for any term. Written so, it cannot be mistaken for one that another condition binds. */
function withWildcards(goal: readonly Claim[], step: number): Claim[] {
  const bound = new Set(goal.flatMap(({ terms, not }) => (not ? [] : terms)));
  demand(!bound.has(ANY), `${ANY} may stand only under a "not"`, step);
  return goal.map((claim) =>
    mapClaim(claim, (term) => (isOpen(term) && !bound.has(term) ? ANY : term)),
  );
}

/** The caller's goal may have other names for its variables, or else another order. */
function checkGoal(
  replay: Replay,
  last: ProofStep,
  asked: readonly Claim[] | undefined,
  { witness = {} }: ProofDocument,
): void {
  const stated = withWildcards(last.goal!.map(replay.claimOf), last.step);
  const bindings = last.kind === 'goal' ? bindAll(stated, replay.premisesOf(last)) : undefined;
  for (const [name, term] of Object.entries(witness)) {
    const [value] = replay.claimOf({ terms: [`${term}`] }).terms;
    demand(
      bindings?.get(name.startsWith('?') ? name : variableText(name)) === value,
      `the document's witness for ${name} is not that of the proof`,
      last.step,
    );
  }
  const wanted = withWildcards(
    asked?.map((claim) => replay.claimOf(statementOf(claim))) ?? stated,
    last.step,
  );
  const keys = new Set(stated.map(keyOf));
  demand(
    wanted.every((claim) => keys.has(keyOf(claim))) || bindAll(wanted, stated),
    'it proves another goal than the one given',
    last.step,
  );
}

async function replayAll(document: ProofDocument, grounds: Grounds): Promise<Verification> {
  const { steps, verdict } = document;
  const last = steps[steps.length - 1];
  const asked = grounds.goal?.map(claimOfCondition);
  const cited = steps.filter(({ kind }) => kind === 'input').map(claimOfStatement);
  const theory = await theoryOf(grounds, cited, asked ?? last.goal?.map(claimOfStatement) ?? []);
  const assumptions = steps.filter(({ kind }) => kind === 'assumption');
  for (const { predicate, terms = [] } of assumptions)
    if (predicate === SAME_VALUE && terms.length === 2) theory.vocabulary.admitValue(terms[1]);
  const replay = new Replay(theory, steps);
  // A condition of the goal itself lies outside every assumption but those of cases.
  const hasCases = steps.some(({ kind }) => kind === 'cases');
  const exposed = new Set(
    steps.flatMap(({ kind, premises }) =>
      assumptions.length > 0 && (kind !== 'goal' || hasCases) ? premises : [],
    ),
  );
  let unchecked: Verification | undefined;
  for (const step of steps) {
    try {
      await replay.check(step);
      const tellsApart =
        ['absence', 'aggregate', 'computation'].includes(step.kind) ||
        (step.kind === 'comparison' && ['!=', DISTINCT].includes(step.predicate!));
      if (tellsApart && exposed.has(step.step))
        throw new Unchecked(
          'the proof makes assumptions, under which a "not", an inequality or a computed value need not hold',
        );
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (!(error instanceof Unchecked)) throw new Fault(error.message, step.step);
      unchecked ??= {
        verdict: 'unchecked',
        step: step.step,
        reason: error.message,
        restsOn: restsOn(steps),
      };
    }
    await grounds.pause();
  }
  const result = replay.lines[steps.length - 1];
  const refutes = isContradiction([result]);
  demand(
    refutes || last.goal !== undefined,
    'the proof ends neither in a goal nor in false',
    last.step,
  );
  demand(result.open.length === 0, 'it rests on an assumption that is never discharged', last.step);
  if (!refutes) checkGoal(replay, last, asked, document);
  demand(
    verdict === undefined || verdict === 'entailed' || (verdict === 'inconsistent' && refutes),
    `the proof does not show the document's verdict, ${verdict}`,
  );
  return (
    unchecked ?? {
      verdict: 'accepted',
      proves: refutes && asked === undefined ? 'inconsistent' : 'entailed',
      restsOn: restsOn(steps),
    }
  );
}

/** Replays a proof, given as parsed JSON. */
export async function verify(json: unknown, grounds: Grounds): Promise<Verification> {
  try {
    return await replayAll(readProof(json), grounds);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return {
      verdict: 'rejected',
      ...(error.step !== undefined && { step: error.step }),
      reason: error.message,
      restsOn: [],
    };
  }
}
