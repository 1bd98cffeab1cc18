// Entailment over a finite domain: Pichler, Polleres, Wei and Woltran, "dRDF: Entailment for Domain-Restricted RDF".
import type { Problem } from '../../embedding/problem.js';
import { Budget } from '../../engine/budget.js';
import { isAtom, type Atom } from '../../logic/atom.js';
import { inputError } from '../../logic/errors.js';
import { isMolecule } from '../../logic/molecule.js';
import type { Goal } from '../../logic/program.js';
import { isBlankText } from '../../logic/term-text.js';
import { isConstant } from '../../logic/term.js';
import { isTripleAtom } from '../../logic/triple-term.js';
import { componentsOf } from '../../match/components.js';
import { finishWithin } from '../../engine/work.js';
import type { Inner, Method } from '../method.js';
import { fails, holds, NO, whether, YES, type Domains, type Finding } from '../question.js';
import { findMapping, type DomainProblem, type Mapping } from './search.js';

function checkInput(
  { program, tables }: Problem,
  goal: Goal,
  { domain, goalDomain }: Domains,
): asserts goal is readonly Atom[] {
  if (program.rules.size > 0 || program.directives.size > 0 || (tables?.size ?? 0) > 0) {
    throw inputError('a finite domain is defined for simple entailment only', {
      hint: 'Use the regime simple, with no rules and no facts.',
    });
  }
  if (!goal.every((condition) => isAtom(condition) && isMolecule(condition)))
    throw inputError('in a finite domain, a goal holds only triples');
  for (const terms of [domain, goalDomain]) {
    if (terms?.length === 0)
      throw inputError('the domain is empty', { hint: 'A domain needs at least one term.' });
    if (terms?.some(isBlankText))
      throw inputError('a domain holds IRIs and literals, not blank nodes');
  }
}

function domainProblem(
  { graph: { triples, dictionary } }: Problem,
  goal: readonly Atom[],
  size: number,
): DomainProblem {
  const terms = new Map<number, number>();
  const note = (term: number): unknown => terms.has(term) || terms.set(term, terms.size);
  for (const { args } of goal) {
    for (const [column, arg] of args.entries()) {
      if (!isConstant(arg)) continue;
      const term = dictionary.intern(arg.text);
      if (column !== 1) note(term);
    }
  }
  for (let at = 0; at < 3 * triples.size; at++) if (at % 3 !== 1) note(triples.rows[at]);
  return { triples, dictionary, terms, size };
}

/** Names each resource by a term of the domain: by one that is mapped to it, where there is one. */
function countermodelOf(
  { dictionary, terms }: DomainProblem,
  domain: ReadonlySet<string>,
  mapping: Mapping,
): Map<string, string> {
  const resources = Array.from(
    terms.keys(),
    (term) => [dictionary.text(term), mapping(term)] as const,
  );
  const unused = new Set(domain);
  const names: string[] = [];
  for (const [text, resource] of resources)
    if (names[resource] === undefined && unused.delete(text)) names[resource] = text;
  const spare = unused.values();
  return new Map(
    resources.map(([text, resource]) => [text, (names[resource] ??= spare.next().value!)]),
  );
}

async function decideInDomain(
  problem: DomainProblem,
  goal: readonly Atom[],
  domain: ReadonlySet<string>,
  budget: Budget,
  inner: Inner,
): Promise<Finding> {
  // Proposition 1: what follows in every domain follows in this one.
  const unrestricted = await inner(whether(goal, budget));
  if (!fails(unrestricted)) return unrestricted;
  const refutedBy = (mapping: Mapping): Finding => ({
    ...unrestricted,
    countermodel: countermodelOf(problem, domain, mapping),
  });
  // Proposition 2, with the skolem constants counted: there is room to keep every term apart.
  if (problem.terms.size <= domain.size) return refutedBy((term) => problem.terms.get(term)!);

  // A goal holds under every mapping when each of its parts does. One resource leaves one mapping, which tests them all at once.
  const components = await finishWithin(
    componentsOf(goal, () => true),
    budget,
    problem.triples.size,
  );
  for (const part of domain.size === 1
    ? [goal]
    : components.map(({ conditions }) => conditions.filter(isAtom))) {
    if (part.length < goal.length && holds(await inner(whether(part, budget)))) continue;
    const mapping = await findMapping(problem, part, budget);
    if (mapping !== undefined) return refutedBy(mapping);
  }
  const resources = domain.size === 1 ? 'one resource' : `${domain.size} resources`;
  return {
    rows: YES,
    consistent: true,
    reason: `the goal holds however the ${problem.terms.size} subjects and objects are mapped to ${resources}`,
  };
}

/** Adds the goals that hold however the terms are mapped to a finite domain. It is complete. */
export const finiteDomain: Method = {
  async answer({ problem, vocabulary }, question, inner) {
    const { body: goal = [], domains = {}, budget } = question;
    const { domain, goalDomain = domain } = domains;

    // Distinct triples are distinct resources, and there are more triples than resources.
    if (vocabulary.tripleTerms.size > 0 || goal.filter(isAtom).some(isTripleAtom))
      throw inputError('a finite domain is not defined for triple terms');
    checkInput(problem, goal, domains);
    if (goal.length === 0) return inner(question);
    // Section 2.2: map every term to a resource that the goal's domain lacks, and no triple of the
    // goal is true there.
    const refuted = { rows: NO, consistent: true };
    if (domain === undefined)
      return {
        ...refuted,
        reason: "the data's domain is unrestricted, so it does not lie within the goal's",
      };
    const [resources, allowed] = [new Set(domain), new Set(goalDomain)];
    const mapped = domainProblem(problem, goal, resources.size);
    const outside = domain.find((term) => !allowed.has(term));
    if (outside === undefined) return decideInDomain(mapped, goal, resources, budget, inner);
    return {
      ...refuted,
      reason: `${outside} is in the data's domain, but not in the goal's`,
      countermodel: countermodelOf(mapped, new Set([outside]), () => 0),
    };
  },
};
