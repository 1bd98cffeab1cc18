import { once } from 'node:events';
import type { OutgoingHttpHeaders, ServerResponse } from 'node:http';
import type { Diagnostic } from '../index.js';
import { describeDiagnostic, type Budget } from '../library/internal.js';
import type { Chunks } from '../node/output.js';

/** So much of a result is held back, so that a failure until then still gets its own status. */
const HELD_BYTES = 1 << 20;
const [MOST_WARNINGS, LONGEST_WARNING] = [8, 400];

/** Printable ASCII, with anything else escaped as in a URL. */
function headerValue(text: string): string {
  return text
    .slice(0, LONGEST_WARNING)
    .replace(/[^ -~]+|%/g, (part) =>
      Buffer.from(part).toString('hex').toUpperCase().replace(/../g, '%$&'),
    );
}

/** One response. */
export class Reply {
  private readonly warnings = new Set<string>();
  private held: Uint8Array[] = [];
  private heldBytes = 0;

  constructor(private readonly response: ServerResponse) {
    response.setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cache-Control', 'no-store');
    response.setHeader('Content-Security-Policy', "default-src 'none'; frame-ancestors 'none'");
    response.setHeader('Vary', 'Accept');
  }

  /** Warnings become headers, unless those have gone out. */
  readonly report = (diagnostic: Diagnostic): void => {
    if (diagnostic.severity === 'note') return;
    if (this.response.headersSent || this.warnings.size === MOST_WARNINGS) return;
    this.warnings.add(headerValue(describeDiagnostic(diagnostic)));
    this.response.setHeader('Psilog-Warning', [...this.warnings]);
  };

  /** In place of whatever was begun. Once a part has gone out, only a broken connection can say that it is not the whole. */
  send(status: number, type: string, text: string, headers: OutgoingHttpHeaders = {}): void {
    const { response } = this;
    if (response.headersSent) return void response.destroy();
    const length = Buffer.byteLength(text);
    response
      .writeHead(status, { ...headers, 'Content-Type': type, 'Content-Length': length })
      .end(text);
  }

  /** Begins a result, at the client's pace. `end` or `send` must follow. */
  async write(type: string, chunks: Chunks, budget: Budget): Promise<void> {
    const { response } = this;
    response.setHeader('Content-Type', type);
    for await (const chunk of chunks) {
      const bytes = typeof chunk === 'string' ? Buffer.from(chunk) : chunk;
      this.held.push(bytes);
      if ((this.heldBytes += bytes.length) < HELD_BYTES) continue;
      if (!response.write(this.takeHeld())) await budget.wait(once(response, 'drain'));
      if (budget.due) await budget.pause('writing', 0);
    }
  }

  end(): void {
    this.response.end(this.takeHeld());
  }

  private takeHeld(): Buffer {
    const bytes = Buffer.concat(this.held);
    [this.held, this.heldBytes] = [[], 0];
    return bytes;
  }
}
