// A verdict with its proof or its reason, in the user's prefixes.
import { LimitError, type Explanation, type ProofStep } from '../../src/index.js';
import {
  restsOn,
  termInWords,
  type Decision,
  type Goal,
  type Session,
} from '../../src/library/internal.js';
import type { Account, Inquiry, Section } from '../protocol.js';
import { decide, limited, sessionOf } from './question.js';

const CHECKER_SECONDS = 5;

/** In an explanation's text, the indented lines belong to the line above them. */
function sectionsOf(text: string): Section[] {
  const blocks = text.trimEnd().split(/\n(?! )/);
  return blocks
    .map((block) => block.split('\n'))
    .map(([title, ...lines]) => ({ title, lines: lines.map((line) => line.trim()) }));
}

function assignments(
  { witness, countermodel = {} }: Decision,
  show: (term: string) => string,
): Section[] {
  return [
    {
      title: 'Witness:',
      lines: Object.entries(witness ?? {}).map(([name, term]) => `${name} = ${show(term)}`),
    },
    {
      title: 'The goal is false in a model where:',
      lines: Object.entries(countermodel).map(
        ([term, meaning]) => `${show(term)} denotes ${show(meaning)}`,
      ),
    },
  ].filter(({ lines }) => lines.length > 0);
}

async function proofOf(
  proof: readonly ProofStep[],
  explanation: Explanation,
  session: Session,
  goal: Goal | undefined,
): Promise<Account['proof']> {
  const steps = proof.map((step) => ({
    ...explanation.describe(step),
    premises: step.premises.map((number) => number - 1),
  }));
  const last = steps.length - 1;
  const { premises, conclusion } = steps[last];
  // A goal that is one fact adds nothing to that fact's proof.
  const root =
    premises.length === 1 && steps[premises[0]].conclusion === conclusion ? premises[0] : last;
  try {
    return {
      steps,
      root,
      verification: await session.verify(proof, { goal }, limited({ timeout: CHECKER_SECONDS })),
    };
  } catch (error) {
    if (error instanceof LimitError) return { steps, root };
    throw error;
  }
}

/** `goal` is the one that was asked in place of the session's. */
export async function accountOf(result: Decision, session: Session, goal?: Goal): Promise<Account> {
  const { verdict, consistent, reason, explanation } = result;
  const sections: Section[] =
    reason === undefined
      ? []
      : [{ title: `${reason[0].toUpperCase()}${reason.slice(1).replace(/\.?$/, '.')}`, lines: [] }];
  sections.push(...assignments(result, (term) => termInWords(term, session.inputs.show)));
  if (!explanation?.proof)
    return {
      kind: 'account',
      verdict,
      consistent,
      sections: [...sections, ...(explanation ? sectionsOf(explanation.text()) : [])],
    };
  sections.push(
    ...restsOn(explanation.proof).map((ground) => ({
      title: `The proof rests on ${ground}.`,
      lines: [],
    })),
  );
  return {
    kind: 'account',
    verdict,
    consistent,
    sections,
    proof: await proofOf(explanation.proof, explanation, session, goal),
  };
}

export async function verdictAccount(inquiry: Inquiry): Promise<Account> {
  const session = await sessionOf(inquiry, inquiry.regime);
  return accountOf(await decide(session, inquiry, limited(), true), session);
}
