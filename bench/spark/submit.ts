// One run of a job on a local cluster, and what Spark's event log and the output say of it.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { createReadStream, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { createInterface } from 'node:readline';
import { pathToFileURL } from 'node:url';

export const CLUSTER = { executors: 2, megabytes: 512 };

const NEWLINE = 0x0a;
const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;
const LOG_LINES_SHOWN = 60;

export interface Submission {
  readonly venv: string;
  readonly job: string;
  readonly input: string;
  /** For the run's files. It is emptied first. */
  readonly folder: string;
  /** In seconds. */
  readonly endExecutorAfter?: number;
}

interface Output {
  readonly lines: number;
  readonly outputBytes: number;
  /** The same for the same lines in any order. */
  readonly digest: number;
}

interface Events {
  readonly version: string;
  readonly shuffledBytes: number;
  readonly lostExecutors: number;
}

export interface Run extends Output, Events {
  readonly seconds: number;
  readonly rounds: number;
}

async function readOutput(folder: string): Promise<Output> {
  let [lines, outputBytes, digest, hash] = [0, 0, 0, FNV_OFFSET];
  for (const name of readdirSync(folder).filter((each) => each.startsWith('part-'))) {
    for await (const chunk of createReadStream(join(folder, name), {
      highWaterMark: 1 << 20,
    }) as AsyncIterable<Buffer>) {
      outputBytes += chunk.length;
      for (let at = 0; at < chunk.length; at++) {
        hash = Math.imul(hash ^ chunk[at], FNV_PRIME);
        if (chunk[at] !== NEWLINE) continue;
        lines++;
        digest = (digest + hash) | 0;
        hash = FNV_OFFSET;
      }
    }
  }
  return { lines, outputBytes, digest };
}

async function readEvents(folder: string): Promise<Events> {
  let [version, shuffledBytes, removed, lostExecutors] = ['', 0, 0, 0];
  const [log] = readdirSync(folder).filter((name) => !name.startsWith('.'));
  for await (const line of createInterface({ input: createReadStream(join(folder, log)) })) {
    const event = JSON.parse(line);
    if (event.Event === 'SparkListenerLogStart') version = event['Spark Version'];
    if (event.Event === 'SparkListenerTaskEnd')
      shuffledBytes +=
        event['Task Metrics']?.['Shuffle Write Metrics']['Shuffle Bytes Written'] ?? 0;
    if (event.Event === 'SparkListenerExecutorRemoved') removed++;
    // Those that go after the last job are only shutting down.
    if (event.Event === 'SparkListenerJobEnd') lostExecutors = removed;
  }
  return { version, shuffledBytes, lostExecutors };
}

/** The workers of a local cluster live in the driver's process, so its executors are that process's children. */
function endOneExecutor(driver: number): void {
  const processes = execFileSync('ps', ['-A', '-ww', '-o', 'pid=,ppid=,args='], {
    encoding: 'utf8',
    maxBuffer: 1 << 26,
  }).split('\n');
  const [executor] = processes
    .map((line) => line.trim().split(/\s+/))
    .filter(
      ([, parent, ...args]) =>
        Number(parent) === driver &&
        args.includes('org.apache.spark.executor.CoarseGrainedExecutorBackend'),
    );
  if (executor === undefined) return;
  console.error(`ending the executor with process id ${executor[0]}`);
  process.kill(Number(executor[0]), 'SIGKILL');
}

export async function submit({
  venv,
  job,
  input,
  folder,
  endExecutorAfter,
}: Submission): Promise<Run> {
  const [output, events, local] = ['closure', 'events', 'local'].map((name) => join(folder, name));
  rmSync(folder, { recursive: true, force: true });
  for (const each of [events, local]) mkdirSync(each, { recursive: true });
  const settings = {
    'spark.master': `local-cluster[${CLUSTER.executors},1,${CLUSTER.megabytes}]`,
    'spark.executor.memory': `${CLUSTER.megabytes}m`,
    'spark.driver.host': '127.0.0.1',
    'spark.ui.enabled': false,
    'spark.eventLog.enabled': true,
    'spark.eventLog.dir': pathToFileURL(events).href,
    'spark.eventLog.compress': false,
    'spark.eventLog.rolling.enabled': false,
  };
  const env = {
    ...process.env,
    PATH: join(venv, 'bin') + delimiter + process.env.PATH,
    SPARK_LOCAL_IP: '127.0.0.1',
    SPARK_LOCAL_DIRS: local,
    // A worker would look for a source build of Spark to learn this.
    SPARK_SCALA_VERSION: '2.13',
  };
  const args = [
    ...Object.entries(settings).flatMap(([key, value]) => ['--conf', `${key}=${value}`]),
    job,
    '--input',
    input,
    '--output',
    output,
  ];
  const start = performance.now();
  const driver = spawn('spark-submit', args, {
    cwd: folder,
    env,
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  const timer =
    endExecutorAfter === undefined
      ? undefined
      : setTimeout(() => endOneExecutor(driver.pid!), 1000 * endExecutorAfter);
  const log: string[] = [];
  createInterface({ input: driver.stderr }).on('line', (line) => {
    log.push(line);
    if (line.startsWith('psilog: ')) console.error(line);
  });
  const [status] = await once(driver, 'close');
  const seconds = (performance.now() - start) / 1000;
  clearTimeout(timer);
  if (status !== 0)
    throw new Error(
      `spark-submit ended with status ${status}:\n${log.slice(-LOG_LINES_SHOWN).join('\n')}`,
    );
  const rounds = log.filter((line) => line.startsWith('psilog: round ')).length;
  return { seconds, rounds, ...(await readOutput(output)), ...(await readEvents(events)) };
}
