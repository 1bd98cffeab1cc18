// The contextual DL-Lite_R knowledge base of de Bruijn and Heymans, Proposition 7, as an OWL 2 QL ontology.
import { hasValueSpaces } from '../../../datatypes/recognized.js';
import { isExtensional } from '../../../embedding/extensional.js';
import { isAtom } from '../../../logic/atom.js';
import { TERM } from '../../../logic/builtins.js';
import { inputError } from '../../../logic/errors.js';
import { DATA, isIsa } from '../../../logic/molecule.js';
import { RDF_TYPE } from '../../../logic/names.js';
import { atomsOf, ruleName, type Rule } from '../../../logic/rule.js';
import { isConstant, isVariable, sameTerm } from '../../../logic/term.js';
import { factsOf, rowSpeller, type FlatProgram } from '../../lowering/flat-program.js';
import { instantiateBuiltins, instantiateDeclarations } from '../../lowering/instantiate.js';
import { refuseComputing, refuseExtensional } from '../../lowering/refusals.js';
import type { Printer } from '../../target.js';
import { captionOf, commented } from '../clauses.js';
import { assertion, axiomsOf } from './dl-lite.js';
import { OwlNames } from './names.js';

/** The class `c` of a rule `?x : c :- $term(?x)`. */
function universalClass({ head, body }: Rule): string | undefined {
  const [[conclusion], [premise]] = [head, body.filter(isAtom)];
  if (head.length !== 1 || body.length !== 1 || premise?.predicate !== TERM || !isIsa(conclusion))
    return undefined;
  const [member, , type] = conclusion.args;
  return isVariable(member) && sameTerm(member, premise.args[0]) && isConstant(type)
    ? type.text
    : undefined;
}

function ruleLines(rules: readonly Rule[], names: OwlNames, hint: string): string[] {
  const written = new Set<string>();
  let previous: string | undefined;
  return rules.flatMap((rule) => {
    const axioms = atomsOf(rule).some(({ predicate }) => predicate === TERM)
      ? undefined
      : axiomsOf(rule, names);
    if (axioms === undefined)
      throw inputError(`rule ${ruleName(rule)} cannot be exported: it is no axiom of DL-Lite`, {
        ...rule.location,
        hint,
      });
    const fresh = axioms.filter((axiom) => !written.has(axiom) && written.add(axiom));
    if (fresh.length === 0 || captionOf(rule) === previous) return fresh;
    previous = captionOf(rule);
    return [`\n# ${previous}`, ...fresh];
  });
}

function* factLines({ dictionary, facts }: FlatProgram, names: OwlNames): Iterable<string> {
  const rowsOf = rowSpeller(dictionary, (text) => text);
  const about = (name: string, members: readonly string[]): string =>
    assertion(
      name,
      members.map((text) => names.ofIndividual(text)),
    );
  for (const { predicate, table, title } of facts) {
    if (table.size > 0) yield `\n# ${title}`;
    for (const row of rowsOf({ table })) {
      if (predicate !== DATA) yield about(names.ofPredicate(predicate, table.arity), row);
      else
        yield row[1] === RDF_TYPE
          ? about(names.ofClass(row[2]), [row[0]])
          : about(names.ofProperty(row[1]), [row[0], row[2]]);
    }
  }
}

function* linesOf(
  program: FlatProgram,
  axioms: readonly string[],
  names: OwlNames,
): Iterable<string> {
  yield* commented('#', [
    'Written by psilog. Load it in any OWL 2 QL tool.',
    'A name under urn:psilog: stands for a literal, a blank node, or an IRI that OWL reserves. Every literal is an individual.',
  ]);
  for (const [prefix, iri] of names.prefixes) yield `Prefix(${prefix}:=<${iri}>)`;
  yield '\nOntology(';
  yield* axioms;
  yield* factLines(program, names);
  yield '\n# The names.';
  yield* names.declarations();
  yield ')';
}

export const printOwl: Printer = async (theory) => {
  const {
    dictionary,
    program,
    goal,
    source: { problem },
  } = theory;
  if (goal !== undefined)
    throw inputError('owl cannot express a goal: it is a knowledge base', {
      hint: 'Leave the goal out, or export to tptp.',
    });
  refuseExtensional(theory, 'owl');
  refuseComputing(theory.program.rules, theory.goal);
  if (hasValueSpaces(program))
    throw inputError('owl cannot express "@datatypes spaces"', {
      hint: 'Choose the regime erdfs or erdfs-dstar.',
    });
  const extensional = isExtensional(problem.program);
  const rules = program.rules.filter((rule) => universalClass(rule) === undefined).toArray();
  const guarded = instantiateBuiltins({ dictionary, facts: factsOf(theory), rules }, () => true);
  const flat = extensional ? instantiateDeclarations(guarded) : guarded;
  const wide = flat.facts.find(
    ({ predicate, table: { arity } }) => predicate !== DATA && arity !== 1 && arity !== 2,
  );
  if (wide)
    throw inputError(
      `owl cannot express the predicate ${wide.predicate}: it has only classes and properties`,
    );
  const universal = new Set(program.rules.toArray().flatMap((rule) => universalClass(rule) ?? []));
  const names = new OwlNames([...program.prefixes, ...problem.graph.prefixes], universal);
  const axioms = ruleLines(
    flat.rules,
    names,
    extensional
      ? 'Export to tptp.'
      : 'The regime whose schema triples are such axioms is erdfs: add -r erdfs.',
  );
  return [{ name: 'ontology.ofn', lines: linesOf(flat, axioms, names) }];
};
