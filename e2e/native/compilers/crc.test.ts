import { join } from 'node:path';
import { expect, it } from 'vitest';
import { runtimeFiles } from '../../../src/runtime';
import { CC, CXX } from '../../support/compiler';
import { fixture } from '../../support/fixtures';
import { runOk, scratch } from '../../support/run';

it.each([`${CC} -std=c89`, `${CXX} -xc++`, `${CC} -DSR_BARE_METAL`])(
  "the runtime's CRC is zlib's at every length, with %s",
  async (command) => {
    const [compiler, ...flags] = command.split(' ');
    const cwd = scratch({ ...fixture('crc'), ...Object.fromEntries(runtimeFiles()) });
    const strict = ['-O2', '-Wall', '-Wextra', '-pedantic', '-Werror', '-fsanitize=address,undefined'];
    await runOk(compiler, [...flags, ...strict, 'check.c', 'srcrc.c', '-lz'], { cwd });
    expect(await runOk(join(cwd, 'a.out'))).toBe('0 of 1100');
  },
);
