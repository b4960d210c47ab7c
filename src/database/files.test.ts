import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { compileOptions, compileText, MemoryFileSystem } from '../c';
import { resolveUnit } from '../scl';
import { bind } from './bind';
import { buildDatabase } from './build';
import { describeUnit } from './describe';
import { FormatError, readDatabase, readMeta, writeDatabase, writeMeta } from './files';
import { databaseOf, sketch } from './testing/sketch';

const fixture = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

describe('stored files', () => {
  it('lose nothing on the way out and in', () => {
    const meta = describeUnit(resolveUnit(compileText(fixture('plant.h'), { documentation: true })));
    const { database } = bind([meta]);
    expect(readMeta(writeMeta(meta))).toEqual(meta);
    expect(readDatabase(new TextEncoder().encode(writeDatabase(database)))).toEqual(database);
  });

  it('give the same bytes as a build in one step', () => {
    const files = new MemoryFileSystem({ 'main.h': fixture('plant.h') });
    const { database } = buildDatabase({ files, headers: ['main.h'], options: compileOptions() });
    const meta = readMeta(writeMeta(describeUnit(resolveUnit(compileText(fixture('plant.h'))))));
    expect(writeDatabase(bind([meta]).database)).toBe(database && writeDatabase(database));
  });

  it('of version 1 still open', () => {
    for (const database of [
      readDatabase(fixture('version-1.sidb')),
      bind([readMeta(fixture('version-1.meta'))]).database,
    ]) {
      expect(sketch(database, 'pump_read')).toBe('buffer: OUT[64 count 0:1 filled 0:2] u8, room: i32 -> i32');
      expect([database.messages, database.tracePoints, database.testUnits, database.objects].flat()).toHaveLength(5);
    }
  });

  it('of version 2 still open', () => {
    for (const database of [
      readDatabase(fixture('version-2.sidb')),
      bind([readMeta(fixture('version-2.meta'))]).database,
    ]) {
      expect(sketch(database, 'bus_send')).toBe('bus: opaque, data: undecided, pin: i32+{LED=25}');
      expect(database.objects.map(({ name, undeclared, macro }) => [name, undeclared ?? macro])).toEqual([
        ['buses', undefined],
        ['BUS1', { variable: 'buses', path: '[1]' }],
        ['BUS9', { address: '16384' }],
        ['spare', 'c'],
      ]);
    }
  });

  it('of version 3 still open', () => {
    for (const { variables, nodes } of [
      readDatabase(fixture('version-3.sidb')),
      bind([readMeta(fixture('version-3.meta'))]).database,
    ]) {
      expect(variables).toMatchObject([{ name: 'loop' }, { name: 'ticks', readOnly: true, undeclared: 'c' }]);
      expect(nodes).toContainEqual(expect.objectContaining({ kind: 'array', string: 8 }));
    }
  });

  it.each([
    ['scl_variable(known)', 3],
    ['scl_names(f.n, 1, 2)', 1],
    ['scl_object(known, int)', 1],
    ['scl_undecided(f.p)\nscl_ptr_opaque(f.p)', 1],
    ['scl_undecided(f.p)', 2],
    ['scl_object(hidden, int)', 2],
    ['scl_object(PORT)', 2],
  ])('with %s have version %i', (pragmas, version) => {
    const start = '#define PORT ((int *)64)\nextern int known; void f(int n, void *p);\nscl_function(f)';
    expect(databaseOf(`${start}\n${pragmas}`).version).toBe(version);
  });

  it('are refused if a .meta names more constants than it has values for', () => {
    const data = JSON.parse(fixture('version-1.meta'));
    data.values[0].values.pop();
    expect(() => readMeta(JSON.stringify(data))).toThrow(/values\.0: Expected lists of one length/);
  });

  const edited = (edit: (data: ReturnType<typeof readDatabase>) => unknown) => {
    const data = JSON.parse(fixture('version-1.sidb'));
    edit(data);
    return JSON.stringify(data);
  };

  it.each([
    ['', /not a database of SCL Studio/],
    ['null', /not a database of SCL Studio/],
    [fixture('version-1.meta'), /is a \.meta file, not a database/],
    [fixture('version-1.sidb').slice(0, 900), /cut short/],
    [edited((data) => Object.assign(data, { version: 4 })), /version 4.*Update/],
    [edited((data) => Object.assign(data.functions[0], { name: 'f(); evil' })), /functions\.0\.name/],
    [edited((data) => data.nodes.pop()), /payload that it does not hold/],
    [edited((data) => data.types.pop()), /type that it does not hold/],
    [edited((data) => data.types.push({ kind: 'pointer', type: data.types.length })), /defined by itself/],
    [
      edited((data) => data.nodes.push({ kind: 'array', type: 0, element: data.nodes.length, length: 1 })),
      /holds itself/,
    ],
  ])('are refused with the cause (%#)', (text, cause) => {
    expect(() => readDatabase(text)).toThrow(FormatError);
    expect(() => readDatabase(text)).toThrow(cause);
  });
});
