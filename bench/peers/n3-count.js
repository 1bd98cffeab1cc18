// N3.js only counting the triples of a file.
import { StreamParser } from 'n3';
import { createReadStream } from 'node:fs';

let count = 0;
createReadStream(process.argv[2])
  .pipe(new StreamParser({ format: 'N-Triples' }))
  .on('data', () => count++)
  .on('end', () => console.log(count));
