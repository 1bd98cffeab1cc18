// The proof checker. It shares the rule syntax and the datatypes with the reasoner, and nothing that reasons.
import { bindAll, claimOfCondition, claimOfStatement, FALSE, instanceOf, keyOf, variableText, type Claim } from './claims.js';
import { demand, Fault, Unchecked } from './faults.js';
import type { ProofStep, Verification } from './proof.js';
import { readProof, type ProofDocument } from './read-proof.js';
import { Replay } from './replay.js';
import { theoryOf, type Grounds } from './theory.js';

function restsOn(steps: readonly ProofStep[]): string[] {
  const remarks = [
    steps.some(({ kind }) => kind === 'absence') && 'facts that cannot be derived, so more data may undo it',
    steps.some(({ witnesses }) => witnesses !== undefined) && 'new blank nodes, for the terms that "exists" rules promise',
  ];
  return remarks.filter((remark) => remark !== false);
}

/** The last step's premises are the goal that it states, or a contradiction. The caller's goal may be in another order. */
function checkGoal(replay: Replay, last: ProofStep, asked: readonly Claim[] | undefined, { witness = {} }: ProofDocument): void {
  const premises = replay.premisesOf(last);
  const stated = last.goal!.map((statement) => replay.normalized(claimOfStatement(statement)));
  if (premises.length === 1 && premises[0].predicate === FALSE) return;
  const bindings = bindAll(stated, premises);
  demand(bindings !== undefined, 'its premises are not an instance of the goal that it states', last.step);
  for (const [name, term] of Object.entries(witness)) {
    const [value] = replay.normalized({ predicate: '', terms: [`${term}`] }).terms;
    demand(bindings.get(name.startsWith('?') ? name : variableText(name)) === value, `the document's witness for ${name} is not that of the proof`, last.step);
  }
  if (asked === undefined) return;
  const wanted = asked.map((claim) => replay.normalized(claim));
  const proved = new Set(premises.map(keyOf));
  demand(bindAll(wanted, premises) ?? wanted.every((claim) => proved.has(keyOf(instanceOf(claim, bindings)))), 'it proves another goal than the one given', last.step);
}

async function replayAll(document: ProofDocument, grounds: Grounds): Promise<Verification> {
  const { steps, verdict } = document;
  const last = steps[steps.length - 1];
  const asked = grounds.goal?.map(claimOfCondition);
  const cited = steps.filter(({ kind }) => kind === 'input').map(claimOfStatement);
  const replay = new Replay(await theoryOf(grounds, cited, asked ?? last.goal?.map(claimOfStatement) ?? []), steps);
  let unchecked: Verification | undefined;
  for (const step of last.kind === 'goal' ? steps.slice(0, -1) : steps) {
    try {
      await replay.check(step);
    } catch (error) {
      if (!(error instanceof Fault)) throw error;
      if (!(error instanceof Unchecked)) throw new Fault(error.message, step.step);
      unchecked ??= { verdict: 'unchecked', step: step.step, reason: error.message, restsOn: restsOn(steps) };
    }
    await grounds.pause();
  }
  if (last.kind === 'goal') checkGoal(replay, last, asked, document);
  else demand(last.predicate === FALSE && !last.not, 'the proof ends neither in a goal nor in false', last.step);
  const proves = last.kind === 'goal' || asked !== undefined ? 'entailed' : 'inconsistent';
  demand(verdict === undefined || verdict === 'entailed' || verdict === proves || (verdict === 'inconsistent' && last.kind !== 'goal'), `the proof does not show the document's verdict, ${verdict}`);
  return unchecked ?? { verdict: 'accepted', proves, restsOn: restsOn(steps) };
}

/** Replays a proof, given as parsed JSON. */
export async function verify(json: unknown, grounds: Grounds): Promise<Verification> {
  try {
    return await replayAll(readProof(json), grounds);
  } catch (error) {
    if (!(error instanceof Fault)) throw error;
    return { verdict: 'rejected', ...(error.step !== undefined && { step: error.step }), reason: error.message, restsOn: [] };
  }
}
