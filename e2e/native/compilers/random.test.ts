import { expect, it } from 'vitest';
import { CC } from '../../support/compiler';
import { generate } from '../../support/im';
import { runPair, SANITIZED } from '../../support/make';
import { randomProgram } from '../../support/random/program';
import { CALLS, compilerFor, FUNCTIONS, LENIENT, SEEDS } from '../../support/random/trials';

const seeds = SEEDS.filter((seed) => compilerFor(seed) === CC);

it.each(seeds)('random interfaces, seed %i, cross from x86-64 to x86-64 intact', async (seed) => {
  const im = generate({ files: randomProgram(seed, FUNCTIONS, CALLS) });
  const variables = { CC, CFLAGS: SANITIZED, CPPFLAGS: LENIENT };
  const printed = await runPair(
    await im.make('target', ['implementation.c'], variables),
    await im.make('host', ['driver.c'], variables),
  );
  expect(printed.split('\n')).toHaveLength(FUNCTIONS * CALLS + 1);
  expect(printed).toBe(await im.direct(['implementation.c', 'driver.c'], { CFLAGS: '-w' }));
});
