// The named classes that can have no member. Each is given a new member, all in one run. A clash
// whose proof uses one supposed member condemns that member's class, and the others are tried again.
import { List } from 'immutable';
import type { Budget } from '../engine/budget.js';
import { atom } from '../logic/atom.js';
import { LimitError } from '../logic/errors.js';
import { isa } from '../logic/molecule.js';
import type { Rule } from '../logic/rule.js';
import { variable } from '../logic/term.js';
import { Reasoner } from '../reasoner/reasoner.js';
import type { Scope } from '../reasoner/scope.js';
import { deriveAll, earliestFirst } from './clashes.js';
import { allInstances, withoutRestatements, type Instance } from './instances.js';
import { Minimizer } from './minimize.js';
import { monotoneRules, type Monotone } from './monotone.js';
import { namedClasses } from './named-classes.js';
import { narrowed } from '../reasoner/clashing/narrow.js';
import type { ClassList, EmptyClass } from './results.js';
import { SUPPOSED, Tracer } from './tracer.js';

/** Members that meet can blow a model up. One with so many times the facts, and so many more, is given up for two halves. */
const [GROWTH, SPARE_FACTS] = [8, 2_000_000];

const [MEMBER, CLASS] = [variable('member'), variable('class')];
const SUPPOSING: Rule = {
  label: '(classes)',
  head: [isa(MEMBER, CLASS)],
  body: [atom(SUPPOSED, MEMBER, CLASS)],
};

const keyOf = ({ serial, values }: Instance): string => `${serial} ${values}`;

class Search {
  readonly empty = new Map<number, EmptyClass>();
  incomplete?: string;
  private readonly tracer: Tracer;

  /** `old` has the keys of the data's own clashes. */
  constructor(
    private readonly scope: Scope,
    private readonly minimizer: Minimizer,
    private readonly old: ReadonlySet<string>,
    private readonly budget: Budget,
  ) {
    this.tracer = new Tracer(scope);
  }

  async settle(classes: readonly number[]): Promise<void> {
    for (const groups = [classes]; groups.length > 0;) {
      const group = groups.pop()!;
      if (group.length === 0 || (await this.isClear(group))) continue;
      const rest = group.filter((name) => !this.empty.has(name));
      if (rest.length < group.length) groups.push(rest);
      else if (rest.length > 1)
        groups.push(rest.slice(rest.length >> 1), rest.slice(0, rest.length >> 1));
      else
        this.incomplete ??= `a rule tells a new member of ${this.scope.vocabulary.show(rest[0])} from other terms`;
    }
  }

  /** Whether members of all these classes give no new clash. Those that give one alone are noted. */
  private isClear(group: readonly number[]): Promise<boolean> {
    const { scope, tracer, budget } = this;
    const capped =
      group.length === 1 ? budget : budget.capped(GROWTH * scope.factCount + SPARE_FACTS);
    return scope.tentatively(async () => {
      const classOf = new Map(group.map((name) => [scope.fresh(), name]));
      for (const row of classOf) scope.assume(SUPPOSED, row);
      let instances: Instance[];
      try {
        const stopped = await deriveAll(scope, capped);
        this.incomplete ??= stopped;
        instances = (await allInstances(scope, capped)).filter((one) => !this.old.has(keyOf(one)));
      } catch (error) {
        if (!(error instanceof LimitError) || capped === budget) throw error;
        budget.check();
        return false;
      }
      tracer.refresh();
      for (const instance of withoutRestatements(scope, earliestFirst(tracer, instances))) {
        const classes = new Set(instance.values.flatMap((term) => classOf.get(term) ?? []));
        if (classes.size <= 1 && !this.empty.has([...classes][0])) await this.blame(instance);
      }
      return instances.length === 0;
    });
  }

  private async blame(instance: Instance): Promise<void> {
    const { scope } = this;
    const trace = await this.tracer.trace(instance, this.budget);
    const [member, name] = trace.supposed[0] ?? [];
    if (name === undefined || this.empty.has(name)) return;
    if (trace.supposed.some(([other]) => other !== member) || trace.tested.includes(member)) return;
    const kept = await this.minimizer.minimize({
      ...trace,
      given: [{ predicate: SUPPOSED, ids: [member, name] }],
      // Beside the data's own clashes, only this one shows something of the class.
      instance: this.old.size > 0 ? instance : undefined,
    });
    this.empty.set(name, { name: scope.dictionary.text(name), ...kept });
  }
}

/** `reasoner` is that of the data. */
export async function emptyClasses(reasoner: Reasoner, budget: Budget): Promise<ClassList> {
  const problem = narrowed(reasoner.problem);
  const judgedOnData: Monotone = await new Reasoner(problem).ask([], [], budget, (scope) =>
    monotoneRules(scope, budget),
  );
  const rules = [...judgedOnData.rules, SUPPOSING];
  const supposing = new Reasoner(
    {
      ...problem,
      tables: new Map([...(problem.tables ?? []), ...judgedOnData.judged]),
      program: { ...problem.program, rules: List(rules) },
    },
    undefined,
    { storeImplicit: true },
  );
  return supposing.ask([], [], budget, async (scope) => {
    const stopped = await deriveAll(scope, budget);
    const old = new Set((await allInstances(scope, budget)).map(keyOf));
    const classes = namedClasses(scope);
    return Minimizer.open(scope, { ...judgedOnData, rules }, [], budget, async (minimizer) => {
      const search = new Search(scope, minimizer, old, budget);
      await search.settle(classes);
      return {
        classes: classes
          .flatMap((name) => search.empty.get(name) ?? [])
          .sort((left, right) => left.causes.length - right.causes.length),
        incomplete: stopped ?? search.incomplete,
      };
    });
  });
}
