export interface DirectiveSyntax {
  /** No argument, one or more IRIs, one or more rule labels, or exactly one of these words. */
  readonly takes: 'nothing' | 'iris' | 'labels' | readonly string[];
  readonly meaning: string;
}

/** Every directive but `@prefix`, `@import` and `@table`, which have a syntax of their own. */
export const DIRECTIVES: Readonly<Record<string, DirectiveSyntax>> = {
  datatypes: {
    takes: ['values', 'spaces'],
    meaning:
      'The regime has datatypes. `values`: equal values share one constant (D*). `spaces`: a datatype’s class is also its value space (D).',
  },
  literals: {
    takes: ['typed'],
    meaning:
      'As in RDF 1.1: a string is a typed literal like any other, and an ill-typed literal denotes nothing, so a goal’s is no term.',
  },
  require: { takes: 'iris', meaning: 'These datatypes are always recognized.' },
  requiredOnly: {
    takes: 'nothing',
    meaning: 'Where `--datatypes` is not given, only the required datatypes are recognized.',
  },
  optional: {
    takes: 'iris',
    meaning:
      'These datatypes are recognized unless `--datatypes` leaves them out. It takes back an imported `@require`.',
  },
  extensional: {
    takes: 'labels',
    meaning:
      'Schema triples are universal formulas. Where their direct embedding is complete, it stands in for these rules.',
  },
  profile: {
    takes: ['rl'],
    meaning:
      'The rules are meant for OWL 2 RL. Axioms of the data that lie outside that profile draw a warning.',
  },
  ondemand: {
    takes: 'labels',
    meaning:
      'What these rules conclude is used by other rules and by goals, but never stored or listed in a closure.',
  },
};
