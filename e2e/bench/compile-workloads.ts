/** What compile.bench.ts runs, one workload to a process. */
import { Compiler, compileOptions, type FileSystem, formatDiagnostic, MemoryFileSystem } from '../../src/c';
import { parseCompileArguments } from '../../src/c/options/arguments';
import { nodeFiles } from '../../src/cli/support/files';
import { type BuildInput, buildDatabase } from '../../src/database/build';
import { checkHeaders } from '../../src/database/check';
import { remembered } from '../../src/engine/collections';
import { generatePackage } from '../../src/im';
import type { Model } from '../../src/scl';
import { median } from './figure';
import { type HeaderSet, headerSets, topLevelHeader } from './header-sets';

const [workload, ...args] = process.argv.slice(2);

/** Headers to a bound database, as the Studio's worker does it. */
function build(input: BuildInput, models?: Model[]) {
  const start = performance.now();
  const { database, diagnostics, includes } = buildDatabase(input, models);
  if (!database) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return { database, includes, ms: performance.now() - start };
}

/** `count` top-level headers over a set. Files are read from the disk once and then held, as a workspace holds them. */
function project(set: HeaderSet, count: number) {
  const headers = Array.from({ length: count }, (_, n) => `module${n}.h`);
  const held = new Map<string, Uint8Array | undefined>(
    headers.map((path, n) => [path, Buffer.from(topLevelHeader(set, n))]),
  );
  const listed = new Map<string, string[]>([['.', headers]]);
  const files: FileSystem = {
    read: (path) => remembered(held, path, () => nodeFiles.read(path)),
    list: (directory) => remembered(listed, directory, () => nodeFiles.list(directory)),
    layout: () => held,
  };
  const { options } = parseCompileArguments(set.flags);
  return { held, input: { files, headers, options, compiler: new Compiler(files) } };
}

/** `compile` is what the worker does after an edit. It binds only for a connection or for generating. */
function edits(set: HeaderSet, count: number) {
  const { held, input } = project(set, count);
  build(input);
  const afterAdding = (path: string, after: RegExp, lines: (suid: number) => string) => {
    const original = Buffer.from(held.get(path) ?? []).toString('latin1');
    const times = Array.from({ length: 9 }, (_, i) => {
      const suid = 1000 + i;
      held.set(path, Buffer.from(original.replace(after, `$&\n${lines(suid)}`), 'latin1'));
      const start = performance.now();
      const { models } = checkHeaders(input);
      const compile = performance.now() - start;
      const { database, ms } = build(input, models);
      if (!database.functions.some((each) => each.suid === suid)) throw new Error('The edit did not take.');
      return { compile, bind: ms };
    });
    held.set(path, Buffer.from(original, 'latin1'));
    build(input);
    return { compile: median(times.map(({ compile }) => compile)), bind: median(times.map(({ bind }) => bind)) };
  };
  const declare = (suid: number) => `int added${suid}(void);\n#pragma scl_func(${suid}, added${suid})`;
  const own = afterAdding('module0.h', /^int module0_set.*$/m, declare).compile;
  if (count > 1) return { own };
  const { path, function: name } = set.edited;
  const line = new RegExp(`^[ \\t]*\\w.*\\b${name} ?\\(.*;$`, 'm');
  const { compile: pragma, bind } = afterAdding(path, line, (suid) => `#pragma scl_func(${suid}, ${name})`);
  return { own, pragma, bind, declaration: afterAdding(path, line, declare).compile };
}

function driverHeader(n: number, functions: number): string {
  const parts = Array.from({ length: functions }, (_, i) => {
    const name = `d${n}_${i}`;
    return `#define ${name}_MAX (${i % 40}u + 1u)
/** Settings. */
typedef struct { uint32_t mode : 3; uint8_t data[${name}_MAX]; } ${name}_t;
int ${name}_set(const ${name}_t *settings, uint8_t *reply, size_t size);
#pragma scl_function(${name}_set)
#pragma scl_ptr_sized(${name}_set.reply, "OUT", "PRIVATE", ${name}_MAX, size)`;
  });
  return ['#pragma once', '#include <stddef.h>', '#include <stdint.h>', ...parts].join('\n');
}

/** `count` headers of `functions` captured functions each. */
function drivers(count: number, functions: number, separately: boolean): BuildInput {
  const names = Array.from({ length: count }, (_, n) => `driver${n}.h`);
  const files = new MemoryFileSystem(Object.fromEntries(names.map((name, n) => [name, driverHeader(n, functions)])));
  files.write('all.h', ['#pragma once', ...names.map((name) => `#include "${name}"`)].join('\n'));
  return { files, headers: separately ? names : ['all.h'], options: compileOptions(), compiler: new Compiler(files) };
}

function growth(input: BuildInput) {
  const used = () => {
    globalThis.gc?.();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return (heapUsed + arrayBuffers) / 2 ** 20;
  };
  const before = used();
  const { database, ms } = build(input);
  const memory = used() - before;
  // Naming both keeps them alive while memory is measured.
  return { time: ms, memory, functions: database.functions.length, headers: input.headers.length };
}

function generation() {
  const { database, includes, ms } = build(drivers(25, 40, false));
  const start = performance.now();
  const { files, diagnostics } = generatePackage(database, includes, { name: 'bench' });
  if (files.size === 0) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return { compile: ms, generate: performance.now() - start };
}

const count = Number(args[0]);
const WORKLOADS: Record<string, () => object> = {
  edits: () => edits(headerSets()[Number(args[1])], count),
  sharing: () => growth(project(headerSets()[Number(args[1])], count).input),
  headers: () => growth(drivers(count, 10, false)),
  interfaces: () => growth(drivers(1, count, false)),
  'top-level files': () => growth(drivers(count, 10, true)),
  generation,
};
console.log(JSON.stringify(WORKLOADS[workload]()));
