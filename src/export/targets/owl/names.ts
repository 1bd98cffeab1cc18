// OWL 2 QL has only IRIs for names, and none of RDF, RDFS, XSD or OWL. Any other term gets an IRI of its own under `urn:psilog:`.
import { writtenName } from '../../../logic/atom.js';
import { STANDARD_PREFIXES } from '../../../logic/names.js';
import { abbreviator, type Abbreviate } from '../../../logic/prefixes.js';
import { isBlankText, isIriText } from '../../../logic/term-text.js';
import { nameGiver } from '../../lowering/names.js';

export const THING = 'owl:Thing';

const OWN = 'urn:psilog:';

/** For each vocabulary that OWL reserves, the prefix and the namespace that stand in for it. */
const STAND_INS = Object.entries(STANDARD_PREFIXES).map(([prefix, reserved]) => ({
  prefix: `as-${prefix}`,
  reserved,
  namespace: `${OWN}${prefix}#`,
}));

/** An absolute IRI that needs no escape, in none of the vocabularies that OWL tools take for their own. */
const USABLE =
  /^<(?!urn:psilog:|http:\/\/www\.w3\.org\/(?:2003\/11\/swrlb?#|XML\/1998\/namespace))[a-z][a-z\d+.-]*:[^\\\s]*>$/i;

const encoded = (text: string): string =>
  encodeURIComponent(text).replace(
    /[()'!*]/g,
    (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`,
  );

function iriFor(text: string): string {
  const standIn = STAND_INS.find(({ reserved }) => isIriText(text) && text.startsWith(reserved, 1));
  if (standIn !== undefined)
    return `<${standIn.namespace}${encoded(text.slice(standIn.reserved.length + 1, -1))}>`;
  if (USABLE.test(text)) return text;
  return isBlankText(text)
    ? `<${OWN}blank:${encoded(text.slice(2))}>`
    : `<${OWN}term:${encoded(text)}>`;
}

type Kind = 'Class' | 'ObjectProperty' | 'NamedIndividual';

/** Spells names, and keeps those that it has spelled, which OWL wants declared. */
export class OwlNames {
  readonly prefixes: ReadonlyMap<string, string>;
  private readonly abbreviate: Abbreviate;
  private readonly used: Record<Kind, Map<string, string>> = {
    Class: new Map(),
    ObjectProperty: new Map(),
    NamedIndividual: new Map(),
  };
  private readonly give = nameGiver();

  /** `universal` are the classes that hold everything. */
  constructor(
    prefixes: Iterable<readonly [string, string]>,
    private readonly universal: ReadonlySet<string>,
  ) {
    const users = [...prefixes].filter(
      ([name, iri]) =>
        /^(?:[a-z]\w*)?$/i.test(name) &&
        name !== 'xml' &&
        USABLE.test(`<${iri}>`) &&
        !/[<>"]/.test(iri),
    );
    this.prefixes = new Map([
      ...users,
      ...Object.entries(STANDARD_PREFIXES),
      ...STAND_INS.map(({ prefix, namespace }) => [prefix, namespace] as const),
    ]);
    this.abbreviate = abbreviator(this.prefixes);
  }

  ofClass(text: string): string {
    return this.universal.has(text) ? THING : this.name('Class', text, () => iriFor(text));
  }

  ofProperty(text: string): string {
    return this.name('ObjectProperty', text, () => iriFor(text));
  }

  ofIndividual(text: string): string {
    return this.name('NamedIndividual', text, () => iriFor(text));
  }

  ofPredicate(predicate: string, arity: number): string {
    return this.name(
      arity === 1 ? 'Class' : 'ObjectProperty',
      `predicate ${predicate}`,
      () => `<${OWN}predicate:${encoded(this.give(writtenName(predicate)))}>`,
    );
  }

  /** A new class, to be stated disjoint with a spelled one. */
  complementOf(name: string): string {
    return this.name('Class', `not ${name}`, () => `<${OWN}not:${encoded(name)}>`);
  }

  *declarations(): Iterable<string> {
    for (const [kind, names] of Object.entries(this.used))
      for (const name of names.values()) yield `Declaration(${kind}(${name}))`;
  }

  private name(kind: Kind, key: string, iri: () => string): string {
    let name = this.used[kind].get(key);
    if (name === undefined) this.used[kind].set(key, (name = this.abbreviate(iri())));
    return name;
  }
}
