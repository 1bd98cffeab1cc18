// The editors' texts, as the library takes them.
import { InputError, LimitError, type Diagnostic, type InputOptions } from '../../src/index.js';
import {
  budgetOf,
  readInputs,
  Session,
  sourcesOf,
  type Budget,
  type Decision,
} from '../../src/library/internal.js';
import {
  predicateOf,
  type Attachment,
  type EditorName,
  type Question,
  type Refusal,
} from '../protocol.js';

/** Far below the library's default: several regimes share the memory of one tab. */
export const LIMITS = { maxFacts: 5_000_000 };

export const documentOf = (
  question: Question,
  name: EditorName,
): { name: string; text: string } => ({
  name,
  text: question[name],
});

/** The budget of one call. */
export const limited = (options: InputOptions = {}): Budget => budgetOf({ ...LIMITS, ...options });

export async function sessionOf(
  question: Question,
  regime: string,
  options: InputOptions = {},
): Promise<Session> {
  const attached = (kind: Attachment['kind']): Attachment[] =>
    (question.files ?? []).filter((file) => file.kind === kind);
  const sources = sourcesOf(
    [documentOf(question, 'data'), ...attached('data')],
    [regime],
    {
      ...options,
      rules: [...attached('rules'), documentOf(question, 'rules')],
      resolveImport: (specifier) => attached('rules').find(({ name }) => name === specifier),
      facts: Object.fromEntries(attached('table').map((file) => [predicateOf(file), file])),
    },
    question.goal.trim() === '' ? undefined : documentOf(question, 'goal'),
  );
  return new Session(await readInputs(sources, limited(options)));
}

/** With neither a goal nor a `?-` line, the question is whether the data is consistent. */
export function decide(
  session: Session,
  question: Question,
  budget: Budget,
  explain = false,
): Promise<Decision> {
  if (session.goal === undefined) return session.check({ explain }, budget);
  const domain =
    question.domain === undefined
      ? undefined
      : Array.from({ length: question.domain }, (_, nth) => `<urn:resource:${nth + 1}>`);
  return session.entails({ explain, domain }, budget);
}

/** Throws again what is neither bad input nor a limit. */
export function diagnosticsOf(error: unknown): readonly Diagnostic[] {
  if (error instanceof InputError) return error.diagnostics;
  if (error instanceof LimitError) return [{ severity: 'error', message: error.message }];
  throw error;
}

export const refusalOf = (error: unknown): Refusal => ({
  kind: 'refusal',
  diagnostics: diagnosticsOf(error),
});
