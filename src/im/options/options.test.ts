import { expect, it } from 'vitest';
import { compileOptions, MemoryFileSystem } from '../../c';
import { buildDatabase } from '../../database/build';
import { sizeOf } from '../../wire/tally';
import { withoutStaleModes } from '.';

const header =
  '#pragma once\nvoid a(long double x);\nvoid b(void);\n#pragma scl_function(a)\n#pragma scl_function(b)\n';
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
