// `--show` takes the place of any command's work: it compiles, prints and evaluates nothing.
import { COMPARED_REGIMES, DEFAULT_REGIME, Session } from '../library/internal.js';
import { loadInputs } from './inputs.js';
import type { InputOptions } from './options.js';
import { EXIT, type Run } from './run.js';
import { harmlessLines } from './terminal.js';

export async function showPass(
  run: Run,
  data: readonly string[],
  options: InputOptions & { readonly regime?: string | readonly string[] },
  command: string,
): Promise<number> {
  const named = options.regime === undefined ? undefined : [options.regime].flat();
  const defaults = command === 'compare' ? COMPARED_REGIMES : [DEFAULT_REGIME];
  const inputs = await loadInputs(run, data, { ...options, dataComesLater: true }, named, defaults);
  for (const [at, problem] of inputs.problems.entries()) {
    const text = await new Session({ ...inputs, problems: [problem] }).show(
      options.show!,
      run.budget,
    );
    run.beforeOutput();
    process.stdout.write(harmlessLines(`% ${(named ?? defaults)[at]}\n${text}`));
  }
  return EXIT.yes;
}
