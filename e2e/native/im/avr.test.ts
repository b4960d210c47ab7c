import { expect, it } from 'vitest';
import { buildAvrTarget } from '../../support/avr';
import { hostProgram, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runPair } from '../../support/make';

const captured = (declarations: string, ...pragmas: string[]) =>
  [declarations, ...pragmas.map((pragma) => `#pragma ${pragma}`), ''].join('\n');

it("rounds a double to AVR's 32 bits as a cast does, and refuses what does not fit", async () => {
  const im = generate({
    options: { target: 'avr' },
    files: {
      'echo.h': captured('double real(double x);\nint whole(int n);', 'scl_function(real)', 'scl_function(whole)'),
      'echo.c': 'double real(double x) { return x; }\nint whole(int n) { return n; }\n',
      'driver.c': hostProgram(
        'echo.h',
        `int wrong = 0;
        for (int i = 0; i < 506; i++) {
          /* One bit more than a float has makes half of them ties. */
          double x = ldexp(i % 2 ? 1 + drand48() : 1 + ldexp(lrand48() % (1 << 24), -24), i % 253 - 126);
          wrong += real(x) != (float)x || real(-x) != (float)-x;
        }
        printf("%d wrong\\n", wrong);
        printf("%g %g %g %g %g\\n", real(-0.0), real(-INFINITY), real(NAN), real(FLT_MAX), real(1e-40));
        printf("%d %d\\n", whole(-32768), whole(32767));
        real(1e39);
        whole(32768);`,
        '#include <float.h>\n#include <math.h>',
      ),
    },
  });
  const target = await buildAvrTarget(im.directory, ['sources/echo.c']);
  expect(lines(await runPair(target, await im.make('host', ['driver.c'], { LDLIBS: '-lm' })))).toEqual([
    '0 wrong',
    '-0 -inf nan 3.40282e+38 0',
    '-32768 32767',
    "real: a value is too wide for the receiver's type",
    "whole: a value is too wide for the receiver's type",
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
