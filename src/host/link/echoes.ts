/** Tells the host's own frames from the target's, on a line that echoes: "Echoes" in docs/protocol.md. */
import { Header } from '../../wire/protocol';
import { CRC_BYTES } from './frames';

const TICK = 250;
/** An echo is lost once the line has been free for this many ticks. Unlike a clock, they stop while the host is busy. */
const MOST_TICKS = 8;
const MOST_OWED = 256;
/** A damaged frame that differs from one of ours in a run of no more bytes than this is its echo. */
const MOST_DAMAGE = 2;

interface Sent {
  header: number;
  body: Uint8Array;
  ticks: number;
}

export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && a.every((byte, index) => byte === b[index]);

function resembles({ header, body }: Sent, damaged: Uint8Array): boolean {
  const length = 1 + body.length;
  const other = damaged.length - CRC_BYTES;
  if (other < 1 || Math.abs(other - length) > MOST_DAMAGE) return false;
  const at = (index: number): number => (index === 0 ? header : body[index - 1]);
  let [head, tail] = [0, 0];
  while (head < length && at(head) === damaged[head]) head++;
  while (head + tail < length && at(length - 1 - tail) === damaged[other - 1 - tail]) tail++;
  return length - head - tail <= Math.min(MOST_DAMAGE, Math.floor(length / 2));
}

export class Echoes {
  private owed: Sent[] = [];
  private timer?: ReturnType<typeof setInterval>;

  /** `isFree` tells whether an echo could have come through just now. */
  constructor(private readonly isFree: () => boolean) {}

  expect(header: number, body: Uint8Array): void {
    if (this.owed.push({ header, body, ticks: 0 }) > MOST_OWED) this.owed.shift();
    this.timer ??= setInterval(() => {
      if (this.isFree()) this.owed = this.owed.filter((sent) => ++sent.ticks < MOST_TICKS);
      if (this.owed.length === 0) this.clear();
    }, TICK);
  }

  /** Whether a sound frame is an echo. Echoes keep their order, and come before the answer, so those passed are lost. */
  take(header: number, body: Uint8Array): boolean {
    const at = this.owed.findIndex((sent) => sent.header === header && sameBytes(sent.body, body));
    const isReply = header >= Header.return && header < Header.fail + Header.return;
    const answered = isReply ? this.owed.findIndex((sent) => sent.header === header % Header.return) : -1;
    this.owed.splice(0, (at < 0 ? answered : at) + 1);
    return at >= 0;
  }

  takeDamaged(content: Uint8Array): void {
    if (this.owed.length > 0 && resembles(this.owed[0], content)) this.owed.shift();
  }

  clear(): void {
    clearInterval(this.timer);
    this.timer = undefined;
    this.owed = [];
  }
}
