import type { Verification } from '../../index.js';
import { harmless, inputError } from '../../library/internal.js';
import { readTextFile } from '../../node/read-files.js';
import type { Definition } from '../command.js';
import { load, regimeOf } from '../inputs.js';
import { printJson } from '../json.js';
import { AS_JSON, option, REGIME, type RegimeOptions } from '../options.js';
import { EXIT, type Run } from '../run.js';
import { outputColours, printLines } from '../terminal.js';

interface VerifyOptions extends RegimeOptions {
  readonly proof: string;
}

async function readJson(run: Run, file: string): Promise<unknown> {
  const text = await readTextFile(file, run.budget);
  try {
    return JSON.parse(text);
  } catch (error) {
    const { message } = error as SyntaxError;
    const position =
      /at position (\d+)/.exec(message)?.[1] ??
      (/end of JSON/.test(message) ? text.length : undefined);
    const line =
      position === undefined ? undefined : text.slice(0, Number(position)).split('\n').length;
    throw inputError(`the proof is not JSON: ${message}`, {
      file,
      line,
      hint: 'Make one with --explain --json.',
    });
  }
}

function verificationLines(
  { verdict, step, reason = '', proves, restsOn }: Verification,
  regime: string,
  goalGiven: boolean,
): string[] {
  const shown =
    proves === 'inconsistent'
      ? 'is inconsistent'
      : `entails the goal${goalGiven ? '' : ' that the proof states'}`;
  return [
    outputColours.bold(outputColours[verdict === 'accepted' ? 'green' : 'red'](verdict)),
    harmless(
      verdict === 'accepted'
        ? `Under ${regime}, the data ${shown}.`
        : `${step === undefined ? 'Reason' : `Step ${step}`}: ${reason}.`,
    ),
    ...restsOn.map((ground) => `The proof rests on ${ground}.`),
  ];
}

async function perform(run: Run, data: string[], options: VerifyOptions): Promise<number> {
  const proof = await readJson(run, options.proof);
  const session = await load(run, data, options);
  const verification = await session.verify(proof, {}, run.budget);
  const regime = regimeOf(options);
  const claimed: unknown = Object(proof).regime;
  if (verification.verdict === 'rejected' && typeof claimed === 'string' && claimed !== regime) {
    run.report({
      severity: 'note',
      message: `the proof was made under ${claimed}, and checked under ${regime}`,
      hint: 'Give verify the same data and options, -r among them.',
    });
  }
  run.beforeOutput();
  await (options.json
    ? printJson({ ...verification, regime })
    : printLines(verificationLines(verification, regime, session.goal !== undefined)));
  return verification.verdict === 'accepted' ? EXIT.yes : EXIT.no;
}

export const verify: Definition<VerifyOptions> = {
  summary: 'replay a JSON proof against the data and the axioms',
  options: [
    REGIME,
    option(
      '--proof <file>',
      'the output of --explain --json, or its "proof" list',
    ).makeOptionMandatory(),
    option(
      '--goal <file>',
      "the goal that it must prove (default: the rules' ?- line, or else the proof's own)",
    ),
    AS_JSON,
  ],
  examples: [
    'entails data.ttl --goal goal.ttl --explain --json > proof.json',
    'verify data.ttl --goal goal.ttl --proof proof.json',
  ],
  closing: 'Exit status: 0 accepted, 1 rejected or unchecked, 2 bad input, 3 a limit was reached.',
  perform,
};
