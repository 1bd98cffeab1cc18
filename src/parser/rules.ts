import {
  comparison,
  isAtom,
  not,
  type Atom,
  type Condition,
  type Operator,
} from '../logic/atom.js';
import { DATA, data, isa, ISA } from '../logic/molecule.js';
import type { Goal } from '../logic/program.js';
import type { Rule } from '../logic/rule.js';
import { DISTINCT, type Predicates } from './predicates.js';
import { checkSafety, warnOfBareNames } from './safety.js';
import type { ConditionSyntax, PredicateSyntax, RuleSyntax } from './syntax.js';
import type { TermReader } from './terms.js';

/** Turns the rules and goals of one file into logic, and checks them. */
export class RuleReader {
  constructor(
    readonly terms: TermReader,
    private readonly predicates: Predicates,
  ) {}

  rule(syntax: RuleSyntax): Rule {
    const { file } = this.terms;
    const label = syntax.label?.image.slice(1, -1).trim();
    if (syntax.label && !label)
      file.error(
        syntax.label,
        'this label is empty',
        "Turtle's [] does not exist: write a blank node such as _:b",
      );
    const head = syntax.head.flatMap((part) => this.conditions(part, true)).filter(isAtom);
    const body = syntax.body.flatMap((part) => this.conditions(part, false));
    checkSafety(file, syntax);
    warnOfBareNames(file, syntax);
    const existentials = syntax.existentials.map(({ image }) => image.slice(1));
    return {
      head,
      body,
      ...(existentials.length > 0 && { existentials }),
      ...(label && { label }),
      location: file.locate(syntax.start),
    };
  }

  goal(body: readonly ConditionSyntax[]): Goal {
    const goal = body.flatMap((part) => this.conditions(part, false));
    checkSafety(this.terms.file, { head: [], body, existentials: [] });
    return goal;
  }

  private conditions(syntax: ConditionSyntax, inHead: boolean): Condition[] {
    const { terms } = this;
    switch (syntax.kind) {
      case 'predicate':
        return this.predicate(syntax, inHead);
      case 'comparison':
        return [
          comparison(
            syntax.operator.image as Operator,
            terms.term(syntax.left, 'argument'),
            terms.term(syntax.right, 'argument'),
          ),
        ];
      case 'molecule': {
        const subject = terms.term(syntax.subject, 'molecule');
        return syntax.pairs.map(({ property, value }) =>
          property
            ? data(subject, terms.term(property, 'molecule'), terms.term(value, 'molecule'))
            : isa(subject, terms.term(value, 'molecule')),
        );
      }
      case 'not': {
        const negated = this.conditions(syntax.atom, false);
        if (negated.length > 1 || !negated.every(isAtom)) {
          terms.file.error(
            syntax.keyword,
            "'not' takes a single atom",
            'define a predicate by a rule, and negate that',
          );
        }
        return negated.filter(isAtom).map(not);
      }
    }
  }

  private predicate({ name, args: written }: PredicateSyntax, inHead: boolean): Condition[] {
    const { terms } = this;
    const predicate = name.image[0] === '_' ? `${name.image}#${terms.fileNumber ?? 0}` : name.image;
    const usable = this.predicates.use(predicate, written.length, inHead, terms.file, name);
    const args = written.map((term) =>
      terms.term(
        term,
        usable && (predicate === DATA || predicate === ISA) ? 'molecule' : 'argument',
      ),
    );
    if (!usable) return [];
    if (predicate === ISA) return [isa(args[0], args[1])];
    if (predicate === DISTINCT) return [comparison('distinct', args[0], args[1])];
    return [{ kind: 'atom', predicate, args } satisfies Atom];
  }
}
