/** `firmware/` links whatever a header declares, and refuses the calls that the firmware cannot serve. */
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { connected } from '../../support/connected';
import { FIXTURES, fixture } from '../../support/fixtures';
import { startTarget, WARNINGS } from '../../support/make';
import { run, runOk, scl, scratch } from '../../support/run';

const STAND_INS = join(FIXTURES, 'finished-ports/stand-ins');
const cwd = scratch(fixture('partial'));
await scl(['suggest', '--target=x86-64', 'driver.h', '-odriver_scl.h'], { cwd });
await runOk('sh', ['-c', 'gcc -c library.c && ar rcs library.a library.o'], { cwd });

async function link(folder: string, options: string[], flags: string[] = []) {
  const built = await scl(
    ['build', '--target=x86-64', '--link=pico:uart0', 'driver_scl.h', `-o${folder}`, ...options],
    { cwd },
  );
  expect(built.status, built.stderr).toBe(0);
  const sources = ['strideIM.c', 'strideRuntime.c'].map((name) => `${folder}/firmware/${name}`);
  const board = `${WARNINGS} -DFIFO_SIZE=32 -pthread -I. -I${folder}/firmware -I${STAND_INS} ${STAND_INS}/machine.c`;
  return run('gcc', [...board.split(' '), ...flags, ...sources, 'driver.c', 'library.a', `-o${folder}/board`], { cwd });
}

it('serves what the firmware has, and names the remedy for the rest', async () => {
  expect((await link('plain', [])).stderr).toBe('');
  const { device } = await startTarget(join(cwd, 'plain/board'));
  const { value, failure } = await connected(join(cwd, 'plain/stride.sidb'), device);
  expect(await value('driver_twice', { channel: 1 })).toBe(202);
  expect(await value('driver_offset', { channel: 1 })).toBe(6);
  expect(await value('driver_count')).toBe(11);
  const lacking = {
    driver_unused: {},
    driver_in_library: {},
    driver_weight: { index: 0 },
    driver_smoother: { channel: 0 },
  };
  for (const [name, args] of Object.entries(lacking))
    expect(await failure(name, args)).toMatch(/defined nowhere.*SR_LINK_ALL/);
  expect(await value('driver_read', { channel: 2 })).toBe(102);
  const { stderr } = await link('all', [], ['-DSR_LINK_ALL=1']);
  expect(stderr).toMatch(/undefined reference to .driver_unused/);
  expect(stderr).not.toContain('declared here');
});

it("takes from a library what the project's sources define", async () => {
  const commands = ['driver.c', 'library.c'].map((file) => ({ directory: cwd, file, command: `gcc -c ${file}` }));
  const project = join(scratch({ 'compile_commands.json': JSON.stringify(commands) }), 'compile_commands.json');
  expect((await link('known', [`--project=${project}`])).stderr).toBe('');
  const { device } = await startTarget(join(cwd, 'known/board'));
  expect(await (await connected(join(cwd, 'known/stride.sidb'), device)).value('driver_in_library')).toBe(7);
});
