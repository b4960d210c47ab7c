/** Small libraries, one for each way of using memory. With no pragma typed, a program is right or is refused. */
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fixture, lines } from '../../support/fixtures';
import { make, runHost, runPair, SANITIZED, startTarget } from '../../support/make';
import { runOk, scl, scratch } from '../../support/run';

async function suggested(name: string) {
  const cwd = scratch(fixture(`patterns/${name}`));
  const result = await scl(['suggest', '--target=x86-64', '--source=impl.c', 'api.h', '-o', 'api_scl.h'], { cwd });
  expect(result.status, result.stderr).toBe(0);
  const built = await scl(['build', '--target=x86-64', 'api_scl.h', '--output=im'], { cwd });
  expect(built.status, built.stderr).toBe(0);
  return { cwd, warnings: built.stderr };
}

const programs = async (cwd: string) => ({
  target: await make(join(cwd, 'im'), 'target', { SOURCES: '../impl.c' }),
  host: await make(join(cwd, 'im'), 'host', { SOURCES: '../user.c' }),
});

it.each([
  'fixed-size',
  'size-formula',
  'wrong-direction',
  'callback-in-struct',
  'uninitialised-bool',
  'context-address',
  'handle-members',
  'retained-argument',
  'stream-cursor',
  'caller-frees',
  'lent-buffer',
])('%s prints what it prints when linked directly', async (name) => {
  const { cwd } = await suggested(name);
  const { target, host } = await programs(cwd);
  await runOk('gcc', [...SANITIZED.split(' '), 'user.c', 'impl.c', '-o', 'direct'], { cwd });
  expect(await runPair(target, host)).toBe(await runOk(join(cwd, 'direct')));
});

it('varargs prints until its query, which is refused', async () => {
  const { cwd, warnings } = await suggested('varargs');
  const { target, host } = await programs(cwd);
  const running = await startTarget(target);
  const { stdout, stderr } = await runHost(host, running.device);
  await running.stop();
  expect([warnings, stdout]).toEqual(['', 'noted: 7\nlength: 7\n']);
  expect(stderr).toMatch(/^diary_query: its variable arguments cannot be sent/);
});

it('carries megabytes between PCs, from two threads, and outlives an overrun', async () => {
  const cwd = scratch(fixture('large'));
  await scl(['suggest', '--target=x86-64', 'api.h', '-o', 'api_scl.h'], { cwd });
  await scl(['build', '--target=x86-64', 'api_scl.h', '--output=im'], { cwd });
  const build = (goal: 'target' | 'host', SOURCES: string) => make(join(cwd, 'im'), goal, { SOURCES, CFLAGS: '-O2' });
  expect(lines(await runPair(await build('target', '../impl.c'), await build('host', '../user.c')))).toEqual([
    'sum: 1',
    'hello',
    "stamp: the function wrote outside the memory that it was given ('data' has 10 bytes, and more were written after them)",
    'wrong: 0',
  ]);
});
