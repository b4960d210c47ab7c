/** What the reference service costs on a Cortex-M4. docs/benchmarks.md has the method. */

import { BOARD, buildFirmware, imSources, sizeOf, startFirmware } from '../support/firmware';
import { fixture } from '../support/fixtures';
import { linkFolder } from '../support/folder';
import { generate } from '../support/im';
import { runHost } from '../support/make';
import { frame, HELLO, rawPeer } from '../support/raw';
import { runOk, scl, scratch, writeFiles } from '../support/run';
import type { Figure } from './figure';
import { eventCosts } from './footprint-events';

const NAMES = ['add', 'checksum', 'read_block', 'set_name', 'configure'];
const STACK = { top: 0x20010000, words: 1024 };

/** The service, `copies` times over under other names, and a program that uses it all and the port with no RPC. */
function service(copies: number) {
  const files = fixture('reference');
  const suffixes = Array.from({ length: copies }, (_, copy) => (copy ? `${copy}` : ''));
  const multiplied = (text: string) =>
    suffixes.map((suffix) => text.replace(new RegExp(`\\b(${NAMES.join('|')})\\b`, 'g'), `$1${suffix}`)).join('');
  const functions = suffixes.flatMap((suffix) => NAMES.map((name) => `used = (void (*)(void))${name}${suffix};`));
  return {
    'service.h': files['service.h'].replace(/int32_t add.*(?=#endif\s*$)/s, multiplied),
    'service.c': files['service.c'].replace(/int32_t add.*/s, multiplied),
    'driver.c': files['driver.c'],
    'used.c': `#include "pal.h"\n#include "service.h"\nvoid (*volatile used)(void);\nvoid board_tick(void) { ${functions.join(' ')} used = (void (*)(void))palRead; used = (void (*)(void))palWrite; used = (void (*)(void))palMillis; }`,
  };
}

async function measure(copies: number) {
  const im = generate({ files: service(copies), options: { target: 'cortex-m-gcc' } });
  writeFiles(im.directory, { 'idle.c': 'int main(void) { for (;;) continue; }' });
  const common = ['sources/service.c', 'sources/used.c'];
  const firmware = await buildFirmware(im.directory, [...common, ...imSources(im.directory), `${BOARD}/main.c`]);
  const [full, bare] = [
    await sizeOf(firmware),
    await sizeOf(await buildFirmware(im.directory, [...common, 'idle.c'], 'bare.elf')),
  ];
  return { im, firmware, flash: full.flash - bare.flash, ram: full.ram - bare.ram };
}

/** `firmware/` with RTT, for a header that has only what `scl suggest` proposes. */
async function wholeDriver(): Promise<Figure[]> {
  const files = fixture('whole-driver');
  const suggested = await scl(['suggest', '--target=cortex-m-gcc', 'serial.h'], { cwd: scratch(files) });
  const { directory } = generate({
    files: { ...files, 'serial_scl.h': suggested.stdout },
    headers: ['serial_scl.h'],
    options: { target: 'cortex-m-gcc' },
    im: { link: 'rtt' },
  });
  const { path, ram } = await linkFolder(directory);
  const symbols = await runOk('arm-none-eabi-nm', ['-S', '-td', path]);
  const port = [...symbols.matchAll(/(\d+) [tT] (?:pal|sr_rtt_)/g)].reduce((sum, [, bytes]) => sum + Number(bytes), 0);
  return [
    { name: 'Static RAM, a whole driver header over RTT', value: ram, unit: 'B', target: { atMost: 4096 } },
    { name: "The RTT port's flash", value: port, unit: 'B', target: { atMost: 500 } },
  ];
}

export default async function footprint(): Promise<Figure[]> {
  const [five, fifty] = [await measure(1), await measure(10)];
  const heap = (await runOk('arm-none-eabi-nm', [five.firmware])).match(/malloc|sbrk/g) ?? [];

  const board = await startFirmware(five.firmware);
  const called = await runHost(await five.im.make('host', ['driver.c'], { CFLAGS: '-O2' }), board.device);
  if (called.status !== 0) throw new Error(called.stderr);
  const peer = await rawPeer(board.port);
  await peer.exchange(HELLO);
  const request = [1, 1, 4, 6];
  const reply = await peer.exchange(request);
  peer.socket.destroy();

  // The emulator's memory starts as zeros, so the lowest word that is not shows how far the stack has reached.
  board.monitor(`xp /${STACK.words}wx ${STACK.top - 4 * STACK.words}`);
  await board.printed(new RegExp(`${(STACK.top - 16).toString(16)}:( 0x\\w+){4}`));
  const words = [...board.output.stdout.matchAll(/^\w+:((?: 0x\w+){4})/gm)].flatMap(([, row]) =>
    row.trim().split(' ').map(Number),
  );
  await board.stop();

  return [
    { name: 'Flash, five functions', value: five.flash, unit: 'B', target: { atMost: 2400 } },
    { name: 'Flash per added function', value: (fifty.flash - five.flash) / 45, unit: 'B', target: { atMost: 56 } },
    { name: 'Static RAM', value: five.ram, unit: 'B', target: { atMost: 1250 } },
    { name: 'Heap functions linked', value: heap.length, unit: '', target: { atMost: 0 } },
    {
      name: 'add(2, 3) on the wire',
      value: frame(request).length + frame(reply).length,
      unit: 'B',
      target: { atMost: 18 },
    },
    {
      name: 'Peak stack, with the service and an interrupt',
      value: 4 * (words.length - words.findIndex(Boolean)),
      unit: 'B',
      target: { atMost: 2047 },
    },
    ...(await wholeDriver()),
    ...(await eventCosts()),
  ];
}
