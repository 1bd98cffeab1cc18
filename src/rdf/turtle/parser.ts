// The grammar of Turtle and TriG 1.2. It takes one token at a time and keeps its own stack, so it
// can stop between any two tokens, and nesting costs no call stack.
import { rdf } from '../../logic/names.js';
import { blankText, tripleText } from '../../logic/term-text.js';
import { checkDepth, checkTermLength } from '../limits.js';
import type { Source } from '../source.js';
import { isPrefixName } from '../terms.js';
import type { Lexer, Token } from './lexer.js';
import type { Speller } from './speller.js';
import { GENERALIZED_HINT, isLiteralToken, unexpected } from './unexpected.js';

/** A term's id, or its text: a term that is in no wanted triple must stay out of the dictionary. */
type Node = number | string;

const [FIRST, REST, NIL, REIFIES] = ['first', 'rest', 'nil', 'reifies'].map(rdf);
/** Stands for every term of a graph that is not wanted. */
const SKIPPED = '';

/** What may come next, and how an error says so. */
const EXPECTED = {
  subject: 'a subject',
  verb: 'a predicate',
  verbOrEnd: 'a predicate or punctuation',
  moreVerbs: 'a predicate or punctuation',
  object: 'an object',
  punctuation: 'punctuation',
  reifier: 'a reifier',
  item: 'an item or ")"',
  closer: 'the end of the triple',
  graphName: 'the name of a graph',
  graph: '"{"',
  prefix: 'a prefix, such as "ex:"',
  namespace: 'an IRI',
  base: 'an IRI',
  version: 'a version, such as "1.2"',
  dot: '"."',
} as const;

/** A statement, or something in brackets that is still open. */
class Frame {
  /** In a list, these two are its first and its latest cell. */
  subject: Node = SKIPPED;
  object: Node = SKIPPED;
  predicate: Node = SKIPPED;
  /** The one that `~` named for the last triple, until an annotation uses it. */
  reifier: Node | undefined = undefined;
  /** Whether it is a triple term or a reified triple, whose parts are not asserted. */
  readonly isQuoted: boolean;

  constructor(
    readonly closer: '.' | ']' | ')' | '|}' | '>>' | ')>>',
    public expects: keyof typeof EXPECTED,
  ) {
    this.isQuoted = closer === '>>' || closer === ')>>';
  }
}

const isResource = (token: Token): boolean =>
  token === 'name' || token === 'iri' || token === 'blank' || token === '[]';

export class Parser {
  private frame = new Frame('.', 'subject');
  private readonly outer: Frame[] = [];
  private readonly row = new Int32Array(3);
  private isInGraph = false;
  private graphName: string | undefined;
  /** Of the directive that is being read. */
  private prefix = '';
  private needsDot = false;

  constructor(
    private readonly source: Source,
    private readonly lexer: Lexer,
    private readonly speller: Speller,
    private readonly allowsGraphs: boolean,
  ) {
    source.enter(undefined);
  }

  get isBetweenStatements(): boolean {
    return this.outer.length === 0 && this.frame.expects === 'subject' && !this.isInGraph;
  }

  /** False if it cannot tell what the token is without more bytes. */
  take(token: Token): boolean {
    const { frame } = this;
    switch (frame.expects) {
      case 'object':
        this.node(token);
        break;
      case 'punctuation':
        this.punctuation(token);
        break;
      case 'moreVerbs':
      case 'verbOrEnd':
      case 'verb':
        this.verb(token);
        break;
      case 'subject':
        if (frame.closer === '.') return this.statement(token);
        this.node(token);
        break;
      case 'item':
        this.item(token);
        break;
      case 'reifier':
        return this.reifier(token);
      case 'closer':
        if (token === '~' && frame.closer === '>>' && frame.reifier === undefined)
          frame.expects = 'reifier';
        else this.close(token);
        break;
      case 'graphName':
        if (!isResource(token)) this.refuse(token);
        this.nameGraph(token);
        break;
      case 'graph':
        if (token !== '{') this.refuse(token);
        this.enter(this.graphName, true);
        break;
      default:
        this.directive(token);
    }
    return true;
  }

  private statement(token: Token): boolean {
    const mayOpenGraph = this.allowsGraphs && !this.isInGraph;
    const isGraphName = mayOpenGraph && isResource(token) && this.lexer.isBeforeBrace();
    if (isGraphName === undefined) return false;
    if (isGraphName) this.nameGraph(token);
    else if (token === '{' && mayOpenGraph) this.enter(undefined, true);
    else if (token === '}' && this.isInGraph) this.enter(undefined, false);
    else if (token === 'word' && !this.isInGraph) this.keyword();
    else this.node(token);
    return true;
  }

  private keyword(): void {
    const { text } = this.lexer;
    this.needsDot = text.startsWith('@');
    const word = this.needsDot ? text.slice(1) : text.toLowerCase();
    if (word === 'prefix' || word === 'base' || word === 'version') this.frame.expects = word;
    else if (word === 'graph' && !this.needsDot && this.allowsGraphs)
      this.frame.expects = 'graphName';
    else this.refuse('word');
  }

  private directive(token: Token): void {
    const { frame, lexer, speller } = this;
    const { expects } = frame;
    if (expects === 'prefix' && token === 'name' && isPrefixName(lexer.text.slice(0, -1))) {
      if (lexer.colon !== lexer.end - 1) this.refuse(token);
      this.prefix = lexer.text.slice(0, -1);
      frame.expects = 'namespace';
      return;
    }
    if (expects === 'namespace' && token === 'iri') {
      const iri = speller.iri();
      speller.declare(this.prefix, iri);
      this.source.graph.prefixes.set(this.prefix, iri);
    } else if (expects === 'base' && token === 'iri') speller.rebase(speller.iri());
    else if (expects === 'version' && token === 'string' && lexer.isBareString)
      speller.spell(token);
    else if (expects !== 'dot' || token !== '.') this.refuse(token);
    frame.expects = this.needsDot && expects !== 'dot' ? 'dot' : 'subject';
  }

  private nameGraph(token: Token): void {
    this.graphName = token === '[]' ? blankText(this.source.label()) : this.speller.text(token);
    this.frame.expects = 'graph';
  }

  private enter(graphName: string | undefined, isInGraph: boolean): void {
    this.source.enter(graphName);
    this.isInGraph = isInGraph;
    this.frame.expects = 'subject';
  }

  private verb(token: Token): void {
    const { frame } = this;
    if (token === 'name' || token === 'iri' || token === 'a') {
      frame.predicate = this.term(token);
      frame.expects = 'object';
    } else if (frame.expects === 'verb') this.refuse(token);
    else if (token !== ';' || frame.expects !== 'moreVerbs') this.close(token);
  }

  /** A subject, an object or an item, or the bracket that starts one. */
  private node(token: Token): void {
    const { isQuoted, closer, expects } = this.frame;
    if (isResource(token) || (isLiteralToken(token) && expects !== 'subject'))
      this.place(this.term(token));
    else if (token === '[' && !isQuoted) this.open(']', 'verb').subject = this.fresh();
    else if (token === '(' && !isQuoted) this.open(')', 'item');
    else if (token === '<<' && closer !== ')>>') this.open('>>', 'subject');
    else if (token === '<<(' && expects !== 'subject') this.open(')>>', 'subject');
    else this.refuse(token);
  }

  /** Puts a whole node where it is expected. One that has triples of its own may be a statement. */
  private place(node: Node, hasTriples = false): void {
    const { frame } = this;
    if (frame.expects === 'object') {
      frame.object = node;
      frame.reifier = undefined;
      frame.expects = frame.isQuoted ? 'closer' : 'punctuation';
      if (!frame.isQuoted) this.add(frame.subject, frame.predicate, node);
    } else if (frame.expects === 'item') {
      this.add(frame.object, FIRST, node);
    } else {
      frame.subject = node;
      frame.expects = hasTriples && !frame.isQuoted ? 'verbOrEnd' : 'verb';
    }
  }

  private item(token: Token): void {
    const { frame } = this;
    const cell = token === ')' ? NIL : this.fresh();
    if (frame.predicate === REST) this.add(frame.object, REST, cell);
    else frame.subject = cell;
    frame.predicate = REST;
    frame.object = cell;
    if (token === ')') this.close(token);
    else this.node(token);
  }

  private punctuation(token: Token): void {
    const { frame } = this;
    if (token === ';') frame.expects = 'moreVerbs';
    else if (token === ',') frame.expects = 'object';
    else if (token === '~') frame.expects = 'reifier';
    else if (token === '{|') {
      this.open('|}', 'verb').subject = frame.reifier ?? this.reify(frame, this.fresh());
      frame.reifier = undefined;
    } else this.close(token);
  }

  /** After `~`, which need not name one. */
  private reifier(token: Token): boolean {
    const { frame } = this;
    const isNamed = isResource(token);
    frame.reifier = this.reify(frame, isNamed ? this.term(token) : this.fresh());
    frame.expects = frame.isQuoted ? 'closer' : 'punctuation';
    return isNamed || this.take(token);
  }

  private reify(frame: Frame, reifier: Node): Node {
    this.add(reifier, REIFIES, this.tripleTerm(frame));
    return reifier;
  }

  private tripleTerm({ subject, predicate, object }: Frame): string {
    const { dictionary } = this.source.graph;
    const textOf = (node: Node): string =>
      typeof node === 'string' ? node : dictionary.text(node);
    const text = tripleText(textOf(subject), textOf(predicate), textOf(object));
    checkTermLength(text.length);
    return text;
  }

  private open(closer: Frame['closer'], expects: Frame['expects']): Frame {
    checkDepth(this.outer.push(this.frame), 'Turtle');
    return (this.frame = new Frame(closer, expects));
  }

  private close(token: Token): void {
    const { frame } = this;
    if (token === '}' && frame.closer === '.' && this.isInGraph)
      return this.enter(undefined, false);
    if (token !== frame.closer) this.refuse(token);
    if (token === '.') {
      frame.expects = 'subject';
      return;
    }
    this.frame = this.outer.pop()!;
    if (token === ')>>') this.place(this.tripleTerm(frame));
    else if (token === '>>') this.place(frame.reifier ?? this.reify(frame, this.fresh()), true);
    else if (token !== '|}') this.place(frame.subject, token === ']');
  }

  private term(token: Token): Node {
    if (token === '[]') return this.fresh();
    if (this.frame.isQuoted) return this.speller.text(token);
    if (!this.source.isSkipping) return this.speller.id(token);
    this.speller.spell(token);
    return SKIPPED;
  }

  private fresh(): Node {
    const text = blankText(this.source.label());
    return this.frame.isQuoted || this.source.isSkipping ? text : this.idOf(text);
  }

  private idOf(node: Node): number {
    return typeof node === 'number' ? node : this.source.graph.dictionary.intern(node);
  }

  private add(subject: Node, predicate: Node, object: Node): void {
    if (this.source.isSkipping) return;
    const { triples } = this.source.graph;
    const { row } = this;
    row[0] = this.idOf(subject);
    row[1] = this.idOf(predicate);
    row[2] = this.idOf(object);
    triples.push(row);
  }

  private refuse(token: Token): never {
    const { expects, isQuoted } = this.frame;
    const isVerb = expects === 'verb' || expects === 'moreVerbs';
    const isGeneralized =
      !isQuoted &&
      ((isLiteralToken(token) && (isVerb || expects === 'subject')) ||
        (token === 'blank' && isVerb));
    const isGraph = token === '{' && (expects === 'subject' || expects === 'verb');
    let hint: string | undefined;
    if (isGeneralized) hint = GENERALIZED_HINT;
    else if (isGraph && !this.allowsGraphs) hint = 'If the file is TriG, give --from trig.';
    else if (expects === 'punctuation' && token === 'iri' && this.outer.length === 0)
      hint = 'If the file is N-Quads, give --from nquads.';
    throw unexpected(this.lexer, token, EXPECTED[expects], hint);
  }
}
