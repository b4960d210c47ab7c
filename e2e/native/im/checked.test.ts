import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { Input } from '../../../src/host';
import { connected } from '../../support/connected';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, startTarget, WARNINGS } from '../../support/make';

const files = fixture('careless', 'reporting');
const PLAIN = { CFLAGS: `-O2 ${WARNINGS}`, BUILD: 'plain' };
const OVERRUN = 'the function wrote outside the memory that it was given';
const pc = generate({ files });
const plainTarget = pc.make('target', ['careless.c'], PLAIN);

async function startBoard() {
  const { directory, database } = generate({ files, options: { target: 'cortex-m-gcc' } });
  const firmware = await buildServingFirmware(directory, [
    '-DSR_CHECKED=1',
    '-Wno-unknown-pragmas',
    'sources/careless.c',
  ]);
  return connected(database, (await startFirmware(firmware)).device);
}

const startPc = async () => connected(pc.database, (await startTarget(await plainTarget)).device);

it.each([
  ['a PC', startPc, 1_000_000, 60_000],
  ['checked firmware', startBoard, 1000, 1000],
])('%s names the copy that a function misuses, and goes on', async (_, start, far, farKept) => {
  const { value, failure, warnings } = await start();
  const buffers = { first: [1, 2, 3, 4, 5], third: [1, 2, 3, 4, 5] };
  const packet = { id: 1, bytes: [1, 2, 3] };
  expect(await failure('scribble', { ...buffers, which: 2, reach: 6 })).toBe(
    `${OVERRUN} ('second' has 5 bytes, and at least 1 more were written after them)`,
  );
  for (const [index, name] of ['first', 'second', 'third'].entries()) {
    for (const reach of [6, far, -1, -far]) {
      const side = reach > 0 ? 'after them' : 'before them';
      expect(await failure('scribble', { ...buffers, which: index + 1, reach })).toMatch(
        new RegExp(`'${name}'.*${side}`),
      );
      expect(await value('scribble', { ...buffers, which: index + 1, reach: 5 })).toBe(1);
    }
  }
  expect(await failure('scribble_member', { packet, reach: 4 })).toContain("'bytes' in 'packet' has 3 bytes");
  expect(await failure('scribble_text', { text: 'abc', reach: 5 })).toContain("'text' has 4 bytes");
  for (const reach of [3, farKept, -farKept])
    expect(await failure('scribble_kept', { buffer: [1, 2], reach })).toContain("'buffer' has 2 bytes");
  expect(await value('scribble_kept', { buffer: [1, 2, 3], reach: 3 })).toBe(1);
  expect(await value('tally', { total: 1, step: 0, packet: null })).toBe(1);
  expect(warnings).toEqual([]);

  for (let round = 0; round < 2; round++) expect(await value('tally', { total: 1, step: 2, packet })).toBe(3);
  expect(warnings.map(({ kind, name, parameter }) => `${kind} ${name}.${parameter}`)).toEqual([
    'changed tally.total',
    'changed tally.packet',
  ]);
  expect(warnings[1].message).toContain("changed 'bytes' in 'packet', which is IN");
});

it('warns once of data that is given for an OUT argument', async () => {
  const { value, warnings } = await startPc();
  const call = (second: Input) => value('scribble', { first: [1], second, third: [1], which: 1, reach: 0 });
  for (const second of [undefined, 'OUT', null, []]) await call(second);
  expect(warnings).toEqual([]);
  expect([await call([7]), await call([7])]).toEqual([1, 1]);
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/^'second' is OUT, so the data/)]);
});

it("tells a C host, and checks its callbacks' copies too", async () => {
  const target = await startTarget(await plainTarget);
  const { status, stdout, stderr } = await runHost(
    await pc.make('host', ['main.c', 'reporting.c'], PLAIN),
    target.device,
  );
  expect([status, ...lines(stdout)]).toEqual([
    0,
    `scribble: ${OVERRUN} ('second' has 5 bytes, and at least 2 more were written after them)`,
    '3 1',
    '3 1',
    expect.stringMatching(/^visit: a call that it made .* \(on_chunk: 'chunk' has 4 bytes, and at least 1024 more/),
    '1',
  ]);
  expect(lines(stderr).sort()).toEqual([
    expect.stringMatching(/^on_chunk: warning: the function changed 'seen', which is IN/),
    expect.stringMatching(/^tally: warning: the function changed 'total', which is IN/),
  ]);
});

describe('under AddressSanitizer', () => {
  it.each([5, -1])('byte %i of a copy of 5 is poisoned', async (index) => {
    const target = await startTarget(await pc.make('target', ['careless.c']));
    const { value, failure } = await connected(pc.database, target.device);
    const data = [1, 2, 3, 4, 5];
    expect([await value('peek', { data, index: 0 }), await value('peek', { data, index: 4 })]).toEqual([1, 5]);
    expect(await failure('peek', { data, index })).toContain('was lost');
    expect((await target.stop()).stderr).toMatch(/use-after-poison.* in peek /s);
  });
});

it('does not link a checked IM with a runtime that is not', async () => {
  const { directory } = generate({ files, options: { target: 'cortex-m-gcc' } });
  const path = join(directory, 'strideIM.c');
  writeFileSync(path, `#define SR_CHECKED 1\n${readFileSync(path, 'utf8')}`);
  await expect(buildServingFirmware(directory, ['-Wno-unknown-pragmas', 'sources/careless.c'])).rejects.toThrow(
    /undefined reference to .srRunChecked/,
  );
});
