#!/usr/bin/env node
// Starts the bundle of main.ts from the compiled code that the build saved. V8 ignores a cache that another version of it wrote.
import type * as FileSystem from 'node:fs';
import { createRequire } from 'node:module';
import type * as Vm from 'node:vm';

/** The bundle's file name, which the build fills in. Its text is one function. */
declare const SCRIPT: string;

// To import one of Node's modules is to load all that it exports lazily.
const load = createRequire(import.meta.url);
const { existsSync, readFileSync } = load('node:fs') as typeof FileSystem;
const { Script } = load('node:vm') as typeof Vm;

/** Such a library beside the bundle is loaded only when one of its exports is read. */
const loadLazily = (path: string): unknown =>
  path.startsWith('./psilog-lazy-')
    ? new Proxy({}, { get: (_, name) => load(path)[name] })
    : load(path);

const filename = load.resolve(`./${SCRIPT}`);
const cachedData = existsSync(`${filename}.cache`) ? readFileSync(`${filename}.cache`) : undefined;
new Script(readFileSync(filename, 'utf8'), { filename, cachedData }).runInThisContext()(
  loadLazily,
  import.meta.url,
);
