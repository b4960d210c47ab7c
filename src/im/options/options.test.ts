import { expect, it } from 'vitest';
import { compileOptions, MemoryFileSystem } from '../../c';
import { buildDatabase } from '../../database/build';
import { databaseOf } from '../../database/testing/sketch';
import { sizeOf } from '../../wire/tally';
import { withoutStaleModes } from '.';
import { checkOptions } from './problems';

const header =
  '#pragma once\nvoid a(long double x);\nstatic inline void b(void) {}\n#pragma scl_function(a)\n#pragma scl_function(b)\n';
const files = new MemoryFileSystem({ 'a.h': header });
const { database } = buildDatabase({ files, headers: ['a.h'], options: compileOptions({ target: 'x86-64' }) });

it('drops the modes of interfaces that are gone, or can no longer have them', () => {
  expect(withoutStaleModes(database, { name: 'x', modes: { a: 'P', b: 'SI', gone: 'S' } })).toEqual({
    name: 'x',
    modes: { a: 'P' },
  });
});

it("sizes buffers by the target's long double", () => {
  expect(sizeOf(database, database.functions[0].parameters[0].node)).toBe(16);
});

it('warns once for each cause of a narrowed default mode, and not of an inline function that gets its stub', () => {
  const captures = ['a', 'b', 'c', 'own'].map((name) => `scl_function(${name})`).join('\n');
  const database = databaseOf(`void a(void), b(void), c(void); static inline void own(void) {}\n${captures}`);
  expect(checkOptions(database, { name: 'x', defaultMode: 'SI' }).map(({ message }) => message)).toEqual([
    expect.stringMatching(/^'a' cannot have the default mode SI.* The same goes for 2 more\.$/),
  ]);
});
