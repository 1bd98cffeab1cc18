import {
  harmless,
  Session,
  unknownAtLimit,
  type Abbreviate,
  type Decision,
  type Style,
  type TextStatus,
} from '../library/internal.js';
import { statusLines } from './clashes.js';
import { aligned, indented } from './columns.js';
import { load, regimeOf } from './inputs.js';
import { printJson } from './json.js';
import { exhaustionAsLimit } from './memory.js';
import type { ExplainOptions, RegimeOptions } from './options.js';
import { grouped } from './progress.js';
import { EXIT, type Run } from './run.js';
import { batched, emit, errorColours, outputColours, printLines } from './terminal.js';

const VERDICTS = {
  entailed: { status: EXIT.yes, tint: 'green' },
  consistent: { status: EXIT.yes, tint: 'green' },
  'not-entailed': { status: EXIT.no, tint: 'red' },
  inconsistent: { status: EXIT.no, tint: 'red' },
  unknown: { status: EXIT.unknown, tint: 'yellow' },
} as const;

const BINDINGS_SHOWN = 20;
const LONGEST_TERM = 200;

export function colouredVerdict(verdict: Decision['verdict']): string {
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

function verdictLines(decision: Decision, style: Style, despiteClashes = false): string[] {
  const isFirstClash =
    decision.verdict === 'inconsistent' &&
    decision.clash &&
    !decision.clashes &&
    !decision.unsatisfiable;
  const { show } = style;
  const isDespite = despiteClashes && decision.consistent === false;
  const { verdict, consistent, witness, countermodel, explanation } = decision;
  return [
    colouredVerdict(verdict),
    ...(isDespite
      ? ['The data is inconsistent. The verdict is that of what the rules derive.']
      : []),
    ...(verdict === 'entailed' && consistent === false && !isDespite
      ? ['The data is inconsistent, and that is why: inconsistent data entails every goal.']
      : []),
    ...statusLines(decision, style),
    ...bindingLines('Witness:', Object.entries(witness ?? {}), show),
    ...bindingLines('Countermodel:', Object.entries(countermodel ?? {}), show),
    ...(explanation ? [explanation.text().trimEnd()] : []),
    ...(isFirstClash && !explanation
      ? ['--all lists every clash, and --classes the classes that can have no member.']
      : []),
  ];
}

/** Writes the file of --dot, if one is asked for. */
export async function draw(
  explanation: { dot(): string } | undefined,
  { dot }: ExplainOptions,
): Promise<void> {
  if (explanation && dot !== undefined) await emit(dot, batched([explanation.dot()]));
}

/**
 * Loads a session, prints what it decides, and gives the exit status. `atLimit` has the keys that
 * the verdict `unknown` needs where the loading reaches a limit.
 */
export async function decide(
  run: Run,
  data: readonly string[],
  options: RegimeOptions & ExplainOptions & { readonly despiteClashes?: boolean },
  ask: (session: Session) => Promise<Decision>,
  atLimit?: Partial<Decision>,
): Promise<number> {
  let style: Style = { show: harmless };
  let decision: Decision;
  try {
    const session = await load(run, data, options);
    style = session.style;
    decision = await ask(session);
  } catch (error) {
    decision = { ...unknownAtLimit(exhaustionAsLimit(error)), ...atLimit };
  }
  const { verdict, explanation, ...rest } = decision;
  await draw(explanation, options);
  run.beforeOutput();
  if (options.json) {
    const proof = explanation?.proof;
    const document = { verdict, regime: regimeOf(options), ...rest, ...explanation };
    await (proof
      ? printJson({ ...document, proof: undefined }, { key: 'proof', items: proof })
      : printJson(document));
  } else {
    await printLines(verdictLines(decision, style, options.despiteClashes));
  }
  if (decision.incomplete !== undefined)
    run.report({
      severity: 'warning',
      message: `the list may be incomplete: ${decision.incomplete}`,
    });
  return VERDICTS[verdict].status;
}

/** Tells what is wrong with the rows of a closure or a query, if anything, and gives the exit status. */
export function reportListing(run: Run, status: TextStatus, style: Style, hint?: string): number {
  const { consistent, incomplete } = status;
  if (incomplete !== undefined)
    run.report({ severity: 'warning', message: `the output may be incomplete: ${incomplete}` });
  if (consistent !== false) return incomplete === undefined ? EXIT.yes : EXIT.unknown;
  run.say([
    `${errorColours.bold(errorColours.red('inconsistent:'))} the data entails everything.`,
    ...statusLines(status, style),
    ...(hint === undefined ? [] : [hint]),
  ]);
  return EXIT.no;
}
