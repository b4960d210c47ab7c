import { expect, it } from 'vitest';
import { CC } from '../../support/compiler';
import { fixture } from '../../support/fixtures';
import { bothWays } from '../../support/im';

it('atomic members travel as their values, in a copy and in a shared object', async () => {
  const { remote, direct } = await bothWays({ files: fixture('atomics') }, ['impl.c'], ['user.c'], { CC });
  expect(remote).toBe(direct);
  expect(direct).toBe('r 1005 -4 1 1 3 1\nr 2006 -11 0 1 4 1\n42\n');
});
