// A verdict with its proof or its reason, in the user's prefixes.
import type * as RDF from '@rdfjs/types';
import { termInWords } from '../../src/explain/text/wording.js';
import {
  LimitError,
  type Entailment,
  type Explanation,
  type Model,
  type ProofStep,
} from '../../src/index.js';
import { abbreviator } from '../../src/logic/prefixes.js';
import { termText } from '../../src/rdf/rdfjs.js';
import { restsOn } from '../../src/verify/rests-on.js';
import type { Account, Question, Section } from '../protocol.js';
import { decide, goalOf, LIMITS, modelOf, partsOf } from './question.js';

const CHECKER_SECONDS = 5;

/** In an explanation's text, the indented lines belong to the line above them. */
function sectionsOf(text: string): Section[] {
  const blocks = text.trimEnd().split(/\n(?! )/);
  return blocks
    .map((block) => block.split('\n'))
    .map(([title, ...lines]) => ({ title, lines: lines.map((line) => line.trim()) }));
}

function assignments(
  { witness, countermodel = [] }: Partial<Entailment>,
  show: (term: RDF.Term) => string,
): Section[] {
  return [
    {
      title: 'Witness:',
      lines: [...(witness ?? [])].map(([name, term]) => `${name} = ${show(term)}`),
    },
    {
      title: 'The goal is false in a model where:',
      lines: countermodel.map(([term, meaning]) => `${show(term)} denotes ${show(meaning)}`),
    },
  ].filter(({ lines }) => lines.length > 0);
}

async function proofOf(
  proof: readonly ProofStep[],
  explanation: Explanation,
  model: Model,
  question: Question,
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
      verification: await model.verify(proof, {
        ...LIMITS,
        goal: goalOf(question),
        timeout: CHECKER_SECONDS,
      }),
    };
  } catch (error) {
    if (error instanceof LimitError) return { steps, root };
    throw error;
  }
}

export async function accountOf(question: Question, regime: string): Promise<Account> {
  const abbreviate = abbreviator((await partsOf(question, regime)).prefixes);
  const model = await modelOf(question, regime);
  const result = await decide(model, question, regime, { explain: true });
  const { verdict, consistent, reason, explanation } = result;
  const sections: Section[] =
    reason === undefined
      ? []
      : [{ title: `${reason[0].toUpperCase()}${reason.slice(1).replace(/\.?$/, '.')}`, lines: [] }];
  if ('witness' in result)
    sections.push(...assignments(result, (term) => termInWords(termText(term), abbreviate)));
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
    proof: await proofOf(explanation.proof, explanation, model, question),
  };
}
