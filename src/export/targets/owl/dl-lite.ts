// Rules as the axioms of DL-Lite_R, in the functional syntax of OWL 2: de Bruijn and Heymans, Table 1 and Proposition 7.
import { isAtom, termsOf, type Atom } from '../../../logic/atom.js';
import { isIsa, isMolecule } from '../../../logic/molecule.js';
import type { Rule } from '../../../logic/rule.js';
import { isConstant, isVariable, sameTerm, variable, type Term } from '../../../logic/term.js';
import { THING, type OwlNames } from './names.js';

/** A class with its member, or a property with its subject and its object. */
interface Statement {
  readonly name: string;
  readonly args: readonly Term[];
}

const form = (constructor: string, ...args: string[]): string =>
  `${constructor}(${args.join(' ')})`;

export function assertion(name: string, individuals: readonly string[]): string {
  return form(
    individuals.length === 1 ? 'ClassAssertion' : 'ObjectPropertyAssertion',
    name,
    ...individuals,
  );
}

function statementOf(atom: Atom, names: OwlNames): Statement | undefined {
  const { predicate, args } = atom;
  if (!isMolecule(atom))
    return args.length === 1 || args.length === 2
      ? { name: names.ofPredicate(predicate, args.length), args }
      : undefined;
  const [subject, property, object] = args;
  if (isIsa(atom))
    return isConstant(object) ? { name: names.ofClass(object.text), args: [subject] } : undefined;
  return isConstant(property)
    ? { name: names.ofProperty(property.text), args: [subject, object] }
    : undefined;
}

/** The statement as a role from `x` to `y`. */
function role({ name, args }: Statement, x: Term, y: Term): string | undefined {
  if (args.length !== 2 || !isVariable(x) || !isVariable(y) || sameTerm(x, y)) return undefined;
  if (sameTerm(args[0], x) && sameTerm(args[1], y)) return name;
  return sameTerm(args[0], y) && sameTerm(args[1], x) ? form('ObjectInverseOf', name) : undefined;
}

/** The statement as a basic concept of `x`: a class, or the existence of a value that the rule says nothing else about. */
function concept(statement: Statement, x: Term, rule: Rule): string | undefined {
  const { name, args } = statement;
  if (args.length === 1)
    return isVariable(x) && sameTerm(args[0], x) && name !== THING ? name : undefined;
  const other = args[sameTerm(args[0], x) ? 1 : 0];
  const alone =
    [...rule.head, ...rule.body].flatMap(termsOf).filter((term) => sameTerm(term, other)).length ===
    1;
  const along = alone ? role(statement, x, other) : undefined;
  return along && form('ObjectSomeValuesFrom', along, THING);
}

function inclusion(premise: Statement, conclusion: Statement, rule: Rule): string | undefined {
  const [x, y] = conclusion.args;
  if (y !== undefined) {
    const below = role(premise, x, y);
    return below && form('SubObjectPropertyOf', below, conclusion.name);
  }
  const below = concept(premise, x, rule);
  if (below === undefined || premise.args.length === 1)
    return below && form('SubClassOf', below, conclusion.name);
  return form(
    sameTerm(premise.args[0], x) ? 'ObjectPropertyDomain' : 'ObjectPropertyRange',
    premise.name,
    conclusion.name,
  );
}

/** `exists y: x[p -> y], y : C`, where the class may be left out. */
function existence(
  premise: Statement,
  heads: readonly Statement[],
  rule: Rule,
  y: Term,
): string | undefined {
  const [link, filler = { name: THING, args: [y] }, ...more] = heads.toSorted(
    (a, b) => b.args.length - a.args.length,
  );
  const x = link.args.find((term) => !sameTerm(term, y));
  if (
    x === undefined ||
    more.length > 0 ||
    filler.args.length !== 1 ||
    !sameTerm(filler.args[0], y)
  )
    return undefined;
  const [below, along] = [concept(premise, x, rule), role(link, x, y)];
  return (
    below && along && form('SubClassOf', below, form('ObjectSomeValuesFrom', along, filler.name))
  );
}

function exclusion(
  body: readonly Statement[],
  rule: Rule,
  names: OwlNames,
): (string | undefined)[] {
  const [first, second] = body;
  const [x, y] = first.args;
  if (second === undefined && y === undefined && isConstant(x)) {
    // OWL 2 QL denies a membership only by way of a disjoint class, as illxml does in the paper's Appendix B.3.
    const outside = names.complementOf(first.name);
    return [
      form('DisjointClasses', first.name, outside),
      assertion(outside, [names.ofIndividual(x.text)]),
    ];
  }
  for (const term of first.args) {
    const [one, other = one] = body.map((statement) => concept(statement, term, rule) ?? '');
    if (one && other)
      return [
        one === other
          ? form('SubClassOf', one, 'owl:Nothing')
          : form('DisjointClasses', one, other),
      ];
  }
  const [one, other] = second && y ? body.map((statement) => role(statement, x, y)) : [];
  return [one && other && one !== other ? form('DisjointObjectProperties', one, other) : undefined];
}

function translate(
  rule: Rule,
  heads: readonly Statement[],
  body: readonly Statement[],
  names: OwlNames,
): (string | undefined)[] {
  const { existentials = [] } = rule;
  if (heads.length === 0)
    return body.length === 1 || body.length === 2 ? exclusion(body, rule, names) : [undefined];
  if (body.length > 1 || existentials.length > body.length) return [undefined];
  if (existentials.length === 1)
    return [existence(body[0], heads, rule, variable(existentials[0]))];
  if (body.length === 1)
    return heads.map((head, at) => inclusion(body[0], head, { ...rule, head: [rule.head[at]] }));
  return heads.map(({ name, args }) =>
    assertion(
      name,
      args.filter(isConstant).map(({ text }) => names.ofIndividual(text)),
    ),
  );
}

/** Undefined where the rule is not in DL-Lite_R. */
export function axiomsOf(rule: Rule, names: OwlNames): string[] | undefined {
  const isDefined = <T>(value: T | undefined): value is T => value !== undefined;
  const heads = rule.head.map((atom) => statementOf(atom, names));
  const body = rule.body.map((part) => (isAtom(part) ? statementOf(part, names) : undefined));
  if (!heads.every(isDefined) || !body.every(isDefined)) return undefined;
  const axioms = translate(rule, heads, body, names);
  return axioms.every(isDefined) ? axioms : undefined;
}
