import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fixture } from '../support/fixtures';
import { runOk, scl, scratch, writeFiles } from '../support/run';

const SHOW = 'PINS SORTED BACK HAS_sum HAS_sum_test A B FROM NAME TEXT LATE LOG PATTERN __ARM_ARCH\n';

it.each(['firmware', 'logging BOARD=bigger', 'firmware BOARD=other WORDS=x'])(
  'a header sees the macros that make gives gcc for %s',
  async (configuration) => {
    const cwd = scratch({ ...fixture('project'), 'show.h': SHOW });
    const recipes = await runOk('make', ['-n', ...configuration.split(' ')], { cwd });
    const command = /arm-none-eabi-gcc.*?(?=(?:\\\n)?\s*-c src\/sum\.c)/.exec(recipes)?.[0];
    const wanted = await runOk('sh', ['-c', `${command} -E -P show.h`], { cwd });
    const read = await scl(
      ['compile', '--no_line_commands', '--project=.', `--configuration=${configuration}`, 'show.h'],
      { cwd },
    );
    expect([read.stdout.replace(/\s/g, ''), read.stderr]).toEqual([wanted.replace(/\s/g, ''), '']);
  },
);

it('says which configuration it took, lets other options win, and reads the sources for suggest', async () => {
  const cwd = scratch({ ...fixture('project'), 'show.h': 'PINS __ARM_ARCH\n' });
  const typed = await scl(
    ['compile', '--no_line_commands', '--project=Makefile', '-DPINS=3', '--target=avr', 'show.h'],
    { cwd },
  );
  expect(typed.stdout.trim()).toBe('3 __ARM_ARCH');
  expect(typed.stderr).toBe(
    "Makefile: note: Took the configuration 'firmware'. --configuration chooses another: logging.\n",
  );
  const { stdout } = await scl(['suggest', '--project=.', 'inc/sum.h'], { cwd });
  expect(stdout).toMatch(/^#pragma scl_ptr\(sum_total\.total, "?INOUT/m);
});

it('runs nothing, and refuses a folder that it cannot read with what to do', async () => {
  const cwd = scratch({ ...fixture('project'), 'cmake/CMakeLists.txt': '' });
  writeFiles(cwd, { 'absent.mk': 'CFLAGS += $(shell touch ran)\n' });
  const read = await scl(['inspect', '--project=.', 'inc/sum.h'], { cwd });
  expect([read.status, existsSync(join(cwd, 'ran'))]).toEqual([0, false]);
  expect(read.stderr).toContain('Makefile: note: $(shell touch ran) was not run');
  const refused = await scl(['inspect', '--project=cmake', 'inc/sum.h'], { cwd });
  expect([refused.status, refused.stderr]).toEqual([1, expect.stringContaining('-DCMAKE_EXPORT_COMPILE_COMMANDS=ON')]);
});
