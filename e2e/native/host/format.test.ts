import { join } from 'node:path';
import { expect, it } from 'vitest';
import { printf } from '../../../src/host/codec/printf';
import { runOk, scratch } from '../../support/run';

const FLAGS = ['', '-8', '+', ' ', '#', '08', '.0', '.3', '#.0', '+012.4', '#10.2'];
const REALS = [0, -0.5, 2.5, 0.125, 100, 1234.5678, 999999.5e-10, 1e21, 1e-5, 2.675, -Infinity];
const INTEGERS = [0, 65, -1, 70000];

it("prints trace points as the C library's printf does", async () => {
  const cases = FLAGS.flatMap((flags) => [
    ...[...'feEgG'].flatMap((letter) =>
      REALS.map((real) => [`%${flags}${letter}`, `(double)${`${real}`.replace('Infinity', '1/0.0')}`, { real }]),
    ),
    ...['d', 'u', 'o', 'x', 'X', 'hhx'].flatMap((letter) =>
      INTEGERS.map((integer) => [`%${flags}${letter}`, integer, { integer: BigInt(integer), bits: 32 }]),
    ),
    [`%${flags}s%%`, '"hello"', { text: 'hello' }],
  ]);
  const statements = cases.map(
    ([format, argument]) =>
      `printf("%s <${format}>\\n", "${format} ${`${argument}`.replaceAll('"', '')}", ${argument});`,
  );
  const directory = scratch({ 'main.c': `#include <stdio.h>\nint main(void) { ${statements.join('\n')} }` });
  await runOk('gcc', ['-w', 'main.c'], { cwd: directory });
  const ours = cases.map(
    ([format, argument, value]) => `${format} ${`${argument}`.replaceAll('"', '')} <${printf(format, [value])}>`,
  );
  expect(ours).toEqual((await runOk(join(directory, 'a.out'))).trimEnd().split('\n'));
});
