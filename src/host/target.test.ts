import { expect, it, onTestFinished, vi } from 'vitest';
import { compileOptions, MemoryFileSystem } from '../c';
import { buildDatabase } from '../database/build';
import { Header } from '../wire/protocol';
import { Writer } from './codec/bytes';
import { Deframer, frameOf } from './link/frames';
import { Target } from './target';
import type { Receiver } from './transports/transport';

const HEADER = `
typedef struct { char text[12289]; } Page;
Page page(void);
int small(void);
#pragma scl_string(Page.text, 12289)
#pragma scl_function(page)
#pragma scl_function(small)
`;

it("waits for 12 KiB at 9600 baud with default settings, if the function's reply can be that long", async () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  const files = new MemoryFileSystem({ 'a.h': HEADER });
  const { database } = buildDatabase({ files, headers: ['a.h'], options: compileOptions({}) });
  const text = 'x'.repeat(12_288);
  const open = async (receiver: Receiver) => {
    const board = new Deframer((header, body) => {
      const writer = new Writer();
      if (header === Header.hello) {
        writer.count(target.catalog.digest);
        setTimeout(() => receiver.data(frameOf(Header.welcome, Uint8Array.of(...body, ...writer.bytes))));
        return;
      }
      writer.string(text);
      const reply = frameOf(Header.return + header, writer.bytes);
      for (let at = 0; at < reply.length; at += 96)
        setTimeout(() => receiver.data(reply.subarray(at, at + 96)), at / 0.96);
    });
    return { write: (bytes: Uint8Array) => board.push(bytes), close() {} };
  };
  const target = new Target(database, { name: 'a serial server', open });
  const outcomes = Promise.allSettled([target.call('page'), target.call('small')]);
  await vi.runAllTimersAsync();
  expect(await outcomes).toMatchObject([{ value: { return: { text } } }, { reason: { code: 'TIMEOUT' } }]);
});
