import { BOOLEAN_FUNCTIONS } from '../datatypes/functions/signatures.js';
import { atomsIn, writtenName, type Atom } from '../logic/atom.js';
import { BUILTINS, isBuiltin } from '../logic/builtins.js';
import { DATA, ISA } from '../logic/molecule.js';
import type { Program } from '../logic/program.js';
import { AGGREGATE_HINT, isAggregateName, isFunctionName } from './expressions.js';
import { suggest, type Findings } from './findings.js';
import { quote, type SourceFile, type Span } from './source-file.js';

export const DISTINCT = '$distinct';

const FIXED_ARITIES = new Map<string, number>([
  [DATA, 3],
  [ISA, 2],
  [DISTINCT, 2],
  ...Object.entries(BUILTINS).map(([name, { arity }]) => [name, arity] as const),
]);

interface Usage {
  readonly arity: number;
  defined: boolean;
  /** Absent for a predicate that comes from outside the text. */
  readonly first?: { readonly file: SourceFile; readonly span: Span };
}

const count = (arity: number): string => (arity === 1 ? '1 argument' : `${arity} arguments`);

/** Holds each predicate to one arity, and knows which ones something defines. */
export class Predicates {
  private readonly usages = new Map<string, Usage>();
  /** Those that have a `@table` line. */
  readonly declared = new Set<string>();

  constructor(
    private readonly tables: ReadonlyMap<string, number | undefined> = new Map(),
    program?: Program,
  ) {
    for (const [name, arity] of tables)
      if (arity !== undefined) this.usages.set(name, { arity, defined: true });
    for (const { head, body } of program?.rules ?? []) {
      for (const atom of atomsIn(body)) this.adopt(atom, false);
      for (const atom of head) this.adopt(atom, true);
    }
  }

  private adopt({ predicate, args }: Atom, defines: boolean): void {
    if (defines || !this.usages.has(predicate))
      this.usages.set(predicate, { arity: args.length, defined: defines });
  }

  /** The arity of a predicate that is used or fixed. */
  arityOf(predicate: string): number | undefined {
    return FIXED_ARITIES.get(predicate) ?? this.usages.get(predicate)?.arity;
  }

  /** False if the use is an error. */
  use(predicate: string, arity: number, defines: boolean, file: SourceFile, span: Span): boolean {
    const problem = this.problemWith(predicate, arity, defines);
    if (problem) file.error(span, `${quote(span.image)} ${problem.message}`, problem.hint);
    if (FIXED_ARITIES.has(predicate) || isBuiltin(predicate)) return !problem;
    const usage = this.usages.get(predicate);
    if (usage) usage.defined ||= defines;
    else
      this.usages.set(predicate, {
        arity,
        defined: defines || this.tables.has(predicate),
        first: { file, span },
      });
    return !problem;
  }

  private problemWith(
    predicate: string,
    arity: number,
    defines: boolean,
  ): { message: string; hint?: string } | undefined {
    const fixed = FIXED_ARITIES.get(predicate);
    if (isBuiltin(predicate)) {
      if (fixed === undefined)
        return {
          message: 'is not a built-in predicate',
          hint: isAggregateName(predicate.slice(1))
            ? AGGREGATE_HINT
            : suggest(predicate, [
                ...FIXED_ARITIES.keys(),
                ...[...BOOLEAN_FUNCTIONS].filter(isFunctionName).map((name) => `$${name}`),
              ]),
        };
      if (defines) return { message: 'is built in, so no rule may derive it' };
    }
    if (fixed !== undefined) {
      const hint = isBuiltin(predicate)
        ? undefined
        : 'data(s, p, o) and isa(s, c) spell the molecules';
      return fixed === arity ? undefined : { message: `takes ${count(fixed)}, not ${arity}`, hint };
    }
    const usage = this.usages.get(predicate);
    if (!usage || usage.arity === arity) return undefined;
    const place = usage.first?.file.locate(usage.first.span);
    return {
      message: `has ${count(arity)} here, but ${usage.arity} ${place ? `at ${place.file}:${place.line}` : 'in the given facts or rules'}`,
    };
  }

  warnOfUndefined(findings: Findings): void {
    for (const [predicate, { defined, first }] of this.usages) {
      if (defined || !first || !findings.takesWarnings) continue;
      const known = [...this.usages].filter(([, usage]) => usage.defined);
      const name = writtenName(predicate);
      const visible = known.filter(
        ([other, usage]) => other === writtenName(other) || usage.first?.file === first.file,
      );
      const hint = known.some(([other]) => writtenName(other) === name)
        ? "a predicate whose name begins with '_' is local to its file"
        : suggest(
            name,
            visible.map(([other]) => writtenName(other)),
          );
      const advice = this.declared.has(name) ? `give its rows, as with --facts ${name}=FILE` : hint;
      first.file.warn(first.span, `no fact or rule defines ${quote(name)}`, advice);
    }
  }
}
