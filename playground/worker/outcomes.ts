import { load, type Diagnostic, type Progress } from '../../src/index.js';
import { describeDiagnostic } from '../../src/library/internal.js';
import type { Outcome, Question } from '../protocol.js';
import { decide, diagnosticsOf, documentOf, limited, LIMITS, sessionOf } from './question.js';

const distinct = (diagnostics: readonly Diagnostic[]): Diagnostic[] => [
  ...new Map(diagnostics.map((one) => [describeDiagnostic(one), one])).values(),
];

/** The library stops at the first bad text, but each editor should show its own errors. */
async function documentErrors(question: Question): Promise<Diagnostic[]> {
  const attempts = (['data', 'goal'] as const).map((name) =>
    load(documentOf(question, name), { ...LIMITS, regime: 'simple' }).then(() => [], diagnosticsOf),
  );
  return (await Promise.all(attempts)).flat();
}

export async function outcomeOf(
  question: Question,
  regime: string,
  onProgress: (progress: Progress) => void,
): Promise<Outcome> {
  const warnings: Diagnostic[] = [];
  try {
    const session = await sessionOf(question, regime, {
      onProgress,
      onWarning: (warning) => warnings.push(warning),
    });
    const { verdict, consistent } = await decide(session, question, limited({ onProgress }));
    return { verdict, consistent, diagnostics: distinct(warnings) };
  } catch (error) {
    return {
      diagnostics: distinct([
        ...diagnosticsOf(error),
        ...(await documentErrors(question)),
        ...warnings,
      ]),
    };
  }
}
