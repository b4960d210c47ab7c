import { describe, expect, it } from 'vitest';
import { compileOptions, MemoryFileSystem } from '../../../src/c';
import { buildDatabase } from '../../../src/database/build';
import { generatePackage } from '../../../src/im';
import { fixture } from '../../support/fixtures';
import { bothWays } from '../../support/im';
import { runOk, scratch } from '../../support/run';

const levels = (depth: number, level: (name: string, inner: string) => string) =>
  Array.from({ length: depth }, (_, index) => level(`T${index + 1}`, `T${index}`));
const chain = (depth: number, level: (name: string, inner: string) => string, between = '\n') =>
  ['typedef struct T0 { char leaf; } T0;', ...levels(depth, level), `typedef T${depth} Top;`].join(between);
const inside = (depth: number, open: (name: string) => string, members: string) =>
  `typedef struct {\n${levels(depth, (name) => `${open(name)} {\n`).join('')}char leaf;\n${`} ${members};\n`.repeat(depth)}} Top;`;
const pair = (name: string, inner: string) => `typedef struct { ${inner} a, b; } ${name};`;

/** Each gives a type `Top` that holds two of a type that holds two of another, and so on. */
const SHAPES: Record<string, (depth: number) => string> = {
  typedefs: (depth) => chain(depth, pair),
  'tags on one line': (depth) =>
    chain(depth, (name, inner) => `struct ${name} { struct ${inner} a, b; }; typedef struct ${name} ${name};`, ' '),
  pointers: (depth) => chain(depth, (name, inner) => `typedef struct { ${inner} *a, *b; } ${name};`),
  'arrays of one': (depth) => chain(depth, (name, inner) => `typedef struct { ${inner} a[1], b[1]; } ${name};`),
  unions: (depth) =>
    chain(
      depth,
      (name, inner) =>
        `typedef struct { char which; union { ${inner} a, b; } as; } ${name};\n#pragma scl_union(${name}.as, which)`,
    ),
  'a packed holder': (depth) =>
    `${chain(depth, pair).replace('char leaf', 'short leaf').replace('Top', 'Held')}
     typedef struct __attribute__((packed)) { char tag; Held held; } Top;`,
  'nested tags': (depth) => inside(depth, (name) => `struct ${name}`, 'a, b'),
  'nested structs with no name': (depth) => inside(depth, () => 'struct', 'a, b'),
  'pointers to structs with no name': (depth) => inside(depth, () => 'struct', '*a, *b'),
};

const header = (types: string) => `#pragma once
  ${types}
  Top by_value(Top top);
  void by_pointer(Top *top);
  #pragma scl_function(by_value, "REFERENCE")
  #pragma scl_function(by_pointer)
  #pragma scl_ptr(by_pointer.top, "INOUT", "PRIVATE")\n`;

describe('a struct that holds two of the one before it', () => {
  it.each(Object.keys(SHAPES))('gives little code, 40 deep through %s', async (shape) => {
    const files = new MemoryFileSystem({ 'a.h': header(SHAPES[shape](40)) });
    const built = buildDatabase({ files, headers: ['a.h'], options: compileOptions({ target: 'x86-64' }) });
    expect(built.diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
    const im = generatePackage(built.database, built.includes, { name: 'x', modes: { by_value: 'SPIT' } });
    for (const path of ['xIM.c', 'host/xIM.c', 'host/xHost.h']) expect(im.files.get(path).length).toBeLessThan(350_000);
    // The compilers' own walks of the others never end.
    if (!shape.includes('pointers')) return;
    const flags =
      '-Wall -Werror -Wno-unknown-pragmas -fsyntax-only -DSTRIDE_ENABLED -DSR_STANDALONE -Iruntime -Iinclude';
    await runOk('gcc', [...flags.split(' '), 'xIM.c', 'host/xIM.c'], { cwd: scratch(Object.fromEntries(im.files)) });
  });

  it.each(['a packed holder', 'nested structs with no name'])(
    'crosses intact, too deep to be written out, in %s',
    async (shape) => {
      const files = { 'a.h': header(SHAPES[shape](8)), ...fixture('doubling') };
      const { remote, direct } = await bothWays(
        { files, im: { modes: { by_value: 'SI' } } },
        ['doubling.c'],
        ['driver.c'],
      );
      expect(remote).toBe(direct);
    },
  );
});
