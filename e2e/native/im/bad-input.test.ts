import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { beforeAll, describe, expect, it } from 'vitest';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, runPair, startTarget } from '../../support/make';
import { frame, HELLO, rawPeer, varint } from '../../support/raw';

const STATUS = {
  NO_SESSION: 2,
  UNKNOWN: 3,
  MALFORMED: 4,
  TOO_WIDE: 5,
  COUNT: 6,
  STRING: 7,
  DEPTH: 8,
  CALLBACK: 9,
  SLOTS: 10,
  TOO_LARGE: 11,
};
const project = { files: fixture('hostile'), im: { maxPayload: 3000 } };
let targetPath: string;

beforeAll(async () => {
  targetPath = await generate(project).make('target', ['hostile.c']);
});

describe('a target', () => {
  let peer: Awaited<ReturnType<typeof rawPeer>>;
  const runs = async () => (await peer.exchange([0, 1]))[1] / 2;

  beforeAll(async () => {
    peer = await rawPeer((await startTarget(targetPath)).port);
  });

  it('runs nothing until it is greeted', async () => {
    expect(await peer.exchange([5, 2, 2])).toEqual([0x85, STATUS.NO_SESSION]);
    expect((await peer.exchange(HELLO)).slice(0, 4)).toEqual([0xc2, 1, 99, 8]);
    expect(await runs()).toBe(0);
  });

  it.each([
    ['an unknown function', [99], 'UNKNOWN'],
    ['an unknown operation', varint((77 << 24) | 1), 'UNKNOWN'],
    ['a payload that ends early', [2], 'MALFORMED'],
    ['a byte left over', [2, 2, 0], 'MALFORMED'],
    ['a value too wide', [2, ...varint(65536)], 'TOO_WIDE'],
    ['an endless varint', [2, ...Array(12).fill(0x80), 0], 'TOO_WIDE'],
    ['a value too wide for a bit-field', [8, 8, 0], 'TOO_WIDE'],
    ['a bool that is 2', [8, 7, 2], 'MALFORMED'],
    ['a count past its maximum (SIZED-7)', [3, 18, 1, ...Array(9).fill(1)], 'COUNT'],
    ['a negative count', [3, 1, 1], 'COUNT'],
    ['fewer bytes than the count', [3, 8, 1, 1], 'MALFORMED'],
    ['a room past its maximum', [13, ...varint(2n ** 32n + 1n), 1], 'COUNT'],
    ['a string with no end (STR-4)', [4, 1, 65, 65], 'STRING'],
    ['a string that ends too late', [4, 1, 65, 65, 65, 65, 0], 'STRING'],
    ['a list 65 long (TYPE-4)', [5, ...Array(65).fill(1), 0], 'DEPTH'],
    ['a conformant array past its maximum (CONF-11)', [6, 1, 5, 10, 0, 0, 0, 0, 0, 0], 'COUNT'],
    ['a conformant count that disagrees with the elements', [6, 1, 1, 8, 0, 0], 'MALFORMED'],
    ['a sized struct past its maximum (SSIZE-9)', [7, 1, 13, 0, 17, ...Array(13).fill(0), 0], 'COUNT'],
    ['a function that is no candidate (FLIST-5)', [9, 2], 'CALLBACK'],
    ['a callback of its own that it never gave', [10, 2], 'CALLBACK'],
    ['a callback slot past the last', [10, ...varint(65)], 'SLOTS'],
    ['a payload past the maximum', [14, ...varint(7000), 1, ...Array(3500).fill(1)], 'TOO_LARGE'],
    ['a frame larger than its buffer', [14, ...Array(200_000).fill(1)], 'TOO_LARGE'],
  ] as const)('refuses %s without running the function', async (_, body, status) => {
    const before = await runs();
    expect(await peer.exchange([7, ...body])).toEqual([0x87, STATUS[status]]);
    expect(await runs()).toBe(before);
  });

  it('takes each limit itself', async () => {
    const before = await runs();
    for (const body of [
      [2, ...varint(65535)],
      [3, 16, 1, ...Array(8).fill(1)],
      [4, 1, 65, 65, 65, 0],
      [5, ...Array(64).fill(1), 0],
      [6, 1, 4, 8, 0, 0, 0, 0, 0],
      [7, 1, 12, 0, 16, ...Array(12).fill(0), 0],
      [9, 1],
    ]) {
      expect((await peer.exchange([7, ...body]))[0]).toBe(0x47);
    }
    expect(await runs()).toBe(before + 7);
  });

  it('drops noise and damaged frames, and serves the next', async () => {
    const before = await runs();
    const good = frame([9, 2, 2]);
    for (let at = 1; at < good.length - 1; at++)
      peer.socket.write(good.map((byte, index) => (index === at ? byte ^ 0x10 : byte)));
    peer.socket.write(
      Buffer.concat([good.subarray(0, -3), Buffer.from([0xdb]), frame([0xff, 1]), Buffer.alloc(100_000, 0x55)]),
    );
    expect(await peer.exchange([9, 2, 2])).toEqual([0x49, 2]);
    expect(await runs()).toBe(before + 1);
  });

  it('outlives a host that vanishes inside a callback', async () => {
    const target = await startTarget(targetPath);
    const vanishing = await rawPeer(target.port);
    await vanishing.exchange(HELLO);
    expect((await vanishing.exchange([1, 10, 1])).slice(1)).toEqual([11, 0, 2]);
    vanishing.socket.destroy();
    const next = await rawPeer(target.port);
    await next.exchange(HELLO);
    expect(await next.exchange([0, 1])).toEqual([0x40, 2]);
    expect((await target.stop()).stderr).toContain('on_anonymous: the connection was lost');
  });
});

describe('a host', () => {
  it('fails a bad call with its cause, and makes the next', async () => {
    const im = generate({
      ...project,
      files: { ...project.files, ...fixture('bad-calls', 'reporting') },
    });
    const count = 'a count or size is past its maximum, or below its minimum';
    const unended = 'a string has no terminator within its maximum size';
    expect(lines(await runPair(targetPath, await im.make('host', ['main.c', 'reporting.c'])))).toEqual([
      `bytes: ${count} ('data' has a count of 9, and the limit is 8)`,
      `text: ${unended} ('string' starts "unen", and has no terminator within 4)`,
      "list: the data is linked more than 64 deep, or has a cycle ('next' in 'head' is link 65, and the limit is 64)",
      "listed: a function pointer is not a known callback ('function' is none of runs)",
      "big: the payload is larger than the maximum ('data' brings the payload to 3503 bytes or more, and the limit is 3000)",
      `frame: ${count} ('frame' has a size of 7, and the least is 8)`,
      'runs 0',
      `route: ${count} ('route' has a count of 3, and the limit is 2)`,
      `frame: ${count} ('frame' has a size of 13, and the limit is 12)`,
      `fill: ${unended} ('buffer' starts "xxxxxxxx", and has no terminator within 8)`,
      "menu: the function switched a union between members that hold pointers (at 'as' in 'menu')",
      'runs 4, unended',
    ]);
  });

  describe('with the default error handler', () => {
    let host: string;

    beforeAll(async () => {
      const header = project.files['hostile.h'].replace('text.string, 4', 'text.string, 5');
      const files = { 'hostile.h': header, 'main.c': '#include "hostile.h"\nint main(void) { return runs(); }' };
      host = await generate({ files }).make('host', ['main.c']);
    });

    it('names the interfaces in which a target differs', async () => {
      const { status, stderr } = await runHost(host, (await startTarget(targetPath)).device);
      expect([status, stderr]).toEqual([
        1,
        'runs: the target was built from other headers (these interfaces differ: text)\n',
      ]);
    });

    it('says that a target is gone', async () => {
      const target = await startTarget(targetPath);
      await target.stop();
      const { status, stderr } = await runHost(host, target.device);
      expect([status, stderr]).toEqual([
        1,
        `runs: cannot connect to the other end (${target.device}: Connection refused)\n`,
      ]);
    });

    it('gives up on a target that is silent', async () => {
      const server = createServer((socket) => socket.resume().on('error', () => {}));
      await once(server.listen(0, '127.0.0.1'), 'listening');
      const device = `TCP:127.0.0.1:${(server.address() as AddressInfo).port}`;
      const { status, stderr } = await runHost(host, device, [], { STRIDE_TIMEOUT_MS: '200' });
      server.close();
      expect([status, stderr]).toEqual([1, 'runs: timed out: the other end did not answer\n']);
    });

    it('explains a device that is misspelled', async () => {
      expect((await runHost(host, 'COM3')).stderr).toContain('COM3: write TCP:host:port or SERIAL:path:baud');
    });
  });
});
