import { expect, it } from 'vitest';
import { buildAvrTarget } from '../../support/avr';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runPair, SANITIZED } from '../../support/make';
import { randomProgram } from '../../support/random/program';
import { CALLS, compilerFor, LENIENT, SEEDS } from '../../support/random/trials';
import { expectNoWarning, RTOS } from '../../support/warnings';

const captured = (declarations: string, ...pragmas: string[]) =>
  [declarations, ...pragmas.map((pragma) => `#pragma ${pragma}`), ''].join('\n');

it("rounds a double to AVR's 32 bits as a cast does, and refuses what does not fit", async () => {
  const im = generate({
    options: { target: 'avr' },
    files: fixture('avr-floats', 'reporting'),
  });
  const target = await buildAvrTarget(im.directory, ['sources/echo.c']);
  expect(lines(await runPair(target, await im.make('host', ['driver.c', 'reporting.c'], { LDLIBS: '-lm' })))).toEqual([
    '0 wrong',
    '-0 -inf nan 3.40282e+38 0',
    '-32768 32767',
    "real: a value is too wide for the receiver's type ('x' is 1e+39, and on the target it has 32 bits)",
    "whole: a value is too wide for the receiver's type ('n' is 32768, and on the target it has 16 bits)",
  ]);
});

it('does not compile when its slots together pass a 16-bit size_t', async () => {
  const im = generate({
    options: { target: 'avr' },
    files: {
      'big.h': captured(
        'void put(char *bytes);',
        'scl_function(put)',
        'scl_ptr_sized(put.bytes, "IN", "PRIVATE", 23000)',
      ),
      'big.c': 'void put(char *bytes) { (void)bytes; }\n',
    },
  });
  await expect(buildAvrTarget(im.directory, ['sources/big.c', '-DSR_CALL_DEPTH=3'])).rejects.toThrow(/too large/);
});

const FUNCTIONS_IN_FLASH = 8;

it.each(SEEDS)('random interfaces, seed %i, cross from x86-64 to 8-bit AVR intact', async (seed) => {
  const im = generate({
    files: randomProgram(seed, FUNCTIONS_IN_FLASH, CALLS, 16),
    options: { target: 'avr' },
    im: { maxPayload: 4096 },
  });
  const variables = { CC: compilerFor(seed), CFLAGS: SANITIZED, CPPFLAGS: LENIENT };
  const target = await buildAvrTarget(im.directory, ['sources/implementation.c', ...LENIENT.split(' ')]);
  expect(await runPair(target, await im.make('host', ['driver.c'], variables))).toBe(
    await im.direct(['implementation.c', 'driver.c'], { CFLAGS: '-w' }),
  );
});

it('the runtime, the IM and their macros draw no strict warning from avr-gcc', () =>
  expectNoWarning(`avr-gcc -mmcu=atmega2560 ${RTOS}`, 'avr'));
