import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';

const found = (path: string, pattern: RegExp) =>
  [...readFileSync(new URL(path, import.meta.url), 'utf8').matchAll(pattern)].flatMap(([, codes]) => codes.split(', '));

it("gives each of the IM's problems a code of its own, which the manual lists", () => {
  const listed = found('../../../docs/intercept-module.md', /^\| (IM-[^|]+) \|/gm);
  expect(listed).toContain('IM-1');
  expect(found('./problems.ts', /code: '(IM-\d+)'/g).sort()).toEqual(listed.sort());
});
