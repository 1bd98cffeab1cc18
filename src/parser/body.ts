import { withStandardPrefixes } from '../logic/prefixes.js';
import type { Goal, Program } from '../logic/program.js';
import { Findings } from './findings.js';
import type { LoadOptions } from './load.js';
import { Predicates } from './predicates.js';
import { RuleReader } from './rules.js';
import { SourceFile } from './source-file.js';
import { readBody } from './statements.js';
import { TermReader } from './terms.js';

export interface BodyOptions extends Pick<LoadOptions, 'report' | 'tables' | 'base'> {
  /** With `tables`, what the body's predicates are checked against. */
  readonly program?: Program;
}

/** Parses a query: the body of a rule, on its own. */
export function parseBody(
  text: string,
  name: string,
  prefixes: ReadonlyMap<string, string>,
  options: BodyOptions = {},
): Goal {
  const findings = new Findings();
  const file = new SourceFile({ name, text }, findings);
  const predicates = new Predicates(options.tables, options.program);
  const terms = new TermReader(file, undefined, withStandardPrefixes(prefixes), options.base);
  const goal = new RuleReader(terms, predicates).goal(readBody(file));
  if (options.program) predicates.warnOfUndefined(findings);
  findings.conclude(options.report);
  return goal;
}
