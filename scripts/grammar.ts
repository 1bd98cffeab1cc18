// Writes grammar/dl.ebnf from the parser's own rules.
import { writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import * as chevrotain from 'chevrotain';
import { Grammar } from '../src/parser/grammar.js';

export const EBNF_FILE = new URL('../grammar/dl.ebnf', import.meta.url);

const HEADER = `/* The .dl language, in the EBNF of the XML specification. Generated from the parser by \`npm run grammar\`.
   docs/language.md has the meaning, and the checks that a grammar cannot state. */

file ::= statement*`;

const TERMINALS = `/* Terminals. Upper-case names are those of RDF 1.1 Turtle.
   White space and comments, from '%' or '//' to the end of the line, may stand between any two but before a Language.
   A '.' is followed by white space, a comment or the end of the file. Outside a tripleTerm, after a term or a ')', '<' is an Operator,
   and '+' and '-' are Arithmetic. '*' and '/' bind more tightly than those. An expression with nothing after it is an atom
   only if it is a Name or a call. */

Variable ::= '?' (PN_CHARS - '-')+
Name ::= '$'? PN_CHARS_U (PN_CHARS - '-')* /* but not, exists, true or false */
Builtin ::= '$' Name /* before a '(' */
Aggregate ::= '$count' | '$sum' | '$min' | '$max' | '$avg'
Arithmetic ::= '+' | '-' | '*' | '/'
Word ::= (PN_CHARS - '-') ((PN_CHARS | '.')* PN_CHARS)?
Label ::= '[' [^#x5B#x5D>"#xA#xD]+ ']'
Directive ::= '@' [A-Za-z] [A-Za-z0-9_#x2D]*
Operator ::= '=' | '!=' | '<' | '<=' | '>' | '>='
Iri ::= IRIREF
PrefixedName ::= PNAME_LN | PN_PREFIX ':' /* a local name holds no unescaped ':' and does not end in '-' */
Blank ::= BLANK_NODE_LABEL /* which does not end in '-' */
String ::= STRING_LITERAL_QUOTE | STRING_LITERAL_SINGLE_QUOTE | STRING_LITERAL_LONG_QUOTE | STRING_LITERAL_LONG_SINGLE_QUOTE
Language ::= LANGTAG ('--ltr' | '--rtl')?
Number ::= INTEGER | DECIMAL | DOUBLE
`;

const sequence = (parts: chevrotain.IProduction[]): string =>
  parts.map((part) => show(part, parts.length === 1)).join(' ');

function repeated(parts: chevrotain.IProduction[], mark: string): string {
  const isSymbol =
    parts.length === 1 &&
    (parts[0] instanceof chevrotain.Terminal || parts[0] instanceof chevrotain.NonTerminal);
  return (isSymbol ? sequence(parts) : `(${sequence(parts)})`) + mark;
}

function show(part: chevrotain.IProduction, alone: boolean): string {
  if (part instanceof chevrotain.Terminal) return chevrotain.tokenLabel(part.terminalType);
  if (part instanceof chevrotain.NonTerminal) return part.nonTerminalName;
  if (part instanceof chevrotain.Option) return repeated(part.definition, '?');
  if (part instanceof chevrotain.Repetition) return repeated(part.definition, '*');
  if (part instanceof chevrotain.RepetitionMandatoryWithSeparator) {
    return `${sequence(part.definition)} (${chevrotain.tokenLabel(part.separator)} ${sequence(part.definition)})*`;
  }
  if (part instanceof chevrotain.Alternation) {
    const all = (part.definition as chevrotain.Alternative[]).map(({ definition }) =>
      sequence(definition),
    );
    const choices = all.filter((choice) => choice !== '').join(' | ');
    if (all.includes('')) return `(${choices})?`;
    return alone ? choices : `(${choices})`;
  }
  throw new Error(`no EBNF for ${part.constructor.name}`);
}

/** Also has Chevrotain check the grammar for ambiguity, which the product skips at start-up. */
export function ebnf(): string {
  const rules = Object.values(new Grammar({ validate: true }).getGAstProductions());
  return [
    HEADER,
    ...rules.map(({ name, definition }) => `${name} ::= ${sequence(definition)}`),
    '',
    TERMINALS,
  ].join('\n');
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(EBNF_FILE, ebnf());
