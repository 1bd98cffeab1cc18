import { loadProgram } from '../../src/embedding/regimes.js';
import { Reasoner } from '../../src/reasoner/reasoner.js';
import { goalOf, graphOf } from '../support/problems.js';

const programs = new Map();

export function programOf(regime: string) {
  if (!programs.has(regime)) programs.set(regime, loadProgram([regime]));
  return programs.get(regime);
}

/** The regime with only the rules of these labels. */
export function only(regime: string, ...labels: string[]) {
  const program = programOf(regime);
  return { ...program, rules: program.rules.filter(({ label }) => labels.includes(label)) };
}

/** The labels of the rules in the regime's own file. */
export const labelsOf = (regime: string): string[] => [
  ...new Set<string>(
    programOf(regime).rules.flatMap(({ label, location }) =>
      location.file === `${regime}.dl` ? [label] : [],
    ),
  ),
];

/** Whether the conclusion, N3 text or `false`, follows. For `false` the verdict rests on a clash, and otherwise it does not. */
export async function derives(
  program,
  data: string,
  conclusion: string,
  datatypes?: string[],
): Promise<boolean> {
  const reasoner = new Reasoner({ graph: await graphOf(data), program, datatypes });
  if (conclusion === 'false') return (await reasoner.check()).verdict === 'inconsistent';
  const { verdict, consistent } = await reasoner.entails(await goalOf(conclusion));
  return verdict === 'entailed' && consistent !== false;
}
