import { closest } from 'fastest-levenshtein';
import { inputError } from '../logic/errors.js';
import { RDF } from '../logic/names.js';
import { abbreviator, withStandardPrefixes } from '../logic/prefixes.js';
import { directiveArgs, hasDirective, type Program } from '../logic/program.js';
import { iriOf, iriText, RDF_DIR_LANG_STRING } from '../logic/term-text.js';
import { datatypesOf, SUPPORTED, type KnownDatatype } from './catalogue.js';
import type { Datatype } from './datatype.js';
import { spaceOf } from './value-space.js';

const abbreviate = abbreviator(withStandardPrefixes());

/** These are recognized by default only where a directive names them. A datatype of one's own may take their place. */
const ON_REQUEST: ReadonlySet<string> = new Set([RDF_DIR_LANG_STRING, `${RDF}JSON`]);

export function hasDatatypes(program: Program): boolean {
  return hasDirective(program, 'datatypes');
}

/** Whether a datatype's class is its value space, as in D entailment. */
export function hasValueSpaces(program: Program): boolean {
  return program.directives.some(({ name, args }) => name === 'datatypes' && args[0] === 'spaces');
}

/** Reasoning by cases counts on the examples, so each is checked when it is first used. */
function withCheckedExamples(datatype: Datatype, name: string): Datatype {
  const indexes = new Map<string, number>();
  return {
    iri: datatype.iri,
    size: datatype.size,
    canonical: (lexical) => datatype.canonical(lexical),
    example(index): string {
      const lexical = datatype.example(index);
      const canonical = typeof lexical === 'string' ? datatype.canonical(lexical) : undefined;
      if (canonical === undefined)
        throw inputError(`example ${index} of the datatype ${name} is ill-typed`, {
          hint: 'a finite datatype needs a `size`',
        });
      const first = indexes.get(canonical) ?? index;
      if (first !== index)
        throw inputError(`examples ${first} and ${index} of the datatype ${name} have one value`, {
          hint: 'a finite datatype needs a `size`',
        });
      indexes.set(canonical, index);
      return lexical;
    },
  };
}

function availableDatatypes(custom: readonly Datatype[]): Map<string, KnownDatatype> {
  const available = new Map(SUPPORTED);
  for (const datatype of custom) {
    const { iri, size = Infinity } = datatype;
    const name = abbreviate(iriText(iri));
    const isFree =
      !available.has(iri) || (ON_REQUEST.has(iri) && available.get(iri) === SUPPORTED.get(iri));
    if (!isFree) throw inputError(`the datatype ${name} is already defined`);
    if (size < 1 || Math.floor(size) !== size)
      throw inputError(`the size of the datatype ${name} must be a positive whole number`);
    const checked = withCheckedExamples(datatype, name);
    checked.example(0);
    available.set(iri, datatypesOf(spaceOf(checked))[0]);
  }
  return available;
}

function requiredDatatypes(program: Program): Set<string> {
  const required = new Set<string>();
  for (const { name, args } of program.directives) {
    if (name === 'require') args.forEach((text) => required.add(iriOf(text)));
    if (name === 'optional') args.forEach((text) => required.delete(iriOf(text)));
  }
  return required;
}

/** The datatype map, by IRI: the listed datatypes (by default all), and those that the program requires. */
export function recognizedDatatypes(
  program: Program,
  listed?: readonly string[],
  custom: readonly Datatype[] = [],
): Map<string, KnownDatatype> {
  const available = availableDatatypes(custom);
  if (!hasDatatypes(program) && listed !== undefined && listed.length > 0) {
    const instead = hasDirective(program, 'extensional')
      ? 'erdfs-d or erdfs-dstar'
      : 'rdfs-1.1, rdfs-d or rdfs-dstar, or the like for rdf and simple';
    throw inputError(`this regime has no datatypes: use ${instead}`, {
      hint: 'a regime of your own gets datatypes from the directive "@datatypes values ."',
    });
  }
  const offered = new Set([
    ...directiveArgs(program, 'optional').map(iriOf),
    ...custom.map(({ iri }) => iri),
  ]);
  const byDefault = hasDirective(program, 'requiredOnly')
    ? []
    : [...available.keys()].filter((iri) => !ON_REQUEST.has(iri) || offered.has(iri));
  const wanted = new Set([
    ...requiredDatatypes(program),
    ...(hasDatatypes(program) ? (listed ?? byDefault) : []),
  ]);
  for (const iri of wanted) {
    if (available.has(iri)) continue;
    const nearest = abbreviate(iriText(closest(iri, [...available.keys()])));
    throw inputError(`${abbreviate(iriText(iri))} is not a supported datatype`, {
      hint: `the nearest supported name is ${nearest}`,
    });
  }
  return new Map([...available].filter(([iri]) => wanted.has(iri)));
}
