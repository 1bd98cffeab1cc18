// What hover and completion say of the language's own words.
import { AGGREGATE_NAMES, type FunctionName } from '../datatypes/functions/signatures.js';
import { BUILTINS } from '../logic/builtins.js';
import { DIRECTIVES } from '../logic/directives.js';
import { DATA, ISA } from '../logic/molecule.js';
import { DISTINCT } from '../parser/predicates.js';

export interface Entry {
  readonly name: string;
  readonly signature: string;
  readonly meaning: string;
}

/** The parser has these as operators, with no `$name`. */
type Sign = '=' | '!=' | '<' | '<=' | '>' | '>=' | '&&' | '||' | '!' | '+' | '-' | '*' | '/';

const FUNCTIONS: Record<
  Exclude<FunctionName, Sign | 'neg' | 'pos'>,
  readonly [signature: string, meaning: string]
> = {
  isiri: ['isIRI(term)', 'Whether the term is an IRI.'],
  isuri: ['isURI(term)', 'Whether the term is an IRI.'],
  isblank: ['isBlank(term)', 'Whether the term is a blank node.'],
  isliteral: ['isLiteral(term)', 'Whether the term is a literal.'],
  isnumeric: ['isNumeric(term)', 'Whether the term is a number.'],
  istriple: ['isTriple(term)', 'Whether the term is a triple term.'],
  haslang: ['hasLang(term)', 'Whether the term has a language tag.'],
  haslangdir: ['hasLangDir(term)', 'Whether the term has a writing direction.'],
  sameterm: ['sameTerm(a, b)', 'Whether the two are one term.'],
  langmatches: ['langMatches(tag, range)', 'Whether a language tag lies in a range such as "en".'],
  strstarts: ['strStarts(text, start)', 'Whether the text begins so.'],
  strends: ['strEnds(text, end)', 'Whether the text ends so.'],
  contains: ['contains(text, part)', 'Whether the text holds the part.'],
  regex: ['regex(text, pattern[, flags])', 'Whether a regular expression matches in the text.'],
  idiv: ['idiv(a, b)', 'The quotient, truncated towards zero.'],
  mod: ['mod(a, b)', 'The remainder of `$idiv`.'],
  abs: ['abs(number)', 'The number without its sign.'],
  round: ['round(number)', 'The nearest whole number. A half goes up.'],
  ceil: ['ceil(number)', 'The number, rounded up.'],
  floor: ['floor(number)', 'The number, rounded down.'],
  str: ['str(term)', 'The text of a literal or an IRI.'],
  lang: ['lang(literal)', 'The language tag, or "".'],
  langdir: ['langDir(literal)', 'The writing direction: "ltr", "rtl" or "".'],
  datatype: ['datatype(literal)', 'In an expression: the datatype of a literal.'],
  iri: ['iri(text)', 'The IRI with this text.'],
  uri: ['uri(text)', 'The IRI with this text.'],
  strdt: ['strDt(text, datatype)', 'The literal with this text and datatype.'],
  strlang: ['strLang(text, tag)', 'The literal with this text and language tag.'],
  strlangdir: ['strLangDir(text, tag, direction)', 'As `$strLang`, with a writing direction.'],
  strbefore: ['strBefore(text, part)', 'What comes before the first such part, or "".'],
  strafter: ['strAfter(text, part)', 'What comes after the first such part, or "".'],
  strlen: ['strlen(text)', 'The number of characters.'],
  ucase: ['ucase(text)', 'The text in upper case.'],
  lcase: ['lcase(text)', 'The text in lower case.'],
  encode_for_uri: ['encode_for_uri(text)', 'The text, with its reserved characters as `%XX`.'],
  substr: ['substr(text, start[, length])', 'A part of the text. Characters count from 1.'],
  replace: ['replace(text, pattern, replacement[, flags])', 'The text, with each match replaced.'],
  concat: ['concat(text, …)', 'The texts, joined.'],
  coalesce: ['coalesce(value, …)', 'The first value that is not an error.'],
  if: ['if(condition, then, else)', 'One of two values.'],
  triple: ['triple(subject, predicate, object)', 'In an expression: the triple term of the three.'],
  subject: ['subject(triple)', 'The subject of a triple term.'],
  predicate: ['predicate(triple)', 'The predicate of a triple term.'],
  object: ['object(triple)', 'The object of a triple term.'],
  year: ['year(date)', 'The year, as an integer.'],
  month: ['month(date)', 'The month, from 1 to 12.'],
  day: ['day(date)', 'The day of the month.'],
  hours: ['hours(dateTime)', 'The hour, from 0 to 23.'],
  minutes: ['minutes(dateTime)', 'The minutes, as an integer.'],
  seconds: ['seconds(dateTime)', 'The seconds, as a decimal.'],
  timezone: ['timezone(dateTime)', 'The time zone, as a duration.'],
  tz: ['tz(dateTime)', 'The time zone as text, or "".'],
  md5: ['md5(text)', 'The MD5 hash, in hexadecimal.'],
  sha1: ['sha1(text)', 'The SHA-1 hash, in hexadecimal.'],
  sha256: ['sha256(text)', 'The SHA-256 hash, in hexadecimal.'],
  sha384: ['sha384(text)', 'The SHA-384 hash, in hexadecimal.'],
  sha512: ['sha512(text)', 'The SHA-512 hash, in hexadecimal.'],
};

const AGGREGATES: Record<(typeof AGGREGATE_NAMES)[number], string> = {
  count: 'The number of matches of the body.',
  sum: 'The sum of the value over the matches of the body.',
  min: 'The least value among the matches of the body.',
  max: 'The greatest value among the matches of the body.',
  avg: 'The mean of the value over the matches of the body.',
};

const entry = (signature: string, meaning: string): Entry => ({
  name: /^[$@]?\w+/.exec(signature)![0],
  signature,
  meaning,
});

const DIRECTIVE_ARGUMENTS = { nothing: '', iris: ' IRI …', labels: ' LABEL …' };

/** `$datatype` and `$triple` are there twice: as a predicate and as a function. */
export const ENTRIES: readonly Entry[] = [
  entry(`${DATA}(s, p, o)`, 'The triple `s[p -> o]`.'),
  entry(`${ISA}(s, c)`, 'The triple `s[rdf:type -> c]`, also written `s : c`.'),
  entry(`${DISTINCT}(a, b)`, 'The two are different terms, whatever their values.'),
  ...Object.entries(BUILTINS).map(([name, { arity, meaning }]) =>
    entry(`${name}(${[...'abcd'].slice(0, arity).join(', ')})`, meaning),
  ),
  ...Object.values(FUNCTIONS).map(([signature, meaning]) => entry(`$${signature}`, meaning)),
  ...AGGREGATE_NAMES.map((name) => entry(`$${name}{ [distinct] value | body }`, AGGREGATES[name])),
  entry('@prefix ex: <IRI> .', 'A prefix, for the rest of this file.'),
  entry('@base <IRI> .', 'The base of relative IRIs, for the rest of this file.'),
  entry('@import "FILE" .', 'The file beside this one, or else the built-in file of that name.'),
  entry('@table name(column: type, …) .', 'The columns of a table that `--facts` gives.'),
  ...Object.entries(DIRECTIVES).map(([name, { takes, meaning }]) =>
    entry(
      `@${name}${typeof takes === 'string' ? DIRECTIVE_ARGUMENTS[takes] : ` ${takes.join(' | ')}`} .`,
      meaning,
    ),
  ),
];

/** A function's name may be written in any letter case. */
export const entriesFor = (word: string): Entry[] =>
  ENTRIES.filter(({ name }) =>
    word.startsWith('$') ? name.toLowerCase() === word.toLowerCase() : name === word,
  );
