// What a Spark job cannot do exactly.
import type { Step } from '../../../compiler/plan.js';
import {
  hasDatatypes,
  hasValueSpaces,
  recognizedDatatypes,
} from '../../../datatypes/recognized.js';
import type { Theory } from '../../../embedding/theory.js';
import type { Table } from '../../../engine/storage/table.js';
import {
  comparison,
  isComparison,
  termsOf,
  type Comparison,
  type Condition,
} from '../../../logic/atom.js';
import { TRIPLE } from '../../../logic/builtins.js';
import { inputError } from '../../../logic/errors.js';
import { RDF } from '../../../logic/names.js';
import { abbreviator, withStandardPrefixes } from '../../../logic/prefixes.js';
import { mapRuleTerms, ruleName, type Rule } from '../../../logic/rule.js';
import { iriText, isLiteralText, isTripleText } from '../../../logic/term-text.js';
import { isConstant, sameTerm, type Term } from '../../../logic/term.js';
import { printCondition } from '../../../parser/print.js';

const XML_LITERAL = `${RDF}XMLLiteral`;
const NAMED_DATATYPES = 3;
const abbreviate = abbreviator(withStandardPrefixes());

/** Directives whose meaning is not in the rules. */
const REFUSED_DIRECTIVES: Readonly<Record<string, string>> = {
  extensional: 'the direct embedding (@extensional)',
  literals: 'the typed strings of RDF 1.1 (@literals)',
};

/** Whether rdf:XMLLiteral is unrecognized, checked for being well-formed, or also read as values. */
export type XmlTreatment = 'opaque' | 'checked' | 'values';

/** Refuses a regime whose directives or datatypes need more than a check of XML literals. */
export function xmlTreatmentOf({ source: { problem } }: Theory): XmlTreatment {
  const { program } = problem;
  const refused = program.directives.find(({ name }) => Object.hasOwn(REFUSED_DIRECTIVES, name));
  if (refused)
    throw inputError(`spark cannot express ${REFUSED_DIRECTIVES[refused.name]}`, {
      ...refused.location,
      hint: 'Use rdfs or rhodf-plus.',
    });
  const recognized = [
    ...recognizedDatatypes(program, problem.datatypes, problem.customDatatypes).keys(),
  ];
  const others = recognized
    .filter((iri) => iri !== XML_LITERAL)
    .map((iri) => abbreviate(iriText(iri)));
  if (others.length > 0) {
    const rest =
      others.length > NAMED_DATATYPES ? ` and ${others.length - NAMED_DATATYPES} more` : '';
    throw inputError(
      `spark cannot recognize the datatype ${others.slice(0, NAMED_DATATYPES).join(', ')}${rest}`,
      {
        hint: 'Add --datatypes none.',
      },
    );
  }
  if (recognized.length === 0) return 'opaque';
  if (hasValueSpaces(program))
    throw inputError('spark cannot express the value space of rdf:XMLLiteral (@datatypes spaces)', {
      hint: 'Use a D* regime.',
    });
  return hasDatatypes(program) ? 'values' : 'checked';
}

/** A job reads its input as N-Triples 1.1, and knows no other kinds of term. */
export function refuseTripleTerms({ tables, dictionary, program, goal }: Theory): void {
  const conditions = [
    ...program.rules.flatMap(({ head, body }) => [...head, ...body]),
    ...(goal ?? []),
  ];
  const isWritten = conditions
    .flatMap(termsOf)
    .some((term) => isConstant(term) && isTripleText(term.text));
  const holdsOne = ({ rows, size, arity }: Table): boolean =>
    rows.subarray(0, size * arity).some((id) => dictionary.isTriple(id));
  if (tables.has(TRIPLE) || isWritten || [...tables.values()].some(holdsOne))
    throw inputError('spark cannot express triple terms', {
      hint: 'Export to souffle, clingo or flora2.',
    });
}

export function cannotExpress(rule: Rule, what: string, hint?: string): Error {
  return inputError(`spark cannot express ${what} in rule ${ruleName(rule)}`, {
    ...rule.location,
    hint,
  });
}

const isName = (term: Term): boolean => isConstant(term) && !isLiteralText(term.text);

/** Whether it compares identity, whatever its variables stand for. */
function comparesIdentity({ operator, left, right }: Comparison): boolean {
  return (
    operator === 'distinct' ||
    ((operator === '=' || operator === '!=') && (isName(left) || isName(right)))
  );
}

function isDecided(condition: Condition): condition is Comparison {
  return (
    isComparison(condition) &&
    (sameTerm(condition.left, condition.right) ||
      (isConstant(condition.left) && isConstant(condition.right)))
  );
}

/** The rule with no comparison but `$distinct` on a variable, or nothing if it cannot fire. Refuses comparisons of values. */
export function withIdentityTests(rule: Step): Step[] {
  const comparisons = rule.body.filter(isComparison);
  const byValue = comparisons.find((test) => !comparesIdentity(test));
  if (byValue)
    throw cannotExpress(
      rule,
      `the comparison of values ${printCondition(byValue, abbreviate)}`,
      'To say that two terms differ, write $distinct(?x, ?y).',
    );
  const equated = comparisons
    .filter(({ operator }) => operator === '=')
    .map(({ left, right }) => (isName(left) ? [right, left] : [left, right]));
  const bound = mapRuleTerms(rule, (term) =>
    isConstant(term) ? term : (equated.find(([other]) => sameTerm(other, term))?.[1] ?? term),
  );
  if (
    bound.body
      .filter(isDecided)
      .some(({ operator, left, right }) => sameTerm(left, right) !== (operator === '='))
  )
    return [];
  const open: Condition[] = bound.body.filter((condition) => !isDecided(condition));
  return [
    {
      ...bound,
      body: open.map((condition) =>
        isComparison(condition)
          ? comparison('distinct', condition.left, condition.right)
          : condition,
      ),
    },
  ];
}
