import { expect, it } from 'vitest';
import { fixture } from '../../support/fixtures';
import { bothWays } from '../../support/im';

it('keeps const results apart, and leaves INOUT data that is read-only alone', async () => {
  const { remote, direct } = await bothWays({ files: fixture('callers-memory') }, ['impl.c'], ['user.c']);
  expect(remote).toBe(direct);
  expect(direct).toContain('zero zero 10 bolt 3 bolt\none one 20 nut 6 nut\nsame: 1 1\n');
});
