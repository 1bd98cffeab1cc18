// `npm run demo`: the built command on the files in examples/.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import picocolors from 'picocolors';

// Left to itself, picocolors also colours a pipe wherever CI is set.
const colours = picocolors.createColors(process.stdout.isTTY === true && !process.env.NO_COLOR);

const STEPS = [
  [
    'Has Ann a parent who is a person? The triples alone do not say so.',
    'entails examples/family.ttl --goal examples/has-parent.ttl -r simple',
    1,
  ],
  [
    'Under RDFS she has, and here is why.',
    'entails examples/family.ttl --goal examples/has-parent.ttl -r rdfs --explain',
    0,
  ],
  ['With datatypes, an age in words is a contradiction.', 'check examples/ages.ttl -r rdfs-1.1', 1],
  [
    'Your own rules run on top of any regime.',
    'entails examples/family.ttl --rules examples/family.dl',
    0,
  ],
  [
    'They need no RDF. How many work under each boss of a CSV table?',
    'closure --rules examples/teams.dl --facts staff=examples/staff.csv --relation team',
    0,
  ],
  [
    'Is ex:Person a range of ex:mother? Only the extensional reading says so.',
    'compare examples/family.ttl --goal examples/mothers-are-people.ttl -r simple -r rdfs -r erdfs --trim',
    0,
  ],
];

const cwd = fileURLToPath(new URL('..', import.meta.url));
for (const [caption, command, expected] of STEPS) {
  console.log(`\n${colours.dim(`# ${caption}`)}\n${colours.cyan(`$ psilog ${command}`)}`);
  const { status } = spawnSync(process.execPath, ['dist/psilog.js', ...command.split(' ')], {
    cwd,
    stdio: 'inherit',
  });
  if (status !== expected) process.exitCode = 1;
}
