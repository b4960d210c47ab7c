import { once } from 'node:events';
import { cpSync, lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { dirname, join } from 'node:path';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { version } from '../../../package.json';
import { COMMANDS } from '../../../src/cli/commands/table';
import { fixture } from '../../support/fixtures';
import { make, runPair } from '../../support/make';
import { program, runOk, scratch, start } from '../../support/run';
import { workbench } from './tools';

const { 'uart.h': header, ...sources } = fixture('uart');
const bench = workbench({
  'sdk/inc/uart.h': header,
  'sdk/other/parts/config.h': '#pragma once\n#ifndef ROOM\n#error no ROOM\n#endif\n',
  'sdk/first.h': '#pragma once\ntypedef unsigned size_type;\n',
  ...sources,
  'broken.h': '#pragma once\nint good(void);\nint bad(;\n',
  'zlib_scl.h': '#pragma once\n#include <zlib.h>\n#pragma scl_function(compressBound)\n',
});
const UART = `-Isdk/other -DROOM=(4*4) -DGREETING="#1$it's" --preinclude=sdk/first.h sdk/inc/uart.h`;

describe('scl build', () => {
  it('gives the same zip when V8 refuses the bytecode of the build', async () => {
    await bench.ok(`scl build ${UART} -o saved.zip`);
    // Bytecode is tied to V8's flags, as it is to its version.
    await bench.ok(`scl build ${UART} -o refused.zip`, { NODE_OPTIONS: '--jitless' });
    const [saved, refused] = ['saved.zip', 'refused.zip'].map((name) => readFileSync(join(bench.directory, name)));
    expect(refused).toEqual(saved);
  });

  it('gives no bytecode to another Node than the one that made it', async () => {
    const cli = scratch();
    cpSync(dirname(program()), cli, { recursive: true });
    // V8 checks only the header, so this stands for bytecode that it accepts and cannot run.
    for (const path of readdirSync(cli).flatMap((name) => (name.endsWith('.bytecode') ? join(cli, name) : [])))
      writeFileSync(path, readFileSync(path).fill(0xff, 64));
    cpSync(process.execPath, join(cli, 'node'));
    expect(await runOk(join(cli, 'node'), [join(cli, 'scl.js'), '--version'])).toBe(`${version}\n`);
  });

  it.each([
    ['not a zip', 'The file is not a zip.'],
    [zipSync({ 'a.h': new Uint8Array() }), 'The zip has no scl-workspace.json'],
    [zipSync({ 'scl-workspace.json': Buffer.from('null') }), 'scl-workspace.json'],
  ])('refuses workspace %# in one sentence', async (zip, cause) => {
    const { status, stderr } = await workbench({ 'w.zip': zip }).attempt('scl build w.zip -o out');
    expect([status, stderr]).toEqual([1, expect.stringMatching(/^scl build: error: w\.zip: .*\n$/)]);
    expect(stderr).toContain(cause);
  });

  it('writes the same files to a directory and to a zip, and they carry what the headers need', async () => {
    await bench.ok(`scl build ${UART} --im_name=plant --output=im`);
    await bench.ok(`scl build ${UART} --im_name=plant --output=im.zip`, { TZ: 'Asia/Tokyo' });
    await bench.ok(`scl build ${UART} --im_name=plant -o again.zip`, { TZ: 'America/Lima' });
    const zip = readFileSync(join(bench.directory, 'im.zip'));
    expect(zip).toEqual(readFileSync(join(bench.directory, 'again.zip')));
    const files = unzipSync(zip);
    for (const [path, bytes] of Object.entries(files))
      expect(Buffer.from(bytes).toString(), path).toBe(bench.read(`im/${path}`));
    expect(bench.list('im').join(' ')).toBe(
      'CMakeLists.txt Makefile host include plant.sidb plantIM.c plantIM.h plantIMEntry.h plantIMReadMe.txt runtime',
    );
    expect(Object.keys(files).filter((path) => path.startsWith('include/'))).toEqual([
      'include/first.h',
      'include/parts/config.h',
      'include/uart.h',
    ]);

    const im = join(bench.directory, 'im');
    expect(
      await runPair(
        await make(im, 'target', { SOURCES: '../uart.c' }),
        await make(im, 'host', { SOURCES: '../main.c' }),
      ),
    ).toBe("#1$it's 16");
  });

  it("works with glibc's own headers on the path, and does not carry them", async () => {
    const system = '-I/usr/include/x86_64-linux-gnu -I/usr/include';
    await bench.ok(`scl build --target=x86-64 ${system} zlib_scl.h --output=z`);
    expect(bench.list('z/include')).toEqual(['zconf.h', 'zlib.h', 'zlib_scl.h']);
    const im = join(bench.directory, 'z');
    expect(
      await runPair(await make(im, 'target', { LDLIBS: '-lz' }), await make(im, 'host', { SOURCES: '../bound.c' })),
    ).toBe('113');
  });

  it('reports a payload that can pass the maximum, with its worst case', async () => {
    const { status, stderr } = await bench.attempt(`scl build ${UART} --max_payload=20 --output=small`);
    expect([status, stderr]).toEqual([
      0,
      expect.stringMatching(
        /^uart\.h:5:1: warning: The response of 'uart_read' can take 21 bytes, and the maximum payload is 20\./,
      ),
    ]);
  });

  it('writes nothing when there is an error', async () => {
    expect(await bench.attempt('scl build broken.h --output=none')).toMatchObject({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('broken.h:3:9: error'),
    });
    expect((await bench.attempt('scl build missing.h --output=none')).status).toBe(1);
    expect((await bench.attempt('scl build uart.c.zip --output=none')).stderr).toContain("Cannot read 'uart.c.zip'");
    expect(bench.list()).not.toContain('none');
  });
});

describe('--output', () => {
  const header = '#pragma once\nint f(void);\n#pragma scl_function(f)\n';

  it.each(['scl compile a.h -o ./a.h', 's2scompile --preprocess a.h -o link.h', 'scl build work.zip -o work.zip'])(
    'never replaces an input: %s',
    async (line) => {
      const own = workbench({ 'a.h': header, 'work.zip': 'a workspace' });
      symlinkSync('a.h', join(own.directory, 'link.h'));
      const { status, stdout, stderr } = await own.attempt(line);
      expect([status, stdout + stderr]).toEqual([2, expect.stringContaining('is also an input')]);
      expect([own.read('a.h'), own.read('work.zip')]).toEqual([header, 'a workspace']);
    },
  );

  it('writes through a link, and keeps it', async () => {
    const own = workbench({ 'a.h': header, 'shared/a.h.meta': 'old' });
    symlinkSync('shared/a.h.meta', join(own.directory, 'a.h.meta'));
    await own.ok('scl compile a.h');
    expect(own.json('shared/a.h.meta').functions).toMatchObject([{ name: 'f' }]);
    expect(lstatSync(join(own.directory, 'a.h.meta')).isSymbolicLink()).toBe(true);
  });
});

it('expands wildcards that no shell has, in order', async () => {
  const header = (name: string) => `#pragma once\nint ${name}(void);\n#pragma scl_function(${name})\n`;
  const own = workbench({ 'y/b.h': header('b'), 'x/a.h': header('a'), 'x/.hidden.h': 'junk', 'x/c.hpp': 'junk' });
  await own.ok('s2scompile --output=obj ?/*.h');
  await own.ok('s2sbind -oall.sidb obj/*.meta');
  expect(own.json('all.sidb').functions.map(({ name }) => name)).toEqual(['a', 'b']);
  expect((await own.attempt('s2sbind -oall.sidb none/*.meta')).stdout).toContain("Cannot read 'none/*.meta'");
});

describe('scl inspect', () => {
  it('prints functions and layouts', async () => {
    const { functions, types } = JSON.parse(await bench.ok(`scl inspect ${UART} --json`));
    expect(functions).toMatchObject([
      { name: 'uart_read', line: 5, captured: true },
      { name: 'uart_name', captured: false },
    ]);
    expect(types).toContainEqual(expect.objectContaining({ name: 'uart_cfg_t', size: 8, align: 4 }));
    expect(await bench.ok(`scl inspect ${UART}`)).toMatch(
      /uart_read\(buf: void \*, room: size_type\) -> int {2}\[captured\].*4\.0 {2}parity \(2 bits\)/s,
    );
  });

  it('prints what parsed, also when there are errors', async () => {
    const { status, stdout } = await bench.attempt('scl inspect broken.h --json');
    expect([status, JSON.parse(stdout)]).toMatchObject([
      1,
      { functions: [{ name: 'good' }], diagnostics: [{ severity: 'error', line: 3 }] },
    ]);
  });
});

describe('usage', () => {
  it.each([...Object.keys(COMMANDS).map((name) => `scl ${name}`), 'scl', 's2scompile', 's2sbind', 's2sinstrument'])(
    '%s has --help with an example, and --version',
    async (command) => {
      expect(await bench.ok(`${command} --help`)).toMatch(new RegExp(`Example:\\n  ${command} `));
      expect(await bench.ok(`${command} --version`)).toBe(`${version}\n`);
    },
  );

  it.each([
    ['scl biuld', "'biuld' is not a command. The nearest is 'build'."],
    ['scl build a.h', '--output is required.'],
    ['scl build --output=x', 'Missing required argument'],
    ['scl build a.h --targ_big_endain --output=x', "The nearest is '--targ_big_endian'."],
    ['scl inspect --target=z80 a.h', '--target takes one of default,'],
  ])('refuses %s with status 2', async (line, message) => {
    expect(await bench.attempt(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
  });
});

it('scl studio serves its folder on loopback, nothing beside it, and refuses a port in use', async () => {
  const site = join(scratch({ 'site/index.html': 'the page', 'secret.txt': 'private' }), 'site');
  const studio = start(process.execPath, [program(), 'studio', '--port=0', `--site=${site}`]);
  const [, port] = await studio.printed(/http:\/\/127\.0\.0\.1:(\d+)\//);
  const status = async (path: string, headers = {}) =>
    (await once(get({ host: '127.0.0.1', port, path, headers }), 'response'))[0].resume().statusCode;
  expect(await (await fetch(`http://127.0.0.1:${port}/?a=b`)).text()).toBe('the page');
  expect([await status('/../secret.txt'), await status('/%2e%2e/secret.txt'), await status('/%')]).toEqual([
    404, 404, 404,
  ]);
  expect(await status('/', { host: 'example.test' })).toBe(403);
  expect(await bench.attempt(`scl studio --port ${port} --site=${site}`)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Port ${port} is in use`),
  });
});
