import { expect, it } from 'vitest';
import { compileOptions, MemoryFileSystem } from '../../c';
import { buildDatabase } from '../../database/build';
import { EventKind } from '../../wire/protocol';
import { Reader, Writer } from '../codec/bytes';
import { Catalog } from '../core/catalog';
import { TraceDecoder } from './events';

it('goes back to the depth of a call whose number comes again, and takes recursion for what it is', () => {
  const files = new MemoryFileSystem({ 'a.h': 'void step(void);\n#pragma scl_function(step)\n' });
  const catalog = new Catalog(buildDatabase({ files, headers: ['a.h'], options: compileOptions({}) }).database);
  const decoder = new TraceDecoder({ catalog, pointerSize: 8, objects: new Map(), slotOf: () => 0 });
  const depthOfCall = (sequence: number) => {
    const writer = new Writer();
    for (const number of [EventKind.call, 0, 0, catalog.entries[0].suid, sequence]) writer.count(number);
    return [...decoder.read(new Reader(writer.bytes))][0].depth;
  };
  // The second 2 was left along with 1, so it says nothing of 3 and 4.
  expect([0, 1, 2, 1, 3, 4, 2, 0].map(depthOfCall)).toEqual([0, 1, 2, 1, 2, 3, 4, 0]);
});
