import { partsOf, perform, type Task } from './tasks.js';

/** The most parts of a task for each thread. Small parts keep the threads equally busy. */
export const PARTS_PER_THREAD = 8;

/** The threads that do the tasks of set joins. The caller's is one of them. */
export interface Team {
  /** With more than one, the arrays of a task must be shared. */
  readonly size: number;
  /** Returns once every part is done. Throws `POOL_FULL` if any part did. */
  run(task: Task): void;
}

export const SOLO: Team = {
  size: 1,
  run(task) {
    for (let part = 0; part < partsOf(task); part++) perform(task, part, 0);
  },
};
