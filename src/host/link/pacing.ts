/** Sends a target no more at once than it has room for: "Pacing" in docs/protocol.md. */
import { Header } from '../../wire/protocol';

const ESCAPE = 0xdb;
const [FIRST_MARK, MARKS, MARK_BYTES] = [0xe0, 16, 2];
const LEAST_ROOM = 8;
const REPEAT_INTERVAL = 200;
const TAGS = 64;

export class Pacer {
  /** When the target last asked for more. */
  advancedAt = -Infinity;
  private room = Infinity;
  private isPolled = false;
  /** The bytes that were written and that the target may not have read. */
  private unread = 0;
  private waiting: Uint8Array[] = [];
  private lastHeader?: number;
  private marks = 0;
  private asked?: { mark: number; repeats: number; timer: ReturnType<typeof setInterval> };

  constructor(private readonly write: (bytes: Uint8Array) => void) {}

  /** Drops what waits, and forgets the room: a new greeting may find other firmware. */
  reset(): void {
    this.stopAsking();
    this.waiting = [];
    this.room = Infinity;
    this.isPolled = false;
    this.unread = 0;
  }

  send(header: number, frame: Uint8Array): void {
    this.lastHeader = header;
    if (header === Header.hello) {
      this.unread += frame.length;
      this.write(frame);
      return;
    }
    if (this.isPolled && !this.asked) this.unread = this.room;
    this.waiting.push(frame);
    this.advance();
  }

  /** A ROOM frame's body. */
  takeRoom(body: Uint8Array): void {
    if (body.length < 4) return;
    const [mark, low, high, flags] = body;
    this.room = Math.max(low + 256 * high, LEAST_ROOM);
    this.isPolled = flags % 2 === 1;
    if (mark !== this.asked?.mark) return;
    // Repeats of the mark may still be on their way.
    this.unread = Math.min(this.asked.repeats * MARK_BYTES, Math.floor(this.room / 2));
    this.advancedAt = performance.now();
    this.stopAsking();
    this.advance();
  }

  /** The answer to the last frame shows that all has been read, so a small call needs no mark. */
  takeAnswer(header: number): void {
    if (!this.asked && header % TAGS === this.lastHeader) this.unread = 0;
  }

  private advance(): void {
    while (!this.asked && this.waiting.length > 0) {
      const [frame] = this.waiting;
      let count = Math.max(0, Math.min(frame.length, this.room - MARK_BYTES - this.unread));
      if (frame[count - 1] === ESCAPE) count--;
      this.unread += count;
      if (count === frame.length) {
        this.waiting.shift();
        this.write(frame);
      } else {
        this.waiting[0] = frame.subarray(count);
        this.ask(frame.subarray(0, count));
      }
    }
  }

  private ask(before: Uint8Array): void {
    const mark = FIRST_MARK + (++this.marks % MARKS);
    const timer = setInterval(() => {
      asked.repeats++;
      this.write(Uint8Array.of(ESCAPE, mark));
    }, REPEAT_INTERVAL);
    const asked = { mark, repeats: 0, timer };
    this.asked = asked;
    this.write(Uint8Array.of(...before, ESCAPE, mark));
  }

  private stopAsking(): void {
    clearInterval(this.asked?.timer);
    this.asked = undefined;
  }
}
