// The classical extension of de Bruijn, Franconi and Tessaris, "Logical Reconstruction of normative RDF", section 3.
// In the user's axioms a unary predicate named by an IRI is a class, and a binary one a property.
import { inputError } from '../../../logic/errors.js';
import { DATA } from '../../../logic/molecule.js';
import { iriOf, iriText, isLiteralText, literalOf, literalText } from '../../../logic/term-text.js';
import type { RuleSource } from '../../../parser/source-file.js';
import { contextualName, tptpConstant, TYPE } from './terms.js';

export interface Axioms {
  /** The RDF terms that the formulas name, and those among them that they use as predicates. */
  readonly terms: ReadonlySet<string>;
  readonly predicates: ReadonlySet<string>;
  /** The other names that the formulas use. */
  readonly symbols: ReadonlySet<string>;
  readonly hasEquality: boolean;
  /** The line of its conjecture. */
  readonly conjecture?: number;
  /** The file as written, comments included, but with each term as its constant, and each class and property as the export has it. */
  write(constants: ReadonlyMap<string, string>, contextual: boolean): string;
}

interface Token {
  readonly text: string;
  readonly index: number;
}

/** An open parenthesis or bracket. */
interface Group {
  readonly open: Token;
  /** The name before it, if it holds arguments. */
  readonly head?: Token;
  /** Whether `=` or `!=` comes before that name. */
  readonly compared: boolean;
  /** Whether terms stand in it, and not formulas. */
  readonly holdsTerms: boolean;
  readonly commas: Token[];
}

/** A class or a property, applied. */
interface Use {
  readonly arity: number;
  /** The `,` or `)` that ends its first argument. */
  readonly afterSubject: Token;
}

const TOKEN =
  /(\s+|%.*|\/\*[^]*?\*\/)|'(?:[^'\\\n]|\\.)+'|"(?:[^"\\\n]|\\.)*"|\$*\w+|<=>|<=|=>|!=|[^]/g;
const FORMULA = 2;

const isName = (token: Token | undefined): token is Token =>
  token !== undefined && /^(?:'.|[$a-z])/.test(token.text);
const isEquality = (token: Token | undefined): boolean =>
  token?.text === '=' || token?.text === '!=';

/** The term that a quoted name stands for: `'<iri>'`, `'iri'`, `'prefix:local'` or `'"literal"'`. */
function termOf({ text }: Token, prefixes: ReadonlyMap<string, string>): string | undefined {
  if (text[0] !== "'") return undefined;
  const name = text.slice(1, -1).replace(/\\([\\'])/g, '$1');
  if (/^<.*>$/.test(name)) return iriText(iriOf(name));
  if (isLiteralText(name) && /^".*"(?:@[\w-]+|\^\^<.*>)?$/.test(name)) {
    const { lexical, datatype, language, direction } = literalOf(name);
    return literalText(lexical, datatype, language, direction);
  }
  const [, prefix, local] = /^([a-z][\w+.-]*|):(.*)$/i.exec(name) ?? [];
  if (prefix === undefined) return undefined;
  return iriText(prefixes.has(prefix) ? prefixes.get(prefix) + local : name);
}

function editsOf(
  terms: ReadonlyMap<Token, string>,
  uses: ReadonlyMap<Token, Use>,
  constants: ReadonlyMap<string, string>,
  contextual: boolean,
): [Token, string][] {
  return [...terms].flatMap(([token, term]): [Token, string][] => {
    const name = tptpConstant(constants.get(term)!);
    const use = uses.get(token);
    if (use === undefined) return [[token, name]];
    if (contextual) return [[token, contextualName(name, use.arity)]];
    return [
      [token, DATA],
      [use.afterSubject, use.arity === 1 ? `, ${TYPE}, ${name})` : `, ${name},`],
    ];
  });
}

function edited(text: string, edits: [Token, string][]): string {
  let result = '';
  let copied = 0;
  for (const [token, replacement] of edits.sort(([a], [b]) => a.index - b.index)) {
    result += text.slice(copied, token.index) + replacement;
    copied = token.index + token.text.length;
  }
  return (result + text.slice(copied)).trim();
}

/** Reads as much of TPTP as it takes to tell predicates from terms. The prover checks the rest. */
export function readAxioms(
  { name: file, text }: RuleSource,
  prefixes: ReadonlyMap<string, string>,
): Axioms {
  const tokens: Token[] = [];
  for (const match of text.matchAll(TOKEN))
    if (match[1] === undefined) tokens.push({ text: match[0], index: match.index });
  const lineOf = ({ index }: Token): number => text.slice(0, index).split('\n').length;
  const fail = (token: Token, message: string, hint?: string): never => {
    throw inputError(message, { file, line: lineOf(token), hint });
  };
  const terms = new Map<Token, string>();
  const uses = new Map<Token, Use>();
  const symbols = new Set<string>();
  const groups: Group[] = [];
  let conjecture: number | undefined;

  const closeGroup = (
    { head, compared, commas }: Group,
    close: Token,
    next: Token | undefined,
  ): void => {
    if (head === undefined || !terms.has(head)) return;
    if (commas.length > 1 || groups.at(-1)?.holdsTerms || compared || isEquality(next)) {
      fail(head, `${head.text} must be a class, with one argument, or a property, with two`);
    }
    uses.set(head, { arity: commas.length + 1, afterSubject: commas[0] ?? close });
  };

  tokens.forEach((token, at) => {
    const [previous, next, group] = [tokens[at - 1], tokens[at + 1], groups.at(-1)];
    const field = groups[0]?.commas.length;
    if (token.text === "'" || token.text === '"') fail(token, 'this quote is not closed');
    if (token.text === '(' || token.text === '[') {
      const head = token.text === '(' && isName(previous) ? previous : undefined;
      const holdsTerms = group !== undefined && (group.holdsTerms || head !== undefined);
      groups.push({
        open: token,
        head,
        compared: isEquality(tokens[at - 2]),
        holdsTerms,
        commas: [],
      });
    } else if (group === undefined) {
      const fits =
        previous?.text === ')'
          ? token.text === '.'
          : /^(?:fof|cnf)$/.test(token.text) && next?.text === '(';
      if (!fits)
        fail(
          token,
          `unexpected ${token.text}`,
          'The axioms are fof(...). and cnf(...). statements, all in this one file.',
        );
    } else if (token.text === ')' || token.text === ']') {
      if ((token.text === ')') !== (group.open.text === '('))
        fail(token, `unexpected ${token.text}`);
      closeGroup(groups.pop()!, token, next);
    } else if (token.text === ',') {
      group.commas.push(token);
    } else if (field === FORMULA && isName(token)) {
      const term = termOf(token, prefixes);
      if (term === undefined) symbols.add(token.text.replace(/^'(\w+)'$/, '$1'));
      else terms.set(token, term);
    } else if (field === FORMULA - 1 && /^(?:negated_)?conjecture$/.test(token.text)) {
      conjecture ??= lineOf(token);
    }
  });
  if (groups.length > 0) fail(groups[0].open, 'this statement is not closed');
  if (tokens.length > 0 && tokens.at(-1)?.text !== '.')
    fail(tokens[tokens.length - 1], "a statement ends with '.'");

  return {
    terms: new Set(terms.values()),
    predicates: new Set(Array.from(uses.keys(), (head) => terms.get(head)!)),
    symbols,
    hasEquality: tokens.some(isEquality),
    conjecture,
    write: (constants, contextual) => edited(text, editsOf(terms, uses, constants, contextual)),
  };
}
