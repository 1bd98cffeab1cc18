// The worker keeps nothing between jobs, so the page may end it at any moment.
import { TARGETS } from '../../src/library/internal.js';
import { regimes } from '../../src/index.js';
import type { Job, Jobs, Message } from '../protocol.js';
import { detailOf } from './details.js';
import { outcomeOf } from './outcomes.js';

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

async function perform({ name, request }: Job): Promise<void> {
  if (name === 'verdicts') await sendVerdicts(request);
  else if (name === 'detail') send({ reply: await detailOf(request) });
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
