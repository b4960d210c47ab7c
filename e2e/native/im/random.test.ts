import { describe, expect, it } from 'vitest';
import { buildAvrTarget } from '../../support/avr';
import { generate } from '../../support/im';
import { runPair, SANITIZED, WARNINGS } from '../../support/make';
import { randomProgram } from '../../support/random/program';
import { trials } from '../../support/trials';

const [FUNCTIONS, FUNCTIONS_IN_FLASH, CALLS] = [25, 8, 20];
/** About the test's own statements. */
const LENIENT = '-Wno-missing-braces -Wno-missing-field-initializers';
const seeds = Array.from({ length: trials(2, 40) }, (_, index) => index + 1);

describe.each(seeds)('random interfaces, seed %i', (seed) => {
  const files = randomProgram(seed, FUNCTIONS, CALLS);
  const variables = { CC: seed % 2 ? 'gcc' : 'clang', CFLAGS: SANITIZED, CPPFLAGS: LENIENT };
  let expected: Promise<string> | undefined;
  const direct = (im: ReturnType<typeof generate>) => {
    expected ??= im.direct(['implementation.c', 'driver.c'], { CFLAGS: '-w' });
    return expected;
  };

  it('cross from x86-64 to x86-64 intact', async () => {
    const im = generate({ files });
    const printed = await runPair(
      await im.make('target', ['implementation.c'], variables),
      await im.make('host', ['driver.c'], variables),
    );
    expect(printed.split('\n')).toHaveLength(FUNCTIONS * CALLS + 1);
    expect(printed).toBe(await direct(im));
  });

  it('cross from x86-64 to 32-bit big-endian PowerPC intact', async () => {
    const im = generate({ files, options: { target: 'ppc32' } });
    const cross = {
      CC: 'powerpc-linux-gnu-gcc',
      CFLAGS: WARNINGS,
      CPPFLAGS: LENIENT,
      LDFLAGS: '-static',
      BUILD: 'ppc',
    };
    const target = await im.make('target', ['implementation.c'], cross);
    expect(await runPair(['qemu-ppc', target], await im.make('host', ['driver.c'], variables))).toBe(await direct(im));
  });

  it('cross from x86-64 to 8-bit AVR intact', async () => {
    const im = generate({
      files: randomProgram(seed, FUNCTIONS_IN_FLASH, CALLS, 16),
      options: { target: 'avr' },
      im: { maxPayload: 4096 },
    });
    const target = await buildAvrTarget(im.directory, ['sources/implementation.c', ...LENIENT.split(' ')]);
    expect(await runPair(target, await im.make('host', ['driver.c'], variables))).toBe(
      await im.direct(['implementation.c', 'driver.c'], { CFLAGS: '-w' }),
    );
  });
});
