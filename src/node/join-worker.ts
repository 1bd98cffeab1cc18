// A helper of a `SharedTeam`.

import { parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { assist } from '../engine/sets/shared-team.js';

assist(workerData.board, workerData.thread, () => receiveMessageOnPort(parentPort!)?.message);
