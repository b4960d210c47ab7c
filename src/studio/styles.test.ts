import { readdirSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { groupBy } from '../engine/collections';

// Sheets load with their features, so which of two rules won would depend on what the user opened first.
it('defines each class in one style sheet', () => {
  const sheets = readdirSync('src/studio', { recursive: true }).filter((path) => path.endsWith('.css'));
  const names = sheets.flatMap((path) => [
    ...new Set(readFileSync(`src/studio/${path}`, 'utf8').match(/^\.[\w-]+(?= \{|,)/gm)),
  ]);
  expect(names).toContain('.button');
  expect([...groupBy(names, (name) => name).values()].filter(({ length }) => length > 1)).toEqual([]);
});
