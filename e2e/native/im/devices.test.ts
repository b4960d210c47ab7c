import { expect, it } from 'vitest';
import { threeDevices } from '../../support/devices';
import { lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, startTarget } from '../../support/make';

const { im, start } = await threeDevices();

it('one thread goes back and forth between devices, and each keeps its own session', async () => {
  const other = generate({
    files: {
      'other.h': 'long get_id(long from);\n#ifdef _SCL\n#pragma scl_function(get_id)\n#endif\n',
      'other.c': 'long get_id(long from) { return from; }\n',
    },
  });
  const [[a, b, board], { device: stranger }] = await Promise.all([
    start(),
    other.make('target', ['other.c']).then(startTarget),
  ]);
  const absent = `SERIAL:${im.directory}/absent:9600`;
  const { stdout, stderr, status } = await runHost(await im.make('host', ['host.c', 'reporting.c']), b, [
    a,
    b,
    board,
    stranger,
    absent,
  ]);
  const foreign = `[${board}] a pointer belongs to another device`;
  expect(lines(stdout), stderr).toEqual([
    'ids: 1 2 3',
    'default: 2',
    'results: 1 2 3',
    'objects: 0 1 0',
    'tokens: 1 1 1',
    'retained: 11 22 33',
    'fetching the first: 0 26 26',
    'callbacks: 11 22 33',
    'across: 34 from 1',
    'overrides: -1 102 103',
    'one reset: -1 -1 103',
    'news: 1133',
    'their functions: 113 116 119',
    `step: ${foreign} (the function pointer came from that one)`,
    `apply: ${foreign} (the function pointer came from that one)`,
    'shared: 2 4 6',
    expect.stringContaining(`tally_add: ${foreign} (a shared object holds that one's state`),
    'handed over: 5',
    'watched: 0 1 2',
    expect.stringContaining(`get_id: [${stranger}] the target was built from other headers`),
    `get_id: cannot connect to the other end (${absent}: No such file or directory)`,
    'malformed: 1',
    'get_id: [COM3] that is not a device: write TCP:host:port or SERIAL:path:baud',
    'get_id: [SERIAL:unused32:9600] the program uses too many devices: raise SR_DEVICES',
    `hang: [${b}] timed out: the other end did not answer`,
    'the rest: 11 33',
  ]);
  expect(lines(stderr).sort()).toEqual([`[${a}] half`, `[${b}] up`, `[${board}] up`].sort());
  expect(status).toBe(0);
});

it('threads use their own devices, and the same one, at once', async () => {
  const devices = await start();
  const { stdout, stderr } = await runHost(await im.make('host', ['threads.c']), devices[0], devices);
  expect(stdout, stderr).toBe('0 wrong, 420 in all\n');
});
