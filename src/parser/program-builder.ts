import type { IToken } from 'chevrotain';
import { List, OrderedMap } from 'immutable';
import { DIRECTIVES } from '../logic/directives.js';
import type { Location, Report } from '../logic/errors.js';
import { withStandardPrefixes } from '../logic/prefixes.js';
import type { Directive, Goal, Program } from '../logic/program.js';
import type { Rule } from '../logic/rule.js';
import { readDirective } from './directives.js';
import { Findings, suggest } from './findings.js';
import { Predicates } from './predicates.js';
import type { RuleReader } from './rules.js';
import { quote, type SourceFile } from './source-file.js';
import type { Statement } from './syntax.js';
import { readTableDirective } from './table-directive.js';

/** Gathers the statements of all files into one program. */
export class ProgramBuilder {
  readonly findings = new Findings();
  readonly predicates: Predicates;
  private readonly rules: Rule[] = [];
  private readonly directives: Directive[] = [];
  private readonly prefixes = withStandardPrefixes();
  private readonly labelUses: { file: SourceFile; token: IToken }[] = [];
  private goal?: { body: Goal; location: Location };

  constructor(tables?: ReadonlyMap<string, number | undefined>) {
    this.predicates = new Predicates(tables);
  }

  add(reader: RuleReader, statement: Exclude<Statement, { kind: 'import' }>): void {
    const { terms } = reader;
    const { file } = terms;
    switch (statement.kind) {
      case 'rule':
        this.rules.push(reader.rule(statement));
        break;
      case 'base':
        terms.base = terms.iri(statement.iri);
        break;
      case 'prefix': {
        const [name, local] = statement.name.image.split(':');
        if (local !== '')
          file.error(statement.name, "a prefix ends with its ':'", `write ${name}:`);
        const iri = terms.iri(statement.iri);
        terms.prefixes.set(name, iri);
        this.prefixes.set(name, iri);
        break;
      }
      case 'goal': {
        const earlier = this.goal?.location;
        if (earlier)
          file.error(
            statement.start,
            'a program has only one goal',
            `the first is at ${earlier.file}:${earlier.line}`,
          );
        this.goal = {
          body: reader.goal(statement.body),
          location: earlier ?? file.locate(statement.start),
        };
        break;
      }
      case 'table':
        this.directives.push(
          readTableDirective(terms, statement, this.predicates, this.directives),
        );
        break;
      case 'directive': {
        const directive = readDirective(terms, statement);
        if (!directive) break;
        this.directives.push(directive);
        if (DIRECTIVES[directive.name].takes === 'labels')
          for (const token of statement.args) this.labelUses.push({ file, token });
      }
    }
  }

  finish(report: Report | undefined): Program {
    const labels = new Set(this.rules.flatMap(({ label }) => label ?? []));
    for (const { file, token } of this.labelUses) {
      if (!labels.has(token.image))
        file.error(
          token,
          `no rule has the label ${quote(token.image)}`,
          suggest(token.image, labels),
        );
    }
    this.predicates.warnOfUndefined(this.findings);
    this.findings.conclude(report);
    const program = {
      rules: List(this.rules),
      directives: List(this.directives),
      prefixes: OrderedMap(this.prefixes),
    };
    return this.goal ? { ...program, goal: this.goal.body } : program;
  }
}
