import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { Header } from '../../wire/protocol';
import { frameOf } from './frames';
import { Line } from './line';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

function greeted(room: number, isPolled = 0) {
  const written: number[][] = [];
  const line = new Line({ name: 'a line', open: vi.fn() }, { onFrame() {}, expects: () => false });
  line.channel = { write: (bytes) => void written.push([...bytes]), close: vi.fn() };
  const tell = (mark: number) => line.push(frameOf(Header.room, Uint8Array.of(mark, room, 0, isPolled)));
  line.send(Header.hello, Uint8Array.of(1, 1, 8));
  line.push(new TextEncoder().encode('SEGGER J-Link V7 - Real time terminal output\r\nProcess: JLinkExe\r\n'));
  tell(0);
  written.length = 0;
  return { line, written, tell, answer: () => tell(written.at(-1)?.at(-1) ?? 0) };
}

it("sends a large frame in parts that fit, none of which ends inside an escape, after a server's banner", () => {
  const { line, written, answer } = greeted(17);
  const body = new Uint8Array(100).fill(0xc0);
  line.send(Header.call + 1, body);
  while (written.at(-1)?.at(-1) !== 0xc0) answer();
  expect(Math.max(...written.map(({ length }) => length))).toBeLessThanOrEqual(17);
  const parts = written.map((part, index) => (index < written.length - 1 ? part.slice(0, -2) : part));
  expect(parts.filter((part) => part.at(-1) === 0xdb)).toEqual([]);
  expect(parts.flat()).toEqual([...frameOf(Header.call + 1, body)]);
});

it('adds nothing to small calls that are answered', () => {
  const { line, written } = greeted(32);
  for (let tag = 1; tag < 20; tag++) {
    line.send(Header.call + tag, Uint8Array.of(1));
    line.push(frameOf(Header.return + tag, new Uint8Array()));
  }
  expect(written).toEqual(Array.from({ length: 19 }, (_, index) => [...frameOf(index + 1, Uint8Array.of(1))]));
});

it('knocks at a polled target until it answers that very mark', () => {
  const { line, written, tell } = greeted(255, 1);
  line.send(Header.call + 1, Uint8Array.of(1));
  vi.advanceTimersByTime(450);
  tell(0xe5);
  expect(written).toEqual(Array(3).fill([0xdb, 0xe1]));
  tell(0xe1);
  vi.advanceTimersByTime(1000);
  expect(written.slice(3)).toEqual([[...frameOf(Header.call + 1, Uint8Array.of(1))]]);
});

it('puts a time-out off while the target asks for more, and drops the rest at a new greeting', () => {
  const { line, written, answer } = greeted(32);
  line.send(Header.call + 1, new Uint8Array(500));
  const timeLeft = line.countDown(1000);
  vi.advanceTimersByTime(900);
  answer();
  vi.advanceTimersByTime(900);
  expect(timeLeft()).toBe(100);
  line.send(Header.hello, Uint8Array.of(1, 2, 8));
  written.length = 0;
  vi.advanceTimersByTime(1000);
  line.send(Header.call + 2, new Uint8Array(500));
  expect(written).toEqual([[...frameOf(Header.call + 2, new Uint8Array(500))]]);
});
