import { expect, it } from 'vitest';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, runPair } from '../../support/make';

const files = fixture('shared');
const im = generate({ files });
const direct = im.direct(['impl.c', 'user.c']);

it('a program that shares memory with its library prints what it prints when linked to it', async () => {
  const [target, host] = [await im.make('target', ['impl.c']), await im.make('host', ['user.c'])];
  expect(await runPair(target, host)).toBe(await direct);
});

it('it does so with a Cortex-M4, twice over', async () => {
  const board = generate({ files, options: { target: 'cortex-m-gcc' } });
  const { device } = await startFirmware(
    await buildServingFirmware(board.directory, ['-Wno-unknown-pragmas', '-DSR_ARENA_SIZE=4096', 'sources/impl.c']),
  );
  const host = await board.make('host', ['user.c']);
  const { stdout, stderr } = await runHost(host, device);
  expect(stdout, stderr).toBe(await direct);
});
