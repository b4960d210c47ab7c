import { describe, expect, it } from 'vitest';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runPair, startTarget } from '../../support/make';
import { HELLO, rawPeer, varint } from '../../support/raw';

it('messages of each kind reach their owner, override or subscribers, at either end', async () => {
  const im = generate({ files: fixture('messages') });
  const pool = { CPPFLAGS: '-DSR_POOL_SIZE=480' };
  expect(
    lines(await runPair(await im.make('target', ['target.c'], pool), await im.make('host', ['host.c'], pool))),
  ).toEqual([
    'local 1407',
    'moved 1 opened',
    'second owner: the message already has an owner in that role',
    'override 7',
    'moved 7 opened',
    'override 1',
    'moved 1 opened',
    'unowned: the message has no owner',
    'twice: 1',
    'reset',
    'locked 77',
    `sum ${50 * 63} alarms ${50 * 49} heard ${1407 + 16 + 50 * 49 * 200}`,
  ]);
});

describe('test units', () => {
  const STATUSES = ['passed', 'failed', 'in progress', 'not in use'];
  const bytesOf = (text: string) => [...Buffer.from(text)];

  /** Runs a unit, and gives its reports in short and then its totals. */
  async function runUnit(port: number, command: number[]) {
    const peer = await rawPeer(port);
    await peer.exchange(HELLO);
    await peer.exchange([0, ...varint(8 << 24), ...bytesOf('colour\0green\0')]);
    const reports = [];
    let next = await peer.exchange([0, ...command]);
    for (; next[0] === 0xc5; next = await peer.next()) {
      const [file, text] = Buffer.from(next.slice(4)).toString().split('\0');
      if (next[1] === 1) reports.push(`${next[2]} ${STATUSES[next[3]]}`);
      if (next[1] >= 2) reports.push(`${file.replace('sources/', '')}:${next[3]}: ${text}`);
    }
    peer.socket.destroy();
    return [...reports, next.slice(1).join(' ')];
  }

  const checks = (real: string) => [
    '0 passed',
    '1 failed',
    'units.c:15: count++ == 4 (3 vs 4)',
    `units.c:18: 2.5 < -1 (${real})`,
    'units.c:19: "a" equals none',
    'units.c:21:    -3|a  |00ff|2.38|18446744073709551615|z%',
    '2 failed',
    'units.c:26: -5 > set_ups (-5 vs 4)',
    '3 failed',
    ':0: gre = small',
    '4 passed',
    'units.c:42: !(set_ups)',
    '5 failed',
    '6 not in use',
    '2 4 0 1',
  ];

  it('give their verdicts as a list, a C class and a C++ class', async () => {
    const im = generate({ files: fixture('units'), options: { language: 'c++' } });
    const { port } = await startTarget(await im.make('target', ['units.c', 'queue.cpp']));
    expect(await runUnit(port, [1])).toEqual(checks('2.5 vs -1'));
    expect(await runUnit(port, [2, 8, 1, ...bytesOf('x\0')])).toEqual(['0 passed', '1 not in use', '1 0 0 1']);
    expect(await runUnit(port, [3, 6])).toEqual([
      '0 passed',
      'queue.cpp:9: std::string("a") == "b" (a vs b): size 3',
      'queue.cpp:10: std::vector<int>(1) != std::vector<int>(1) ((an object) vs (an object))',
      'queue.cpp:13: size <= 2u (3 vs 2): 1.5',
      '1 failed',
      'queue.cpp:19: size == 0',
      '2 failed',
      ':0: threw an exception: full',
      '3 failed',
      '4 not in use',
      '1 3 0 1',
    ]);
  });

  it('run as firmware with no heap', async () => {
    const im = generate({ files: fixture('units'), options: { target: 'cortex-m-gcc' } });
    const board = await startFirmware(await buildServingFirmware(im.directory, ['sources/units.c']));
    expect(await runUnit(board.port, [1])).toEqual(checks('2.500000 vs -1.000000'));
    await board.stop();
  });
});
