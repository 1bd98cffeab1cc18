// From a command's definition to a command that Commander runs.
import { Command, type Option } from 'commander';
import { inputError } from '../library/internal.js';
import { withInputOptions, type InputOptions } from './options.js';
import { Run } from './run.js';

interface Help {
  readonly examples: readonly string[];
  /** The end of the help, such as the exit statuses. */
  readonly closing?: string;
}

export interface Definition<Options, Argument = string[]> extends Help {
  readonly summary: string;
  /** Its syntax and help. Left out, the command takes data files and every option about them. */
  readonly argument?: readonly [string, string] | 'none';
  readonly options: readonly Option[];
  /** By flag: the help of a common option that means something else here. */
  readonly reworded?: Readonly<Record<string, string>>;
  /** Whether the command applies --timeout itself, to parts of its work. */
  readonly timesItself?: boolean;
  /** Gives the exit status. */
  perform(run: Run, argument: Argument, options: Options): Promise<number>;
}

export function withHelp(command: Command, { examples, closing }: Help): Command {
  const lines = examples.map((example) => `\n  psilog ${example}`).join('');
  return command.addHelpText('after', `\nExamples:${lines}${closing ? `\n\n${closing}` : ''}`);
}

function checkStandardInput(data: unknown, options: object): void {
  // An option's value is a file, a list of files, or a list of names with their files.
  const files = [data, Object.values({ ...options, output: null })].flat(3);
  if (files.filter((path) => path === '-').length > 1)
    throw inputError('standard input (-) can be read only once');
}

export function commandOf(name: string, definition: Definition<InputOptions, unknown>): Command {
  const command = new Command(name).description(definition.summary);
  for (const option of definition.options) command.addOption(option);
  if (typeof definition.argument === 'object') command.argument(...definition.argument);
  else if (definition.argument === undefined)
    withInputOptions(command).argument(
      '[data...]',
      'RDF files, which are merged, or - for standard input',
    );
  for (const option of command.options)
    option.description = definition.reworded?.[option.long!] ?? option.description;
  return withHelp(command, definition).action(async () => {
    const [[argument], options] = [command.processedArgs, command.opts<InputOptions>()];
    const limits = definition.timesItself ? { ...options, timeout: undefined } : options;
    process.exitCode = await new Run(limits).perform(async (run) => {
      checkStandardInput(argument, options);
      return options.show === undefined
        ? definition.perform(run, argument, options)
        : (await import('./show.js')).showPass(run, argument, options, name);
    });
  });
}
