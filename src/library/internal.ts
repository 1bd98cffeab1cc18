// What the command line and the playground need beyond the public exports. They import nothing else
// of the core. None of it is promised to users. All of it loads with every command, so what is rare
// comes by `import()`.
import type * as Comparison from './comparison.js';

// Inputs and questions.
export { budgetOf, sourcesOf } from './input/data.js';
export { textOfFile } from './input/file-text.js';
export { readInputs, type GraphSource, type Inputs, type InputSources } from './input/inputs.js';
export { COMPARED_REGIMES, DEFAULT_REGIME } from './regimes.js';
export { goalOfAnswer, patternOf, relationsOf } from './relations.js';
export { Session } from './session.js';
export { listRegimes, regimeText, type RuleSource } from '../embedding/regimes.js';
export { TARGETS } from '../export/export.js';
export { formatNamed, formatOfPath, outputFormatOf } from '../rdf/formats.js';

export const compareInputs: typeof Comparison.compareInputs = async (...args) =>
  (await import('./comparison.js')).compareInputs(...args);

/** The terms of a finite domain's file. */
export const parseDomain = async (text: string, file: string): Promise<string[]> =>
  (await import('../reasoner/domain/file.js')).parseDomain(text, file);

// Results.
export { causesShown, clashFacts, factText } from './diagnosis/clash-words.js';
export type { Column, DifferenceGroup, TextComparison } from './comparison.js';
export { moleculesOf } from './molecules.js';
export {
  textStatus,
  unknownAtLimit,
  type Decision,
  type TextCause,
  type TextCauses,
  type TextClash,
  type TextStatus,
} from './results.js';
export { decoded } from './rows.js';
export { styleOf } from './diagnosis/style.js';
export { termInWords, type Style } from '../explain/text/wording.js';
export { RDF_TYPE, STANDARD_PREFIXES, W3C } from '../logic/names.js';
export type { Abbreviate } from '../logic/prefixes.js';
export type { ClosureOptions, Statistics } from '../reasoner/results.js';
export { RESULT_WRITERS, type ResultFormat } from '../sparql/results.js';
export type { Goal } from '../logic/program.js';
export type { Batches, QueryResult, Row } from '../sparql/solutions.js';
export { restsOn } from '../verify/rests-on.js';

// Limits and errors.
export { Budget, DEFAULT_MAX_FACTS, type Limits } from '../engine/budget.js';
export { teamOf } from './threads.js';
export { inputError, InputError, LimitError, describeDiagnostic } from '../logic/errors.js';
export { formatDiagnostic, harmless, type Paint } from '../parser/diagnostic-text.js';
