import test from 'ava';
import { isInstalled } from './engines.js';

/** Declares a test that needs a target's engine, and is skipped without it. */
export const on = (target: string) => (isInstalled(target) ? test.serial : test.serial.skip);
