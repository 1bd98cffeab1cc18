// The worker keeps nothing between jobs, so the page may end it at any moment.
import { TARGETS, textOfFile } from '../../src/library/internal.js';
import { regimes } from '../../src/index.js';
import type { Job, Jobs, Message } from '../protocol.js';
import { detailOf } from './details.js';
import { outcomeOf } from './outcomes.js';
import { refusalOf } from './question.js';
import { rowProof } from './tables.js';

/** Each regime's session reads its own copy. */
const LARGEST_FILE_MEBIBYTES = 64;

const send = (message: Message): void => postMessage(message);

/** The library yields many times a second, so the regimes take turns and a slow one holds up no other. */
async function sendVerdicts({
  question,
  regimes: names,
}: Jobs['verdicts']['request']): Promise<void> {
  await Promise.all(
    names.map(async (regime) => {
      const outcome = await outcomeOf(question, regime, ({ facts }) =>
        send({ reply: { regime, facts } }),
      );
      send({ reply: { regime, outcome } });
    }),
  );
}

async function textsOf(files: readonly File[]): Promise<Jobs['read']['reply']> {
  const texts: string[] = [];
  for (const file of files) {
    const bytes = new Uint8Array(await file.arrayBuffer());
    texts.push(await textOfFile(file.name, bytes, LARGEST_FILE_MEBIBYTES));
  }
  return { kind: 'texts', texts };
}

async function perform({ name, request }: Job): Promise<void> {
  if (name === 'verdicts') await sendVerdicts(request);
  else if (name === 'detail') send({ reply: await detailOf(request).catch(refusalOf) });
  else if (name === 'proof') send({ reply: await rowProof(request).catch(refusalOf) });
  else if (name === 'read') send({ reply: await textsOf(request).catch(refusalOf) });
  else
    send({
      reply: {
        regimes: regimes(),
        targets: Object.entries(TARGETS).map(([target, { summary }]) => ({
          name: target,
          summary,
        })),
      },
    });
}

addEventListener('message', ({ data }: MessageEvent<Job>) => {
  perform(data).then(
    () => send({ done: true }),
    (error: unknown) => send({ failure: error instanceof Error ? error.message : String(error) }),
  );
});
