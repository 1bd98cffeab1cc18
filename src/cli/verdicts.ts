import type { ExplanationData } from '../explain/explanation.js';
import { clashConditions, clashTriples, namedBindings } from '../library/findings.js';
import { LimitError } from '../logic/errors.js';
import type { Abbreviate } from '../logic/prefixes.js';
import { ruleName } from '../logic/rule.js';
import { harmless } from '../parser/diagnostic-text.js';
import type { Clash, Consistency, Entailment, Listing } from '../reasoner/results.js';
import { aligned, indented } from './columns.js';
import { printJson } from './json.js';
import { exhaustionAsLimit } from './memory.js';
import { grouped } from './progress.js';
import { EXIT, type Run } from './run.js';
import { errorColours, outputColours, printLines } from './terminal.js';

type Result = Entailment | Consistency;

/** A verdict, and how to show its terms. */
export interface Decision {
  readonly result: Result;
  readonly show: Abbreviate;
  readonly explanation?: { readonly json: ExplanationData; readonly lines: readonly string[] };
}

const VERDICTS = {
  entailed: { status: EXIT.yes, tint: 'green' },
  consistent: { status: EXIT.yes, tint: 'green' },
  'not-entailed': { status: EXIT.no, tint: 'red' },
  inconsistent: { status: EXIT.no, tint: 'red' },
  unknown: { status: EXIT.unknown, tint: 'yellow' },
} as const;

const BINDINGS_SHOWN = 20;
const LONGEST_TERM = 200;

export function colouredVerdict(verdict: Result['verdict']): string {
  return outputColours.bold(outputColours[VERDICTS[verdict].tint](verdict));
}

/** Keeps both ends of a very long term. */
export function clipped(show: Abbreviate): Abbreviate {
  return (text) => {
    const shown = show(text);
    return shown.length <= LONGEST_TERM
      ? shown
      : `${shown.slice(0, LONGEST_TERM - 40)}…${shown.slice(-39)}`;
  };
}

export function clashLines(clash: Clash, show: Abbreviate): string[] {
  const triples = clashTriples(clash).map((triple) => `${triple.map(clipped(show)).join(' ')} .`);
  const facts = [...new Set([...triples, ...clashConditions(clash, clipped(show))])];
  return [
    `Rule ${harmless(ruleName(clash.rule))} finds a clash${facts.length > 0 ? ':' : '.'}`,
    ...indented(facts),
  ];
}

export function clashJson(clash: Clash | undefined): object | undefined {
  return (
    clash && {
      rule: ruleName(clash.rule),
      triples: clashTriples(clash),
      conditions: clashConditions(clash),
    }
  );
}

function bindingLines(
  title: string,
  bindings: readonly (readonly [string, string])[],
  show: Abbreviate,
): string[] {
  if (bindings.length === 0) return [];
  const rows = bindings
    .slice(0, BINDINGS_SHOWN)
    .map(([name, text]) => [clipped(show)(name), '=', clipped(show)(text)]);
  const more =
    bindings.length > BINDINGS_SHOWN
      ? [`and ${grouped(bindings.length - BINDINGS_SHOWN)} more; --json gives them all`]
      : [];
  return [title, ...indented([...aligned(rows), ...more])];
}

function verdictLines({ result, show, explanation }: Decision): string[] {
  const { witness, countermodel }: Partial<Entailment> = 'witness' in result ? result : {};
  const vacuous = result.verdict === 'entailed' && result.consistent === false;
  return [
    colouredVerdict(result.verdict),
    ...(vacuous
      ? ['The data is inconsistent, and that is why: inconsistent data entails every goal.']
      : []),
    ...(result.clash === undefined ? [] : clashLines(result.clash, show)),
    ...(result.reason === undefined ? [] : [`Reason: ${harmless(result.reason)}`]),
    ...bindingLines('Witness:', witness ? namedBindings(witness) : [], show),
    ...bindingLines('Countermodel:', [...(countermodel ?? [])], show),
    ...(explanation?.lines ?? []),
  ];
}

export function verdictJson(result: Result, regime: string): object {
  const { verdict, consistent, reason, clash } = result;
  const shared = { verdict, regime, consistent, reason, clash: clashJson(clash) };
  if (!('witness' in result)) return shared;
  const { witness, countermodel } = result;
  return {
    ...shared,
    witness: witness && Object.fromEntries(namedBindings(witness)),
    countermodel: countermodel && Object.fromEntries(countermodel),
  };
}

/** A limit that is reached before the reasoner starts is the verdict `unknown` too. */
export function unknownAtLimit(blank: { witness?: null }): (error: unknown) => Decision {
  return (thrown) => {
    const error = exhaustionAsLimit(thrown);
    if (!(error instanceof LimitError)) throw error;
    return {
      result: { verdict: 'unknown', consistent: null, reason: error.message, ...blank },
      show: harmless,
    };
  };
}

/** Gives the exit status. */
export async function printVerdict(
  run: Run,
  decision: Decision,
  regime: string,
  json = false,
): Promise<number> {
  run.beforeOutput();
  const { proof, ...explained } = decision.explanation?.json ?? {};
  const document = {
    ...verdictJson(decision.result, regime),
    ...(proof === null && { proof }),
    ...explained,
  };
  await (json
    ? printJson(document, proof ? { key: 'proof', items: proof } : undefined)
    : printLines(verdictLines(decision)));
  return VERDICTS[decision.result.verdict].status;
}

/** Tells what is wrong with the rows of a closure or a query, if anything, and gives the exit status. */
export function reportListing(
  run: Run,
  { consistent, clash, reason, incomplete }: Omit<Listing, 'table'>,
  show: Abbreviate,
  hint?: string,
): number {
  if (incomplete !== undefined)
    run.report({ severity: 'warning', message: `the output may be incomplete: ${incomplete}` });
  if (consistent !== false) return incomplete === undefined ? EXIT.yes : EXIT.unknown;
  run.say([
    `${errorColours.bold(errorColours.red('inconsistent:'))} the data entails everything.`,
    ...(clash === undefined ? [] : clashLines(clash, show)),
    ...(reason === undefined ? [] : [`Reason: ${harmless(reason)}`]),
    ...(hint === undefined ? [] : [hint]),
  ]);
  return EXIT.no;
}
