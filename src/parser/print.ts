// Writes logic as `.dl` text that parses back to it, up to the names of variables and of what is local to a file.
import { occurrencesIn, termsOf, variablesOf, writtenName, type Condition } from '../logic/atom.js';
import { isIsa, isMolecule } from '../logic/molecule.js';
import type { Abbreviate } from '../logic/prefixes.js';
import type { Directive, Goal } from '../logic/program.js';
import type { Rule } from '../logic/rule.js';
import { declarationOf } from '../logic/table-declaration.js';
import { literalText } from '../logic/term-text.js';
import { isAnonymous, isVariable, type Term } from '../logic/term.js';

type ShowTerm = (term: Term) => string;

const SPELLABLE = /^(?!_$)[\w\xC0-\xD6\xD8-\xF6\xF8-\u02FF\u037F-\u1FFF\u3001-\uD7FF]+$/;

/** A variable whose name cannot be written, such as a goal's blank node, gets one that the others do not use. */
function termPrinter(conditions: readonly Condition[], abbreviate: Abbreviate): ShowTerm {
  const taken = variablesOf(conditions);
  const renamed = new Map<string, string>();
  let serial = 0;
  for (const [name, count] of occurrencesIn(conditions)) {
    if (SPELLABLE.test(name)) continue;
    if (isAnonymous(name) && count === 1) {
      renamed.set(name, '_');
      continue;
    }
    const stem = name.replace(/\W|^_+/g, '').replace(/^(?=\d|$)/, 'v');
    let fresh = stem;
    while (taken.has(fresh) || fresh === '_') fresh = `${stem}_${++serial}`;
    taken.add(fresh);
    renamed.set(name, fresh);
  }
  return (term) =>
    isVariable(term) ? `?${renamed.get(term.name) ?? term.name}` : abbreviate(term.text);
}

function show(condition: Condition, term: ShowTerm): string {
  if (condition.kind === 'not') return `not ${show(condition.atom, term)}`;
  const args = termsOf(condition).map(term);
  if (condition.kind === 'comparison') {
    return condition.operator === 'distinct'
      ? `$distinct(${args.join(', ')})`
      : args.join(` ${condition.operator} `);
  }
  if (isMolecule(condition))
    return isIsa(condition) ? `${args[0]} : ${args[2]}` : `${args[0]}[${args[1]} -> ${args[2]}]`;
  return writtenName(condition.predicate) + (args.length > 0 ? `(${args.join(', ')})` : '');
}

const showAll = (conditions: readonly Condition[], term: ShowTerm): string =>
  conditions.map((condition) => show(condition, term)).join(', ');

export function printCondition(condition: Condition, abbreviate: Abbreviate): string {
  return show(condition, termPrinter([condition], abbreviate));
}

/** The whole `?- … .` line. Unlike printCondition on each part, it keeps every shared variable shared. */
export function printGoal(goal: Goal, abbreviate: Abbreviate): string {
  return `?- ${showAll(goal, termPrinter(goal, abbreviate))} .`;
}

export function printDirective(directive: Directive, abbreviate: Abbreviate): string {
  const { name, args } = directive;
  if (name !== 'table') return [`@${name}`, ...args.map(abbreviate), '.'].join(' ');
  const { predicate, columns } = declarationOf(directive);
  const printed = columns.map(
    ({ name, type }) => `${/^\w+$/.test(name) ? name : literalText(name)}: ${abbreviate(type)}`,
  );
  return `@table ${predicate}(${printed.join(', ')}) .`;
}

/** The whole statement, with its label and its dot. */
export function printRule(
  { label, existentials = [], head, body }: Rule,
  abbreviate: Abbreviate,
): string {
  const term = termPrinter([...head, ...body], abbreviate);
  return [
    label === undefined ? '' : `[${label}] `,
    existentials.length > 0
      ? `exists ${existentials.map((name) => term({ kind: 'variable', name })).join(', ')}: `
      : '',
    head.length > 0 ? showAll(head, term) : 'false',
    body.length > 0 ? ` :- ${showAll(body, term)}` : '',
    ' .',
  ].join('');
}
