import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { expect, it } from 'vitest';
import { generate } from '../../support/im';
import { runPair } from '../../support/make';
import { sampleSources, solvedHeaders } from './solved';

const read = (name: string) => readFileSync(new URL(name, import.meta.url), 'utf8');
const implementation = sampleSources().map((path) => basename(path));

function solvedProject(hideOverlays: boolean) {
  const files = Object.fromEntries([
    ...Object.entries(solvedHeaders({ hideOverlays })).map(([path, text]) => [basename(path), text]),
    ...sampleSources().map((path) => [basename(path), readFileSync(path, 'utf8')]),
    ...['driver.c', 'methods.c'].map((name) => [name, read(name)]),
  ]);
  return generate({ files });
}

let direct: Promise<string> | undefined;

it.each([
  { variant: 'as they are', hideOverlays: false },
  { variant: 'with the overlay types under #ifdef _SCL', hideOverlays: true },
])('the solved samples, $variant, give the same results through the IM', async ({ hideOverlays }) => {
  const im = solvedProject(hideOverlays);
  const { functions, types } = im.database;
  const called = functions
    .filter(({ callee }) => callee.kind !== 'callback' && !callee.interception)
    .map(({ name }) => name);
  expect(called.filter((name) => !new RegExp(`\\b${name}\\b`).test(read('driver.c')))).toEqual([]);
  expect(types.some((type) => 'origin' in type && type.origin.scope === 'scl')).toBe(hideOverlays);

  direct ??= im.direct([...implementation, 'driver.c', 'methods.c']);
  const [target, host] = [await im.make('target', implementation), await im.make('host', ['driver.c'])];
  expect(await direct).toContain('received = 555-0142, a variant, 9');
  expect(await runPair(target, host)).toBe(await direct);
});
