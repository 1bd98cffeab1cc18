// The whole grammar of N-Triples and N-Quads 1.2, for the lines that the scan does not take.
import { inputError } from '../../logic/errors.js';
import { checkTripleDepth, tripleText } from '../../logic/term-text.js';
import { checkTermLength } from '../limits.js';
import { located } from '../located.js';
import type { Source } from '../source.js';
import { Lexer, type Token } from '../turtle/lexer.js';
import { Speller } from '../turtle/speller.js';
import { CUT_OFF_HINT, GENERALIZED_HINT, unexpected } from '../turtle/unexpected.js';
import { Window } from '../turtle/window.js';

const QUOTE = 0x22;
const OPEN = 0x3c;
const AT_SIGN = 0x40;

type Triple = [string, string, string];

export class LineParser {
  private readonly window = new Window(1 << 10);
  private readonly lexer = new Lexer(this.window);
  private readonly speller: Speller;
  private readonly hint: string;

  constructor(
    private readonly source: Source,
    private readonly allowsGraphs: boolean,
  ) {
    this.hint = allowsGraphs
      ? 'If the file is TriG, give --from trig.'
      : 'If the file is Turtle or N-Quads, give --from turtle or --from nquads.';
    this.speller = new Speller(source, this.lexer, undefined, 1, this.hint);
  }

  /** A line with an error adds nothing. */
  read(bytes: Uint8Array, line: number): void {
    const { lexer, source } = this;
    this.window.show(bytes, line);
    // Files that were joined have a byte-order mark at the start of a line.
    lexer.end = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0;
    const quads: [Triple, string | undefined][] = [];
    try {
      for (let token = lexer.next(); token !== 'end'; token = lexer.next()) {
        if (token === 'word' && lexer.text === 'VERSION' && quads.length === 0) this.version();
        else quads.push([this.triple(token, 0), this.graphName()]);
      }
    } catch (error) {
      throw located(error, { line });
    }
    for (const [triple, graphName] of quads) {
      source.enter(graphName);
      if (!source.isSkipping) source.graph.add(...triple);
    }
  }

  private version(): void {
    const token = this.lexer.next();
    if (!this.isLiteral(token) || !this.lexer.isBareString) this.refuse(token, 'a version');
    this.speller.spell(token);
  }

  private triple(first: Token, depth: number): Triple {
    const subject = this.resource(first, 'a subject');
    const verb = this.lexer.next();
    if (verb !== 'iri') this.refuse(verb, 'a predicate', verb === 'blank' || verb === 'string');
    return [subject, this.speller.text(verb), this.object(depth)];
  }

  private object(depth: number): string {
    const token = this.lexer.next();
    if (this.isLiteral(token)) return this.speller.text(token);
    if (token !== '<<(') return this.resource(token, 'an object');
    checkTripleDepth(depth + 1);
    const text = tripleText(...this.triple(this.lexer.next(), depth + 1));
    checkTermLength(text.length);
    const closer = this.lexer.next();
    return closer === ')>>' ? text : this.refuse(closer, '")>>"');
  }

  /** Reads the final dot too. */
  private graphName(): string | undefined {
    let token = this.lexer.next();
    let name: string | undefined;
    if (token !== '.' && this.allowsGraphs) {
      name = this.resource(token, 'punctuation or the name of a graph');
      token = this.lexer.next();
    }
    return token === '.' ? name : this.refuse(token, 'punctuation');
  }

  private resource(token: Token, wanted: string): string {
    if (token === 'iri' || token === 'blank') return this.speller.text(token);
    return this.refuse(token, wanted, token === 'string' && wanted === 'a subject');
  }

  /** In single double quotes, with no prefixed name as its datatype. */
  private isLiteral(token: Token): boolean {
    const { start, quoteLength, suffix } = this.lexer;
    const { bytes } = this.window;
    if (token !== 'string' || bytes[start] !== QUOTE || quoteLength !== 1) return false;
    return suffix < 0 || bytes[suffix] === OPEN || bytes[suffix] === AT_SIGN;
  }

  private refuse(token: Token, wanted: string, isGeneralized = false): never {
    if (token === 'end')
      throw inputError('the line ends in the middle of a statement', {
        hint: CUT_OFF_HINT,
        sourceLine: this.window.text(0, this.window.length),
      });
    throw unexpected(this.lexer, token, wanted, isGeneralized ? GENERALIZED_HINT : this.hint);
  }
}
