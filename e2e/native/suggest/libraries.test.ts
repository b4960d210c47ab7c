/** What `scl suggest` prints for real libraries is built and run, and must behave as the library does when linked. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { fixture } from '../../support/fixtures';
import { make, runPair, SANITIZED, startTarget } from '../../support/make';
import { runOk, scl, scratch, writeFiles } from '../../support/run';

const OPTIONS = ['--target=x86-64', '--sys_include=/usr/include', '--sys_include=/usr/include/x86_64-linux-gnu'];

interface Trial {
  /** Under /usr/include, each with the functions to take if not all. */
  headers: Record<string, string | undefined>;
  /** A suggested pragma, and the one to put in its place. */
  corrections: [RegExp, string][];
  libraries: string;
  /** In fixtures/libraries. */
  program: string;
}

async function bothWays({ headers, corrections, libraries, program }: Trial) {
  const directory = scratch({ 'program.c': fixture('libraries')[program] });
  const companions: Record<string, string> = {};
  for (const [header, only] of Object.entries(headers)) {
    const result = await scl(['suggest', ...OPTIONS, ...(only ? [`--only=${only}`] : []), `/usr/include/${header}`]);
    expect(result).toMatchObject({ status: 0, stderr: '' });
    companions[header.replace(/\W/g, '_').replace(/_h$/, '_scl.h')] = corrections.reduce((text, [wrong, right]) => {
      expect(text).toMatch(wrong);
      return text.replace(wrong, right);
    }, result.stdout);
  }
  writeFiles(directory, companions);
  const built = await scl(['build', ...OPTIONS, ...Object.keys(companions), '--output=im'], { cwd: directory });
  expect(built.status, built.stderr).toBe(0);

  const im = join(directory, 'im');
  const target = await make(im, 'target', { LDLIBS: libraries });
  const host = await make(im, 'host', { SOURCES: '../program.c' });
  await runOk('gcc', [...SANITIZED.split(' '), 'program.c', libraries, '-o', 'direct'], { cwd: directory });
  const direct = await runOk(join(directory, 'direct'));
  expect(await runPair(target, host)).toBe(direct);
  return direct;
}

it("zlib's one-shot functions need no correction", async () => {
  const printed = await bothWays({
    headers: { 'zlib.h': undefined },
    corrections: [],
    libraries: '-lz',
    program: 'zlib.c',
  });
  expect(printed).toContain('6000 same=1\nshort=-5');
});

it("mbed TLS's SHA-256 and base64 need no correction", async () => {
  const printed = await bothWays({
    headers: { 'mbedtls/sha256.h': undefined, 'mbedtls/base64.h': undefined },
    corrections: [],
    libraries: '-lmbedcrypto',
    program: 'mbedtls.c',
  });
  expect(printed.match(/ba7816bf8f01cfea414140de5dae2223/g)).toHaveLength(3);
});

it("SQLite's open, exec and close need no correction", async () => {
  const printed = await bothWays({
    headers: { 'sqlite3.h': 'sqlite3_open,sqlite3_exec,sqlite3_errmsg,sqlite3_free,sqlite3_close' },
    corrections: [],
    libraries: '-lsqlite3',
    program: 'sqlite.c',
  });
  expect(printed).toContain('a=1 b=one \na=2 b=NULL \n0 2 rows 1\n1 1 no such column: c\n');
});

it("zlib's zpipe.c runs unchanged, from zlib.h alone", async () => {
  const cwd = scratch();
  await scl(
    ['suggest', ...OPTIONS, '/usr/include/zlib.h', '--only=deflate*,inflate,inflateInit_,inflateEnd', '-o', 'z.h'],
    { cwd },
  );
  await scl(['build', ...OPTIONS, 'z.h', '--output=im'], { cwd });
  const im = join(cwd, 'im');
  const target = await startTarget(await make(im, 'target', { LDLIBS: '-lz' }));
  const SOURCES = '/usr/share/doc/zlib1g-dev/examples/zpipe.c';
  const host = await make(im, 'host', { SOURCES, CPPFLAGS: '-Wno-implicit-fallthrough' });
  const env = { STRIDE_DEVICE: target.device, STRIDE_TIMEOUT_MS: '60000' };
  await runOk('sh', ['-c', `${host} </usr/include/zlib.h >packed && ${host} -d <packed >unpacked`], { cwd, env });
  await target.stop();
  const original = readFileSync('/usr/include/zlib.h');
  expect(inflateSync(readFileSync(join(cwd, 'packed'))).equals(original)).toBe(true);
  expect(readFileSync(join(cwd, 'unpacked')).equals(original)).toBe(true);
});
