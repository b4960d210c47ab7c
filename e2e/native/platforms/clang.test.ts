/** What only clang can check. */
import { readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { threeDevices } from '../../support/devices';
import { imSources } from '../../support/firmware';
import { FIXTURES, fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, runPair, startTarget, WARNINGS } from '../../support/make';
import { CAPTURE, header } from '../../support/marked-headers';
import { program, runOk, scratch } from '../../support/run';
import { compile } from '../../support/warnings';

describe('the link', () => {
  const im = generate({ files: fixture('link', 'reporting'), im: { modes: { hooked: 'PIT' } } });
  const threaded = { CC: 'clang', CFLAGS: `-g -fsanitize=thread ${WARNINGS}`, BUILD: 'threads' };
  const SUMS = '90000 90000 90000 90000 9800';

  it('is clean under ThreadSanitizer with four threads at each end', async () => {
    const target = await im.make('target', ['a.c'], threaded);
    expect(await runPair(target, await im.make('host', ['threads.c', 'reporting.c'], threaded))).toBe(SUMS);
  });

  it('is so too when threads use several devices', async () => {
    const { im, start } = await threeDevices();
    const devices = await start();
    const ran = await runHost(await im.make('host', ['threads.c'], threaded), devices[0], devices);
    expect(ran).toEqual({ status: 0, stdout: '0 wrong, 420 in all\n', stderr: '' });
  });

  it('is so too when the target is built for an RTOS', async () => {
    const settings = '-DSTRIDE_ENABLED=1 -DSR_BARE_METAL -DSR_THREADS=1 -DSR_CALL_DEPTH=16';
    const flags = `${threaded.CFLAGS} -Wno-unknown-pragmas ${settings} -I. -Iruntime -Iinclude -o rtos`.split(' ');
    const sources = [...imSources(im.directory), 'sources/a.c', `${FIXTURES}/rtos/rtos.c`];
    await runOk('clang', [...flags, ...sources], { cwd: im.directory });
    const target = await startTarget(`${im.directory}/rtos`);
    expect((await runHost(await im.make('host', ['threads.c', 'reporting.c'], threaded), target.device)).stdout).toBe(
      SUMS,
    );
    expect(await target.ended).toMatchObject({ status: 0, stderr: `listening on 127.0.0.1:${target.port}\n` });
  });
});

it('types that are defined inside a struct compile as C++98', async () => {
  const im = generate({ files: fixture('nested') });
  const oldest = 'clang++ -x c++ -std=c++98 -Wno-unnamed-type-template-args';
  expect(await compile(im.directory, oldest, 'strideIM.c host/strideIM.c')).toBe('');
});

it('a zip builds on Linux from headers as Windows lets them be written', async () => {
  const lines = [
    '#include "Sub\\Types.h"',
    '#include <Sys\\Types.h>',
    '#define CONFIG "CONFIG.H"',
    '#include CONFIG /* the board */',
    '#include "Linked.h"',
    '#include "größe.h"',
    '#ifndef __arm__',
    '#include "Sim\\\\PC.h"',
    '#endif',
  ];
  const root = scratch({
    'a.h': header('a', ...lines, CAPTURE).replaceAll('\n', '\r\n'),
    'sub/types.h': Buffer.from(`\ufeff${header('types', '#include "..\\LINKED.H"')}`, 'utf16le'),
    'config.h': `${header('config')}\x1a`,
    'linked.h': header('linked'),
    'größe.h': header('size'),
    'sim/pc.h': header('pc'),
  });
  symlinkSync('linked.h', join(root, 'Linked.h'));
  await runOk(process.execPath, [program(), 'build', '--target=cortex-m-gcc', 'a.h', '-o', 'im.zip'], { cwd: root });
  const im = scratch();
  await runOk('unzip', ['-q', join(root, 'im.zip')], { cwd: im, env: { LC_ALL: 'C.UTF-8' } });
  const names = readdirSync(join(im, 'include')).map((name) => name.toLowerCase());
  expect(names.sort()).toEqual(['a.h', 'config.h', 'größe.h', 'linked.h', 'sim', 'sub']);
  const flags = ['-Iinclude', '-DSTRIDE_ENABLED', '-Iruntime', 'strideIM.c'];
  await runOk('gcc', ['-fsyntax-only', ...flags], { cwd: im });
  expect((await runOk('clang', ['-E', ...flags], { cwd: im })).match(/(?<=\bmark_)\w+/g)?.join(' ')).toBe(
    'linked types config size pc a',
  );
});
