import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fixture } from '../../support/fixtures';
import { scl, scratch } from '../../support/run';

const FILES = {
  'inc/bus.h': '#pragma once\nint bus_send(const char *data, int len);\nint bus_stop(void);\n',
  'out/keep': '',
};

it('writes a header that builds from where it is put, and never over another', async () => {
  const cwd = scratch(FILES);
  const args = ['suggest', 'inc/bus.h', '--max_size=40', '-o', 'out/bus_scl.h'];
  expect(await scl(args, { cwd })).toEqual({
    status: 0,
    stdout: '',
    stderr: '2 functions, 1 suggestion, 0 open questions, 0 left out.\n',
  });
  expect(readFileSync(join(cwd, 'out/bus_scl.h'), 'utf8')).toContain(
    'scl_ptr_sized(bus_send.data, "IN", "PRIVATE", 40, len)',
  );
  expect(await scl(['build', 'out/bus_scl.h', '--output=im'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(await scl(args, { cwd })).toMatchObject({ status: 1, stderr: expect.stringContaining('it exists') });
});

it('names what is wrong, and still prints the part that parsed', async () => {
  const cwd = scratch({ ...FILES, 'half.h': 'int broken(int;\nvoid greet(const char *name);\n' });
  expect(await scl(['suggest', 'half.h'], { cwd })).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('#pragma scl_string(greet.name, 256)'),
    stderr: expect.stringMatching(/^half\.h:1:\d+: error: /),
  });
  expect(await scl(['suggest', 'absent.h'], { cwd })).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('absent.h'),
  });
  expect(await scl(['suggest', 'inc/bus.h', '--only=bus_s*p,uart_*'], { cwd })).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("matches 'uart_*'"),
  });
});

it('reads folders of sources and inline bodies, and says what it skipped', async () => {
  const cwd = scratch({ ...fixture('suggest-sources'), 'empty/keep': '' });
  const { status, stdout, stderr } = await scl(['suggest', 'api.h', '--source=.', '--source=good.c'], { cwd });
  expect(status).toBe(0);
  expect(stdout).toContain('scl_ptr_sized(key_load.key, "IN", "PRIVATE", 6)');
  expect(stdout).toContain('scl_undecided(key_mix.key, ');
  const skipped = stderr.split('\n').filter((line) => line.includes('skipped'));
  expect(skipped).toEqual([
    expect.stringMatching(/^broken\.c:3: skipped key_mix: /),
    'start.S:1: skipped: It is assembly.',
  ]);
  expect(stdout).toContain(`/* ${skipped[1]} */`);

  const alone = await scl(['suggest', 'api.h'], { cwd });
  expect(alone.stdout).toContain('scl_ptr_sized(key_clear.key, "OUT", "PRIVATE", 4)');
  expect(alone.stderr).toMatch(/^api\.h:4:\d+: warning: Nothing supplies a 'Port \*'.*\[SUG-2\]\n$/);

  for (const path of ['absent.c', 'empty']) {
    const failed = await scl(['suggest', 'api.h', `--source=${path}`], { cwd });
    expect(failed).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(`'${path}'`) });
  }
});
