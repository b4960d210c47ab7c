/** The zip's `include/` against gcc: the headers must preprocess there to what they did where they lay. */
import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CAPTURE, header } from '../../support/marked-headers';
import { runOk, scl, scratch } from '../../support/run';
import { trials } from '../../support/trials';

/** Builds from `cwd`, and gives the markers that gcc sees before and after. */
async function compare(cwd: string, header: string, flags: string[] = [], target = 'x86-64') {
  const im = scratch();
  const built = await scl(['build', `--target=${target}`, '--no_warning', ...flags, header, '-o', im], { cwd });
  expect(built.stderr).toBe('');
  const markers = async (args: string[], directory: string) =>
    (await runOk('gcc', ['-E', '-P', '-w', ...args], { cwd: directory })).match(/\bmark_\w+/g);
  const carried = /^HEADER_FLAGS = (.*)/m.exec(readFileSync(join(im, 'Makefile'), 'utf8'))?.[1].split(' ');
  const before = await markers([...flags, '-xc', header], cwd);
  expect(await markers([...carried, '-DSTRIDE_ENABLED', '-Iruntime', 'strideIM.c'], im)).toEqual(before);
  return before;
}

it('holds a header that lies above the working directory', async () => {
  const root = scratch({ 'api/a.h': header('a', '#include "../common/t.h"', CAPTURE), 'common/t.h': header('t') });
  expect(await compare(join(root, 'api'), 'a.h')).toEqual(['mark_t', 'mark_a']);
});

it('holds the folders that an include climbs through, empty ones too', async () => {
  const root = scratch({
    'sdk/inc/a.h': header('a', '#include "../../sdk/inc/b.h"', '#include <../c.h>', CAPTURE),
    'sdk/inc/b.h': header('b'),
    'lib/c.h': header('c'),
    'lib/empty/README': '',
  });
  expect(await compare(root, 'sdk/inc/a.h', ['-Ilib/empty'])).toEqual(['mark_b', 'mark_c', 'mark_a']);
});

it('holds both names of a header that has a link', async () => {
  const root = scratch({
    'a.h': header('a', '#include "src/b.h"', '#include <lib/b.h>', CAPTURE),
    'src/b.h': header('b'),
  });
  mkdirSync(join(root, 'inc'));
  symlinkSync('../src', join(root, 'inc/lib'));
  expect(await compare(root, 'a.h', ['-Iinc'])).toEqual(['mark_b', 'mark_a']);
});

it("lets no header hide the system's of the same name", async () => {
  const root = scratch({
    'drv/a.h': header('a', '#include <time.h>', '#include "time.h"', CAPTURE),
    'drv/time.h': header('own_time'),
  });
  expect(await compare(root, 'drv/a.h')).toEqual(['mark_own_time', 'mark_a']);
});

it("holds what the PC's compiler reads in place of the target's header", async () => {
  const root = scratch({
    'a.h': header('a', '#ifdef __arm__', '#include "hw.h"', '#else', '#include "sim/pc.h"', '#endif', CAPTURE),
    'hw.h': header('hw'),
    'sim/pc.h': header('pc'),
  });
  expect(await compare(root, 'a.h', [], 'cortex-m-gcc')).toEqual(['mark_pc', 'mark_a']);
});

const FOLDERS = ['p', 'p/a', 'p/a/x', 'p/b', 'p/b/x', 'q', 'q/a'];
const folder = fc.constantFrom(...FOLDERS);
const tree = fc.record({
  paths: fc.uniqueArray(
    fc.tuple(folder, fc.constantFrom('u.h', 'v.h', 'w.h')).map((parts) => parts.join('/')),
    { minLength: 4, maxLength: 10 },
  ),
  searched: fc.uniqueArray(folder, { minLength: 1, maxLength: 4 }),
  lines: fc.array(
    fc.record({
      from: fc.nat(),
      to: fc.nat(),
      start: fc.nat(),
      angled: fc.boolean(),
      climbs: fc.boolean(),
    }),
    { minLength: 8, maxLength: 20 },
  ),
  cwd: folder,
});

it('resolves every include as before, in random trees full of namesakes', async () => {
  const check = fc.asyncProperty(tree, async ({ paths, searched, lines, cwd }) => {
    const bodies = paths.map((_, index) => (index === 0 ? [CAPTURE] : []));
    for (const [index, { from, to, start, angled, climbs }] of lines.entries()) {
      const by = from % Math.min(index + 1, paths.length);
      const starts = angled ? searched : [dirname(paths[by]), ...searched];
      const [origin, path] = [starts[start % starts.length], paths[to % paths.length]];
      const name = climbs ? `${relative(origin, '.')}/${path}` : relative(origin, path);
      bodies[by].push(angled ? `#include <${name}>` : `#include "${name}"`);
    }
    const root = scratch(Object.fromEntries(paths.map((path, index) => [path, header(`${index}`, ...bodies[index])])));
    for (const each of FOLDERS) mkdirSync(join(root, each), { recursive: true });
    const flags = searched.map((each) => `-I${relative(cwd, each) || '.'}`);
    await compare(join(root, cwd), relative(cwd, paths[0]), flags);
  });
  await fc.assert(check, { seed: 1, numRuns: trials(15, 200), endOnFailure: true });
});
