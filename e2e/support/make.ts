/** Builds and runs an unpacked IM with its own Makefile. */
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, type RunOptions, run, runOk, start } from './run';

export const WARNINGS = '-Wall -Wextra -Werror';
export const SANITIZED = `-g ${WARNINGS} -fsanitize=address,undefined -fno-sanitize-recover=all`;

export type Variables = Record<string, string>;

function runtimeCache(directory: string, variables: Variables) {
  const hash = createHash('sha256').update(JSON.stringify([variables.CC, variables.CFLAGS, variables.CPPFLAGS]));
  const runtime = join(directory, 'runtime');
  for (const file of readdirSync(runtime, { recursive: true, encoding: 'utf8' }).sort()) {
    if (/\.[ch]$/.test(file)) hash.update(readFileSync(join(runtime, file)));
  }
  return join(
    ROOT,
    'node_modules/.cache/scl-runtime',
    hash
      .update(
        readFileSync(join(directory, 'Makefile'))
          .toString()
          .replace(/^(?:HEADER|CALL)_FLAGS.*/gm, ''),
      )
      .digest('hex'),
  );
}

/** Gives the program's path. The runtime's objects are kept from test to test, since they take most of the time. */
export async function make(directory: string, goal: 'target' | 'host', given: Variables = {}) {
  const variables = { CC: 'gcc', CFLAGS: SANITIZED, BUILD: 'build', ...given };
  const objects = join(directory, variables.BUILD, 'objects/runtime');
  const cache = runtimeCache(directory, variables);
  if (existsSync(cache) && !existsSync(objects)) {
    mkdirSync(objects, { recursive: true });
    // The settings first, so that the objects are newer.
    for (const file of ['settings', ...readdirSync(cache).filter((name) => name.endsWith('.o'))])
      cpSync(join(cache, file), join(objects, file));
  }
  await runOk('make', ['-s', '-j2', goal, ...Object.entries(variables).map(([name, value]) => `${name}=${value}`)], {
    cwd: directory,
  });
  if (!existsSync(cache)) {
    const partial = `${cache}.${process.pid}.${goal}`;
    cpSync(objects, partial, { recursive: true });
    try {
      renameSync(partial, cache);
    } catch {
      rmSync(partial, { recursive: true });
    }
  }
  return join(directory, variables.BUILD, goal);
}

/** `command` is a target's path, or an emulator and then that path. */
export async function startTarget(command: string | string[], port = 0, options: RunOptions = {}) {
  const [first, ...rest] = [command].flat();
  const target = start(first, [...rest, '--port', `${port}`], options);
  const [, listening] = await target.printed(/listening on 127\.0\.0\.1:(\d+)/);
  return { ...target, port: Number(listening), device: `TCP:127.0.0.1:${listening}` };
}

/** The time-out is long, since tests share a busy machine. */
export const runHost = (host: string, device: string, args: string[] = [], env: Variables = {}) =>
  run(host, args, { env: { STRIDE_DEVICE: device, STRIDE_TIMEOUT_MS: '60000', ...env } });

/** Runs the host against a new target, checks that both end well, and gives what the host printed. */
export async function runPair(target: string | string[], host: string, args: string[] = []) {
  const running = await startTarget(target);
  const called = await runHost(host, running.device, args);
  const served = await running.stop();
  if (called.status !== 0 || served.status !== 0) {
    throw new Error(
      `The host ended with ${called.status} and the target with ${served.status}:\n${called.stdout.slice(-1500)}${called.stderr}${served.stderr}`,
    );
  }
  return called.stdout;
}
