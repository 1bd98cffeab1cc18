// REGEX and REPLACE. RE2 matches in time linear in the text, so no pattern can hold up a run.
import { RE2JS } from 're2js';
import { checkCharacters } from './limits.js';
import { booleanOperand, isPlain, stringOperand, type Operand, type Outcome } from './operand.js';
import { toRe2 } from './xpath-regex.js';

const KEPT_PATTERNS = 256;
/** By flags, then by pattern: the compiled form, or what is wrong with it. */
const compiled = new Map<string, Map<string, RE2JS | string>>();
let kept = 0;

function compile(pattern: string, flags: string): RE2JS | string {
  if (/[^smixq]/.test(flags)) return 'the flags are s, m, i, x and q';
  try {
    return RE2JS.compile(
      flags.includes('q') ? RE2JS.quote(pattern) : toRe2(pattern, flags),
      (flags.includes('i') ? RE2JS.CASE_INSENSITIVE : 0) |
        (flags.includes('m') ? RE2JS.MULTILINE : 0),
    );
  } catch (error) {
    return (error as Error).message.replace(/^error parsing regexp: /, '');
  }
}

function compileOnce(pattern: string, flags: string): RE2JS | string {
  let regex = compiled.get(flags)?.get(pattern);
  if (regex !== undefined) return regex;
  if (++kept % KEPT_PATTERNS === 0) compiled.clear();
  regex = compile(pattern, flags);
  compiled.set(flags, (compiled.get(flags) ?? new Map()).set(pattern, regex));
  return regex;
}

/** Why every use of the pattern is an error, if it is. */
export function regexFault(pattern: string, flags = ''): string | undefined {
  const regex = compileOnce(pattern, flags);
  return typeof regex === 'string' ? regex : undefined;
}

const NO_FLAGS = stringOperand('');

function regexOf(pattern: Operand, flags: Operand): RE2JS | undefined {
  if (!isPlain(pattern) || !isPlain(flags)) return undefined;
  const regex = compileOnce(pattern.value, flags.value);
  return typeof regex === 'string' ? undefined : regex;
}

export function matches(text: Operand, pattern: Operand, flags: Operand = NO_FLAGS): Outcome {
  return text.kind === 'string'
    ? booleanOperand(regexOf(pattern, flags)?.test(text.value))
    : undefined;
}

/** Texts and group numbers. Undefined where a `$` or a `\` stands alone. */
function replacementParts(replacement: string, groups: number): (string | number)[] | undefined {
  const parts: (string | number)[] = [];
  for (const [token] of replacement.matchAll(/\\[\\$]|\$\d+|[\\$]|[^\\$]+/g)) {
    if (token === '\\' || token === '$') return undefined;
    if (token[0] !== '$') {
      parts.push(token[0] === '\\' ? token[1] : token);
      continue;
    }
    // Digits are part of the number as long as there is such a group.
    let end = 2;
    while (end < token.length && Number(token.slice(1, end + 1)) <= Math.max(groups, 9)) end++;
    const group = Number(token.slice(1, end));
    parts.push(group <= groups ? group : '', token.slice(end));
  }
  return parts;
}

export function replace(
  text: Operand,
  pattern: Operand,
  replacement: Operand,
  flags: Operand = NO_FLAGS,
): Outcome {
  const regex = regexOf(pattern, flags);
  if (!regex || text.kind !== 'string' || !isPlain(replacement) || regex.test('')) return undefined;
  const parts =
    isPlain(flags) && flags.value.includes('q')
      ? [replacement.value]
      : replacementParts(replacement.value, regex.groupCount());
  if (parts === undefined) return undefined;
  const matcher = regex.matcher(text.value);
  let result = '';
  let end = 0;
  for (; matcher.find(); end = matcher.end()) {
    result += text.value.slice(end, matcher.start());
    for (const part of parts) {
      result += typeof part === 'string' ? part : (matcher.group(part) ?? '');
      checkCharacters(result.length);
    }
  }
  return stringOperand(result + text.value.slice(end), text.language);
}
