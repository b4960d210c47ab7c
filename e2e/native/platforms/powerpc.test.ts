import { describe, expect, it } from 'vitest';
import { checkAgreement } from '../../support/agreement';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runPair, SANITIZED, WARNINGS } from '../../support/make';
import { POWERPC } from '../../support/powerpc';
import { randomProgram } from '../../support/random/program';
import { CALLS, compilerFor, EVEN_SEEDS, FUNCTIONS, LENIENT, SEEDS } from '../../support/random/trials';
import { runOk } from '../../support/run';

describe('calls through the IM', () => {
  it("bring a 64-bit host's contexts back from a 32-bit target", async () => {
    const im = generate({ files: fixture('awkward'), options: { target: 'ppc32' } });
    const narrow = { CFLAGS: `${SANITIZED} -DNARROW_TARGET` };
    const printed = await runPair(
      ['qemu-ppc', await im.make('target', ['awkward.c'], POWERPC)],
      await im.make('host', ['driver.c'], narrow),
    );
    expect(printed).toBe(await im.direct(['awkward.c', 'driver.c'], narrow));
  });

  it.each([
    ['shared', []],
    ['aliasing', ['1', '10']],
  ])('share objects across byte orders: %s', async (name, args) => {
    const im = generate({ files: fixture(name), options: { target: 'ppc32' } });
    const target = ['qemu-ppc', await im.make('target', ['impl.c'], POWERPC)];
    expect(await runPair(target, await im.make('host', ['user.c']), args)).toBe(
      await im.direct(['impl.c', 'user.c'], {}, args),
    );
  });

  it('keep attributes, alignment and addresses right where the ends lay data out differently', async () => {
    const im = generate({ files: fixture('layouts'), options: { target: 'ppc32' } });
    const printed = await runPair(
      ['qemu-ppc', await im.make('target', ['layouts.c'], POWERPC)],
      await im.make('host', ['driver.c']),
    );
    expect(lines(printed)).toEqual([
      'shifted 654329',
      'line 3 3 0',
      'channels 10 12 1',
      'keyed 97 70000',
      'describe -1 kept',
      'describe 4 pump',
    ]);
    await runOk('clang++', `-x c++ ${WARNINGS} -fsyntax-only -DSR_STANDALONE -Iruntime host/strideIM.c`.split(' '), {
      cwd: im.directory,
    });
  });
});

it.each(SEEDS)('random interfaces, seed %i, cross from x86-64 to 32-bit big-endian PowerPC intact', async (seed) => {
  const im = generate({ files: randomProgram(seed, FUNCTIONS, CALLS), options: { target: 'ppc32' } });
  const variables = { CC: compilerFor(seed), CFLAGS: SANITIZED, CPPFLAGS: LENIENT };
  const target = await im.make('target', ['implementation.c'], { ...POWERPC, CPPFLAGS: LENIENT });
  expect(await runPair(['qemu-ppc', target], await im.make('host', ['driver.c'], variables))).toBe(
    await im.direct(['implementation.c', 'driver.c'], { CFLAGS: '-w' }),
  );
});

it.each(EVEN_SEEDS)('the host library agrees with the C codec on random interfaces, seed %i', (seed) =>
  checkAgreement(seed, { bigEndian: true }),
);
