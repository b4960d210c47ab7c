import { describe, expect, it } from 'vitest';
import { CC } from '../../support/compiler';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, runPair } from '../../support/make';

describe('what is declared weak and defined nowhere', () => {
  const files = fixture('weak');
  const im = { modes: { referenced: 'SI', defined: 'SIT', defined_by_pragma: 'SI' } } as const;
  const failing = 'attributed later by_pragma hidden referenced defined defined_by_pragma apply apply via'.split(' ');
  const expected = [...failing.map((name) => `${name}: undefined`), '1 failed', '2 2 5'];

  it(`fails its call, and a target built with ${CC} goes on`, async () => {
    const { make } = generate({ files, im });
    const printed = await runPair(await make('target', ['weak.c'], { CC }), await make('host', ['driver.c'], { CC }));
    expect(lines(printed)).toEqual(expected);
  });

  it('does so in firmware, whose linker drops a call of nothing', async () => {
    const { make, directory } = generate({ files, im, options: { target: 'cortex-m-gcc' } });
    const board = await startFirmware(
      await buildServingFirmware(directory, ['-Wno-unknown-pragmas', 'sources/weak.c']),
    );
    expect(lines((await runHost(await make('host', ['driver.c']), board.device)).stdout)).toEqual(expected);
    await board.stop();
  });
});

it(`C99 inline functions link at both ends when ${CC} does not inline them`, async () => {
  const { make } = generate({ files: fixture('inline') });
  expect(await runPair(await make('target', ['inline.c'], { CC }), await make('host', ['driver.c'], { CC }))).toBe(
    '42 -3',
  );
});
