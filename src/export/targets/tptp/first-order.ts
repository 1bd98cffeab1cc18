// Theory → the formulas that the tptp target prints.
import { hasValueSpaces } from '../../../datatypes/recognized.js';
import {
  embedDirectly,
  inclusionOf,
  isExtensional,
  isGroundSchemaTriple,
} from '../../../embedding/extensional.js';
import {
  CLASS,
  DOMAIN,
  PROPERTY,
  RANGE,
  SUBCLASS,
  SUBPROPERTY,
  usageOf,
} from '../../../embedding/standard-use.js';
import { theoryOf, type Theory } from '../../../embedding/theory.js';
import type { Budget } from '../../../engine/budget.js';
import { TableBuilder } from '../../../engine/storage/table.js';
import {
  atom,
  isComparison,
  isNegation,
  termsOf,
  variablesOf,
  type Atom,
  type Condition,
} from '../../../logic/atom.js';
import { TERM } from '../../../logic/builtins.js';
import { inputError } from '../../../logic/errors.js';
import { data, isa } from '../../../logic/molecule.js';
import { RDF_TYPE, rdfs } from '../../../logic/names.js';
import { isExistential, type Rule } from '../../../logic/rule.js';
import { constant, variable, type Constant, type Term } from '../../../logic/term.js';
import { ENTAILED, goalRules } from '../../lowering/answers.js';
import { factsOf, termIdsOf, type FlatProgram } from '../../lowering/flat-program.js';
import { hiddenTerms } from '../../lowering/hide-witnesses.js';
import {
  instantiateBuiltins,
  instantiateDeclarations,
  isHigherOrder,
  selectsNames,
} from '../../lowering/instantiate.js';
import { asWritten } from '../../lowering/prepare.js';
import { RANK, rankComparisons, testsIdentity } from '../../lowering/rank-comparisons.js';
import { refuseComputing, refuseRules, refuseSchemaQuery } from '../../lowering/refusals.js';
import type { Axioms } from './axioms.js';

const OPAQUE = '$opaque';
const NAME = '$name';
const NEXT = '$next_rank';
const NOT_ABOVE = '$not_above';

/** As a predicate of the user's axioms, each of these speaks of the schema. */
const SCHEMA_NAMES = [
  RDF_TYPE,
  SUBCLASS,
  SUBPROPERTY,
  DOMAIN,
  RANGE,
  CLASS,
  PROPERTY,
  rdfs('Datatype'),
  rdfs('ContainerMembershipProperty'),
];

/** A rule that has one more premise: that the `inclusion` holds for all values of the variables that only it has. */
export interface Converse extends Rule {
  readonly inclusion: Rule;
}

/** The rule with the head `ENTAILED`, if there is one, is the question. */
export interface FirstOrder extends FlatProgram {
  /** Whether classes and properties are predicates: the embedding of de Bruijn and Heymans, section 3.4. */
  readonly contextual: boolean;
  /** What the goal's schema triples state. They belong to the question. */
  readonly inclusions: readonly Rule[];
  /** What Ψ^erdfs has beyond Ψ^rdfs, where that is needed. */
  readonly converses: readonly Converse[];
  /** From each term of the user's axioms to its constant. */
  readonly constants: ReadonlyMap<string, string>;
}

/** First-order logic has no integers, so the order of the ranks is stated too. */
function withRankOrder(program: FlatProgram): FlatProgram {
  const ranks = program.facts.find(({ predicate }) => predicate === RANK);
  if (ranks === undefined) return program;
  const table = new TableBuilder(2);
  for (let rank = 0; rank < ranks.table.size; rank++) table.push([rank, rank + 1]);
  const [r, s, t] = ['r', 's', 't'].map(variable);
  const plain = (part: Condition): Condition =>
    isComparison(part) ? atom(NOT_ABOVE, part.left, part.right) : part;
  return {
    ...program,
    facts: [
      ...program.facts,
      { predicate: NEXT, table, integerColumns: 2, title: 'The order of the ranks.' },
    ],
    rules: [
      { label: 'same-rank', head: [atom(NOT_ABOVE, r, r)], body: [atom(NEXT, r, s)] },
      {
        label: 'lower-rank',
        head: [atom(NOT_ABOVE, r, t)],
        body: [atom(NEXT, r, s), atom(NOT_ABOVE, s, t)],
      },
      ...program.rules.map((rule) => ({ ...rule, body: rule.body.map(plain) })),
    ],
  };
}

/**
 * An answer is a row of names (de Bruijn, Franconi and Tessaris, Definitions 10 and 13), and never a term
 * that a formula only says to exist. `more` are the names of the user's axioms.
 */
function withNamedAnswers(
  program: FlatProgram,
  columns: readonly string[],
  more: readonly number[],
): FlatProgram {
  const hidden = new Set(hiddenTerms(program));
  const table = new TableBuilder(1);
  for (const id of new Set([...termIdsOf(program).filter((one) => !hidden.has(one)), ...more]))
    table.push([id]);
  const guards = columns.map((name) => atom(NAME, variable(name)));
  return {
    ...program,
    facts: [...program.facts, { predicate: NAME, table, title: 'The terms that may be answers.' }],
    rules: program.rules.map((rule) =>
      rule.head[0]?.predicate === ENTAILED ? { ...rule, body: [...rule.body, ...guards] } : rule,
    ),
  };
}

/** Says that these variables stand for terms whose value is not known, if any rule asks. */
function unknownValues({ tables }: Theory, names: Iterable<string>): Atom[] {
  return tables.has(OPAQUE) ? Array.from(names, (name) => atom(OPAQUE, variable(name))) : [];
}

function statedBy(triple: Atom, theory: Theory): Rule {
  const [u, v] = ['u', 'v'].map(variable);
  const { premise, conclusion } = inclusionOf(triple, u, v);
  return {
    head: [conclusion],
    body: [
      premise,
      ...unknownValues(
        theory,
        [...variablesOf([premise])].filter((name) => name === u.name || name === v.name),
      ),
    ],
  };
}

/** The four formulas by which Table 9 of de Bruijn and Heymans gets from Ψ^rdfs to Ψ^erdfs. */
function conversesOf(theory: Theory): Converse[] {
  const both: Term[] = ['x', 'y'].map(variable);
  const rows: [string, string, string?][] = [
    ['domain', DOMAIN],
    ['range', RANGE],
    ['subproperty', SUBPROPERTY, PROPERTY],
    ['subclass', SUBCLASS, CLASS],
  ];
  return rows.map(([name, property, kind]) => {
    const triple = data(both[0], constant(property), both[1]);
    return {
      label: `extensional-${name}`,
      head: [triple],
      body: kind ? both.map((term) => isa(term, constant(kind))) : [],
      inclusion: statedBy(triple, theory),
    };
  });
}

/** Embeds again, where the axioms add to the vocabulary or the goal's schema triples are to stay whole. */
async function reembed(
  given: Theory,
  axioms: Axioms | undefined,
  budget: Budget,
): Promise<{ theory: Theory; contextual: boolean; constants: Map<string, string> }> {
  const { problem, goal } = given.source;
  const extensional = isExtensional(problem.program);
  if (!extensional && axioms === undefined)
    return { theory: given, contextual: false, constants: new Map() };
  const contextual =
    extensional &&
    usageOf(problem).breachWith(goal ?? []) === undefined &&
    !SCHEMA_NAMES.some((name) => axioms?.predicates.has(name));
  const terms = [...(axioms?.terms ?? [])];
  const names: Atom = { ...atom('#names'), args: terms.map(constant) };
  const theory = await theoryOf(
    contextual ? embedDirectly(problem) : asWritten(problem),
    [names, ...(goal ?? [])],
    undefined,
    budget,
  );
  const [normalized, ...rest] = theory.goal!;
  const constants = new Map(
    termsOf(normalized).map((term, at) => [terms[at], (term as Constant).text]),
  );
  return { theory: { ...theory, goal: goal && rest }, contextual, constants };
}

export async function firstOrder(
  given: Theory,
  axioms: Axioms | undefined,
  budget: Budget,
): Promise<FirstOrder> {
  if (axioms !== undefined && hasValueSpaces(given.program)) {
    throw inputError(
      'tptp gets only the Horn rules of "@datatypes spaces", and with more axioms they may not be enough',
      {
        hint: 'Choose a D* regime, such as rdfs-dstar.',
      },
    );
  }
  refuseComputing(given.program.rules, given.goal);
  refuseSchemaQuery(given, 'tptp');
  const { theory, contextual, constants } = await reembed(given, axioms, budget);
  const { dictionary, program, goal, tables } = theory;
  const inclusions = contextual
    ? (goal ?? []).filter(isGroundSchemaTriple).map((triple) => statedBy(triple, theory))
    : [];
  const converses =
    isExtensional(given.source.problem.program) && !contextual ? conversesOf(theory) : [];
  const asked =
    goal === undefined
      ? []
      : goalRules(
          goal.filter((condition) => !contextual || !isGroundSchemaTriple(condition)),
          given.columns,
        );
  const written = [
    ...program.rules.map((rule) => ({
      ...rule,
      head: [...rule.head, ...unknownValues(theory, rule.existentials ?? [])],
    })),
    ...asked,
  ];
  refuseRules(
    written,
    ({ body }) => body.some(isNegation),
    "first-order logic has no 'not' as failure",
    'Export to clingo, souffle, flora2 or dl.',
  );

  // The embedding lists the terms that it knows of, and these formulas speak of more.
  const open =
    written.some(isExistential) || axioms !== undefined || inclusions.length + converses.length > 0;
  const comparesNames = ({ body }: Rule): boolean =>
    open && body.filter(isComparison).some(testsIdentity);
  refuseRules(
    written,
    comparesNames,
    'tptp cannot tell whether a term that a formula only says to exist is another one',
    'Export to dl.',
  );
  const everyTerm =
    open && tables.has(TERM)
      ? [{ label: 'every-term', head: [atom(TERM, variable('x'))], body: [] }]
      : [];
  const facts = factsOf(theory);
  const ranked = withRankOrder(
    await rankComparisons(
      { dictionary, facts, rules: [...everyTerm, ...written] },
      { identity: false, budget },
    ),
  );
  const listed = {
    ...ranked,
    facts: ranked.facts.filter(({ predicate }) => !open || predicate !== TERM),
  };
  const flat = contextual
    ? instantiateDeclarations(instantiateBuiltins(listed, selectsNames))
    : listed;
  if (contextual)
    refuseRules(
      flat.rules,
      isHigherOrder,
      'first-order logic has no variable for a class or a property',
      'Export to dl.',
    );
  const more = Array.from(constants.values(), (text) => dictionary.intern(text));
  return {
    ...(given.columns ? withNamedAnswers(flat, given.columns, more) : flat),
    contextual,
    inclusions,
    converses,
    constants,
  };
}
