import test from 'ava';
import { after } from '../support.js';

test('shorten-bodies passes on only the variables still needed', (t) => {
  const chain = Array.from({ length: 30 }, (_, at) => `e(?x${at}, ?x${at + 1})`);
  const { steps } = after('shorten-bodies', `p(?x0) :- ${chain.join(', ')} .`);
  t.true(steps.every(({ head, body }) => body.length <= 4 && head[0].args.length <= 2));
  t.is(steps.flatMap(({ body }) => body).filter(({ predicate }) => predicate === 'e').length, 30);
});
