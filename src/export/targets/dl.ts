// The input as it was given, and not its embedding: reading the file back supplies the built-in facts again.
import { hasDatatypes, recognizedDatatypes } from '../../datatypes/recognized.js';
import type { Problem } from '../../embedding/problem.js';
import type { Table } from '../../engine/storage/table.js';
import { atom, writtenName } from '../../logic/atom.js';
import { inputError } from '../../logic/errors.js';
import { DATA } from '../../logic/molecule.js';
import { STANDARD_PREFIXES } from '../../logic/names.js';
import {
  abbreviator,
  PREFIX,
  withStandardPrefixes,
  type Abbreviate,
} from '../../logic/prefixes.js';
import type { Directive, Goal } from '../../logic/program.js';
import { renamePredicates, type Rule } from '../../logic/rule.js';
import { iriText, isBlankText, mapLeaves } from '../../logic/term-text.js';
import { constant } from '../../logic/term.js';
import { printCondition, printDirective, printGoal, printRule } from '../../parser/print.js';
import { rowSpeller } from '../lowering/flat-program.js';
import { nameGiver } from '../lowering/names.js';
import type { Printer } from '../target.js';

/** The language has no empty goal, so this fact stands in for one. */
const TRIVIAL = atom('_trivial#0');

/** The program's directives, and those that do the work of `--datatypes`. */
function directivesOf({ program, datatypes, customDatatypes = [] }: Problem): Directive[] {
  const recognized = recognizedDatatypes(program, datatypes, customDatatypes);
  const custom = customDatatypes.find(({ iri }) => recognized.has(iri));
  if (custom)
    throw inputError(
      `dl cannot express the datatype ${iriText(custom.iri)}, which is defined by code`,
      {
        hint: 'The other targets get its facts.',
      },
    );
  if (datatypes === undefined || !hasDatatypes(program)) return program.directives.toArray();
  const listed = datatypes.length === 0 ? [] : [{ name: 'require', args: datatypes.map(iriText) }];
  return [...program.directives, { name: 'requiredOnly', args: [] }, ...listed];
}

/** In one file, the predicates that were local to several must be told apart by name. */
function localRenamer(): (rule: Rule) => Rule {
  const give = nameGiver();
  const names = new Map<string, string>();
  const rename = (predicate: string): string => {
    if (predicate === writtenName(predicate)) return predicate;
    if (!names.has(predicate)) names.set(predicate, give(writtenName(predicate)));
    return names.get(predicate)!;
  };
  return (rule) => renamePredicates(rule, rename);
}

/** N-Triples has labels that the language lacks, such as those that end in `-`. Each gets another, which no other node has. */
function readableBlank(text: string): string {
  if (/^_:\w(?:[\w.-]*\w)?$/.test(text)) return text;
  return `_:x1_${text.slice(2).replace(/[^a-zA-Z0-9]/g, (unit) => `_${unit.charCodeAt(0).toString(16)}_`)}`;
}

function* tableLines(
  { graph, tables = new Map<string, Table>() }: Problem,
  abbreviate: Abbreviate,
): Iterable<string> {
  const rowsOf = rowSpeller(graph.dictionary, (text) => text);
  for (const [predicate, table] of [[DATA, graph.triples] as const, ...tables]) {
    if (table.size > 0) yield `\n% ${table === graph.triples ? 'The graph.' : 'A table of facts.'}`;
    for (const row of rowsOf({ table }))
      yield `${printCondition({ ...atom(predicate), args: row.map(constant) }, abbreviate)} .`;
  }
}

function* linesOf(
  problem: Problem,
  directives: readonly Directive[],
  goal: Goal | undefined,
): Iterable<string> {
  const prefixes = [
    ...withStandardPrefixes(problem.program.prefixes, problem.graph.prefixes),
  ].filter(([name]) => PREFIX.test(name));
  const shorten = abbreviator(prefixes);
  const abbreviate: Abbreviate = (text) =>
    mapLeaves(text, (leaf) => (isBlankText(leaf) ? readableBlank(leaf) : shorten(leaf)));
  const renameLocals = localRenamer();
  yield `% Written by psilog. Run it with: psilog ${goal === undefined ? 'check' : 'entails'} -r FILE`;
  for (const [name, iri] of prefixes)
    if (STANDARD_PREFIXES[name] !== iri) yield `@prefix ${name}: ${iriText(iri)} .`;
  for (const directive of directives) yield printDirective(directive, abbreviate);
  yield* tableLines(problem, abbreviate);
  if (problem.program.rules.size > 0) yield '\n% The axioms and rules.';
  for (const rule of problem.program.rules) yield printRule(renameLocals(rule), abbreviate);
  if (goal === undefined) return;
  yield '\n% The goal.';
  if (goal.length === 0) yield printRule(renameLocals({ head: [TRIVIAL], body: [] }), abbreviate);
  yield printGoal(
    renameLocals({ head: [], body: goal.length === 0 ? [TRIVIAL] : goal }).body,
    abbreviate,
  );
}

export const printDl: Printer = async ({ source: { problem, goal } }) => [
  { name: 'program.dl', lines: linesOf(problem, directivesOf(problem), goal) },
];
