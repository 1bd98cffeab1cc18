// FO(Φ) of de Bruijn and Heymans, section 3.4, makes classes and properties predicates, so none may be a variable.
// A rule that ranges over the vocabulary gives way to its instances, as in their Definition 3 and Appendix B.3.
import {
  CLASS,
  moleculeAt,
  positionsOf,
  PROPERTY,
  SCHEMA_PROPERTIES,
} from '../../embedding/standard-use.js';
import { TableBuilder, type Table } from '../../engine/storage/table.js';
import { atom, conditionKey, isAtom, variablesOf, type Atom } from '../../logic/atom.js';
import { isBuiltin, TERM } from '../../logic/builtins.js';
import { DATA, isIsa, isMolecule } from '../../logic/molecule.js';
import { RDF_TYPE } from '../../logic/names.js';
import { atomsOf, isFact, mapRuleTerms, type Rule } from '../../logic/rule.js';
import { resolve, unify } from '../../logic/substitution.js';
import { constant, isConstant, isVariable, sameTerm } from '../../logic/term.js';
import { textRows, type FlatProgram } from './flat-program.js';

export function isHigherOrder(rule: Rule): boolean {
  return atomsOf(rule).some(
    (each) => isMolecule(each) && isVariable(each.args[isIsa(each) ? 2 : 1]),
  );
}

/** Whether the atom has no variable, or one that stands for a class or a property somewhere in the rule. */
export function selectsNames(guard: Atom, rule: Rule): boolean {
  const names = atomsOf(rule).filter(isMolecule).flatMap(positionsOf);
  return (
    guard.args.every(isConstant) ||
    guard.args.some((term) => isVariable(term) && names.some(([name]) => sameTerm(name, term)))
  );
}

/** The rule where `guard` is `instance`. If that is known to hold, it leaves the body. */
function instanceOf(rule: Rule, guard: Atom, instance: Atom, holds: boolean): Rule[] {
  const unifier = unify(guard, instance);
  if (unifier === undefined) return [];
  const body = rule.body.filter((part) => !holds || part !== guard);
  return [mapRuleTerms({ ...rule, body }, (term) => resolve(term, unifier))];
}

/** Replaces each built-in atom that `unfolds`, but for `$term`, by its facts. Built-in facts that no rule reads any more are left out. */
export function instantiateBuiltins(
  program: FlatProgram,
  unfolds: (guard: Atom, rule: Rule) => boolean,
): FlatProgram {
  const rows = new Map<string, Atom[]>();
  const rowsOf = (predicate: string): Atom[] => {
    if (!rows.has(predicate)) {
      const table = program.facts.find((facts) => facts.predicate === predicate)?.table;
      const texts = table ? textRows(table, program.dictionary) : [];
      rows.set(
        predicate,
        texts.map((row) => atom(predicate, ...row.map(constant))),
      );
    }
    return rows.get(predicate)!;
  };
  const instances = (rule: Rule): Rule[] => {
    const guard = rule.body
      .filter(isAtom)
      .find((each) => isBuiltin(each.predicate) && each.predicate !== TERM && unfolds(each, rule));
    return guard === undefined
      ? [rule]
      : rowsOf(guard.predicate)
          .flatMap((row) => instanceOf(rule, guard, row, true))
          .flatMap(instances);
  };
  const rules = program.rules.flatMap(instances);
  const read = new Set(rules.flatMap(atomsOf).map(({ predicate }) => predicate));
  return {
    ...program,
    rules,
    facts: program.facts.filter(({ predicate }) => !isBuiltin(predicate) || read.has(predicate)),
  };
}

function withoutSchema({ rows, size }: Table, { dictionary }: FlatProgram): Table {
  const schema = SCHEMA_PROPERTIES.map((text) => dictionary.find(text));
  const table = new TableBuilder(3);
  for (let start = 0; start < 3 * size; start += 3)
    if (!schema.includes(rows[start + 1]))
      table.push([rows[start], rows[start + 1], rows[start + 2]]);
  return table;
}

/** The memberships in one class that the graph or a rule's head states, and whether each is a fact. */
function declarations(
  { dictionary, facts, rules }: FlatProgram,
  kind: string,
): Map<string, { member: Atom; holds: boolean }> {
  const isMember = (each: Atom): boolean =>
    isIsa(each) && isConstant(each.args[0]) && sameTerm(each.args[2], constant(kind));
  const stated = rules.flatMap((rule) =>
    rule.head.filter(isMember).map((member) => ({ member, holds: isFact(rule) })),
  );
  const [type, kindId] = [RDF_TYPE, kind].map((text) => dictionary.find(text));
  for (const {
    table: { rows, size },
  } of facts.filter(({ predicate }) => predicate === DATA)) {
    for (let start = 0; start < 3 * size; start += 3) {
      if (rows[start + 1] === type && rows[start + 2] === kindId)
        stated.push({ member: moleculeAt(rows, start, dictionary), holds: true });
    }
  }
  return new Map(
    stated
      .sort((a, b) => Number(a.holds) - Number(b.holds))
      .map((each) => [conditionKey(each.member), each]),
  );
}

/**
 * Takes a direct embedding whose built-ins select no names any more. In standard use, the datatypes and the membership
 * properties are those that are declared, and nothing reads the schema triples or what is a class or a property.
 */
export function instantiateDeclarations(program: FlatProgram): FlatProgram {
  const isUnread = (head: Atom): boolean =>
    isIsa(head) && [CLASS, PROPERTY].some((kind) => sameTerm(head.args[2], constant(kind)));
  const rules = program.rules.flatMap((rule) => {
    if (!isHigherOrder(rule)) return [rule];
    if (rule.head.length > 0 && rule.head.every(isUnread)) return [];
    const guard = rule.body
      .filter(isAtom)
      .find(
        (each) =>
          isIsa(each) &&
          isConstant(each.args[2]) &&
          variablesOf([each]).size > 0 &&
          selectsNames(each, rule),
      );
    const kind = guard?.args[2];
    if (guard === undefined || kind === undefined || !isConstant(kind)) return [rule];
    return [...declarations(program, kind.text).values()].flatMap(({ member, holds }) =>
      instanceOf(rule, guard, member, holds),
    );
  });
  return {
    ...program,
    rules,
    facts: program.facts.map((facts) =>
      facts.predicate === DATA ? { ...facts, table: withoutSchema(facts.table, program) } : facts,
    ),
  };
}
