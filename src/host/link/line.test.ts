/** The link on a simulated serial line, with simulated time. */
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { Header } from '../../wire/protocol';
import { DeviceGone, type Receiver, type Transport } from '../transports/transport';
import { Deframer, frameOf } from './frames';
import { Link } from './link';

const [SMALL, LARGE] = [1, 2];
const bytesOf = (...parts: (string | number | Uint8Array)[]): Uint8Array =>
  Buffer.concat(parts.map((part) => (typeof part === 'number' ? Buffer.of(part) : Buffer.from(part))));
const pass = (milliseconds: number) => vi.advanceTimersByTimeAsync(milliseconds);

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** `echo` gives what comes back of each frame that the host writes. */
async function connected(echo: (frame: Uint8Array) => Uint8Array = () => bytesOf()) {
  let receiver: Receiver;
  const seen = { text: '', served: 0, frames: [] as Uint8Array[] };
  const target = new Deframer((header, body) => {
    if (header === Header.hello) receiver.data(frameOf(Header.welcome, body));
  });
  const write = (frame: Uint8Array): void => {
    seen.frames.push(frame);
    queueMicrotask(() => {
      receiver.data(echo(frame));
      target.push(frame);
    });
  };
  const link = linkOn(seen, async (opened) => {
    receiver = opened;
    return { write, close: () => undefined };
  });
  await link.ready();
  const hear = (...parts: Parameters<typeof bytesOf>): void => receiver.data(bytesOf(...parts));
  return {
    link,
    seen,
    hear,
    /** At 9600 baud. */
    async drip(bytes: Uint8Array) {
      for (let at = 0; at < bytes.length; at += 48) {
        hear(bytes.subarray(at, at + 48));
        await pass(50);
      }
    },
    async call(id: number, command = bytesOf()) {
      const call = { outcome: 'open' as string | number, frame: bytesOf(), reply: 0 };
      link
        .request(id, () => command, { timeout: 10_000 })
        .then(({ left }) => Object.assign(call, { outcome: left }))
        .catch(({ code }) => Object.assign(call, { outcome: code }));
      await pass(0);
      const frame = seen.frames.findLast((each) => each[1] < Header.return) ?? bytesOf();
      return Object.assign(call, { frame, reply: Header.return + frame[1] });
    },
  };
}

function linkOn(seen: { text: string; served: number }, open: Transport['open'], reconnect = false): Link {
  return new Link(
    { name: 'line', baudRate: 9600, open },
    {
      timeout: 10_000,
      reconnect,
      server: async () => bytesOf(++seen.served),
      greeted: async () => undefined,
      onEvent: () => undefined,
      onState: () => undefined,
      onText: (text) => {
        seen.text += text;
      },
      largest: (id) => (id === LARGE ? 20_000 : 8),
    },
  );
}

describe('a time-out', () => {
  const LOG = 'a line of a log\n'.repeat(768);

  it('lets 12 KiB come at 9600 baud, even if it begins at the last moment and reads as text', async () => {
    const { call, drip, seen } = await connected();
    const open = await call(LARGE);
    await pass(9990);
    await drip(frameOf(open.reply, bytesOf(LOG)));
    expect([open.outcome, seen.text]).toEqual([12_288, '']);
  });

  it('starts when the call has left', async () => {
    const open = await (await connected()).call(LARGE, bytesOf(LOG));
    await pass(22_000);
    expect(open.outcome).toBe('open');
    await pass(1000);
    expect(open.outcome).toBe('TIMEOUT');
  });

  it('ends a reply that stalls', async () => {
    const { call, drip } = await connected();
    const open = await call(LARGE);
    await drip(frameOf(open.reply, bytesOf(LOG)).subarray(0, -9));
    expect(open.outcome).toBe('open');
    await pass(10_100);
    expect(open.outcome).toBe('TIMEOUT');
  });

  it.each([
    ['text', () => bytesOf(LOG)],
    ['text after the start of a reply', (reply: number) => bytesOf(0xc0, reply, LOG)],
    ['text after a stray delimiter', () => bytesOf(0xc0, LOG)],
    ['noise', () => Uint8Array.from({ length: 11_000 }, (_, index) => Math.imul(index, 2654435761) >>> 24)],
    ['damaged replies', (reply: number) => bytesOf(...Array(900).fill(bytesOf(0xc0, reply, 'not sound', 0xc0)))],
  ])('is not put off by %s', async (_, chatter) => {
    const { call, drip } = await connected();
    const open = await call(SMALL);
    await drip(chatter(open.reply).subarray(0, 10_000));
    expect(open.outcome).toBe('TIMEOUT');
  });

  it('lets a reply wait behind events, but not behind a flood with no end', async () => {
    const { call, drip } = await connected();
    const events = frameOf(Header.event, bytesOf(LOG));
    const open = await call(SMALL);
    await drip(events);
    expect(open.outcome).toBe('open');
    for (let round = 0; round < 7; round++) await drip(events);
    expect(open.outcome).toBe('TIMEOUT');
  });
});

describe('on a line that echoes', () => {
  const isCall = (frame: Uint8Array): boolean => frame[1] < Header.return;
  const flipped = (frame: Uint8Array) => frame.map((byte, index) => (index === 2 ? byte ^ 4 : byte));

  it.each([
    ['every frame', (frame: Uint8Array) => frame, 0],
    ['all but the HELLO', (frame: Uint8Array) => (frame[1] === Header.hello ? bytesOf() : frame), 0],
    ['calls with damage', (frame: Uint8Array) => (isCall(frame) ? flipped(frame) : frame), 0],
    ['all but calls', (frame: Uint8Array) => (isCall(frame) ? bytesOf() : frame), 3000],
  ])("%s, only the target's frames are taken, even with the same bytes", async (_, echo, later) => {
    const { call, hear, seen } = await connected(echo);
    const open = await call(SMALL, bytesOf(7));
    await pass(later);
    expect(seen.served).toBe(0);
    hear(open.frame);
    await pass(0);
    // The host's answer has the header of the reply that it waits for.
    expect([seen.served, open.outcome]).toEqual([1, 'open']);
    hear(frameOf(open.reply, bytesOf(1)));
    await pass(1000);
    expect([open.outcome, seen.text]).toEqual([1, '']);
  });
});

describe('console text', () => {
  const event = frameOf(Header.event, bytesOf(5, 1, 0, 'a secret of some length\n', 0));
  async function shown(stream: Uint8Array, size: number): Promise<string> {
    const { hear, seen } = await connected();
    for (let at = 0; at < stream.length; at += size) hear(stream.subarray(at, at + size));
    await pass(500);
    return seen.text;
  }

  it.each([
    ['between frames, with no newline', bytesOf('one\r\n', event, 'two', event, event, '> '), 'one\ntwo> '],
    ['in UTF-8 with the escape byte', bytesOf('21 °C ی ✓', event), '21 °C ی ✓'],
    ['without colours', bytesOf('\x1b[0;32mI (31) boot\x1b[0m\r\n\x1b[8D\x1b[Jok\n\r'), 'I (31) boot\nok\n'],
    ['with harmless controls', bytesOf('\x1b]0;x\x07\u009b2J\u202e\0\n'), '\\x1b]0;x\\x07\\x9b2J\\u202e\\x00\n'],
    ['that would write over itself', bytesOf('10%\r20%\r\n'), '10%\n20%\n'],
    ['after a stray delimiter', bytesOf(0xc0, 'login: '), 'login: '],
    ['after half a frame', bytesOf(event.subarray(0, 5), 'HardFault\n'), 'HardFault\n'],
    ['around an abandoned frame', bytesOf('a\n', event.subarray(0, -4), 0xdb, 0xc0, 'b\n'), 'a\nb\n'],
  ])('is shown %s', async (_, stream, text) => {
    for (const size of [1, 5, stream.length]) expect(await shown(stream, size)).toBe(text);
  });

  it('has nothing of a frame, whichever byte of it is damaged', async () => {
    for (let at = 0; at < event.length; at++) {
      const damaged = event.map((byte, index) => (index === at ? byte ^ 0x10 : byte));
      expect(await shown(bytesOf('before\n', damaged, event, 'after'), 64), `byte ${at}`).toBe('before\nafter');
    }
  });
});

it('stops trying a device that has gone for good, until it is asked to', async () => {
  const open = vi.fn(() => Promise.reject(new DeviceGone('forgotten')));
  const link = linkOn({ text: '', served: 0 }, open, true);
  await expect(link.ready()).rejects.toThrow('forgotten');
  await pass(60_000);
  expect([open.mock.calls.length, link.state.isGone]).toEqual([1, true]);
  await expect(link.ready()).rejects.toThrow('forgotten');
  expect(open).toHaveBeenCalledTimes(2);
});
