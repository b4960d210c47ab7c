/** One opening of a transport, as frames: it takes out echoes and console text, and knows when the line is busy. */
import { DEFAULT_MAX_PAYLOAD, Header } from '../../wire/protocol';
import type { Channel, Transport } from '../transports/transport';
import { ConsoleText } from './console';
import { Echoes, sameBytes } from './echoes';
import { Deframer, frameOf } from './frames';
import { Pacer } from './pacing';
import type { Clock } from './waiting';

/** With a start and a stop bit. */
const BITS_PER_BYTE = 10;
/** Every target ignores this header, so only an echo brings it back. */
const PROBE = 0xff;
/** How soon a time-out that waits for a frame looks again, since the frame may turn out to be noise. */
const LOOK_AGAIN = 50;
/** A reply may wait behind this many bytes of events. A flood of them must not hide a call that hangs. */
const MOST_EXCUSED_BYTES = DEFAULT_MAX_PAYLOAD;

export interface LineOptions {
  onFrame(header: number, body: Uint8Array): void;
  onText?(text: string): void;
  /** Whether a frame that the host expects could begin with these bytes, and be this long. */
  expects(content: Uint8Array): boolean;
}

export class Line implements Clock {
  channel?: Channel;
  isEchoing = false;
  isHeld = false;
  private readonly deframer: Deframer;
  private readonly text?: ConsoleText;
  private readonly echoes = new Echoes(() => !this.isHeld && this.leaving === 0 && !this.isArriving());
  private readonly pacer = new Pacer((bytes) => this.put(bytes));
  private greeting?: Uint8Array;
  private isProbed = false;
  private isEnded = false;
  /** From the probe until the target first calls or answers. */
  private isInDoubt = false;
  /** When all that was written will have left. */
  private sentBy = 0;
  /** When the first and the last bytes came since the last delimiter. */
  private firstAt?: number;
  private lastAt = 0;
  /** What the target's sound frames have taken, in all. */
  private readonly taken = { bytes: 0, milliseconds: 0 };

  constructor(
    private readonly transport: Transport,
    private readonly options: LineOptions,
  ) {
    this.text = options.onText && new ConsoleText(options.onText, () => this.isArriving());
    this.deframer = new Deframer((header, body) => this.receive(header, body), {
      unfinished: (bytes) => {
        this.firstAt ??= this.lastAt;
        this.text?.add(bytes);
      },
      damaged: (content) => {
        this.firstAt = undefined;
        this.text?.end(false);
        this.echoes.takeDamaged(content);
      },
    });
  }

  /** The milliseconds that what was written still needs. */
  get leaving(): number {
    return Math.max(0, this.sentBy - performance.now());
  }

  /** In milliseconds; 0 if the line's rate is not known. */
  timeOf(bytes: number): number {
    return (1000 * BITS_PER_BYTE * bytes) / (this.transport.baudRate ?? Infinity);
  }

  push(bytes: Uint8Array): void {
    // A read that was waiting may finish after its port has closed.
    if (this.isEnded) return;
    this.lastAt = performance.now();
    this.deframer.push(bytes);
    this.text?.pause();
  }

  send(header: number, body: Uint8Array): void {
    if (header === Header.hello) {
      if (!this.greeting || !sameBytes(body, this.greeting)) this.pacer.reset();
      this.greeting = body;
    } else {
      if (!this.isProbed) this.probe();
      if (this.isEchoing || this.isInDoubt) this.echoes.expect(header, body);
    }
    this.write(header, body);
  }

  hold(held: boolean): void {
    this.isHeld = held;
    this.channel?.hold?.(held);
  }

  /** Nothing more will come. */
  end(): void {
    this.isEnded = true;
    this.echoes.clear();
    this.pacer.reset();
    this.text?.close();
  }

  countDown(timeout: number): () => number {
    let due = performance.now() + this.leaving + timeout;
    const before = { ...this.taken };
    let excused = 0;
    return () => {
      const { taken, firstAt } = this;
      due = Math.max(due, this.pacer.advancedAt + timeout);
      if (taken.bytes - before.bytes <= MOST_EXCUSED_BYTES) excused = taken.milliseconds - before.milliseconds;
      const now = performance.now();
      const isInTime = firstAt !== undefined && firstAt <= due + excused && now >= due + excused && this.isArriving();
      return isInTime ? Math.min(LOOK_AGAIN, this.lastAt + timeout - now) : due + excused - now;
    };
  }

  private isArriving(): boolean {
    const { content } = this.deframer;
    return content.length > 0 && this.options.expects(content);
  }

  /** The echo of a HELLO is easily lost, as a board starts or a transceiver turns round, so a serial line gets a second chance. */
  private probe(): void {
    this.isProbed = true;
    if (this.isEchoing || !this.transport.baudRate || !this.greeting) return;
    this.isInDoubt = true;
    this.write(PROBE, this.greeting);
  }

  private write(header: number, body: Uint8Array): void {
    this.pacer.send(header, frameOf(header, body));
  }

  private put(bytes: Uint8Array): void {
    this.sentBy = performance.now() + this.leaving + this.timeOf(bytes.length);
    this.channel?.write(bytes);
  }

  private receive(header: number, body: Uint8Array): void {
    const { firstAt = this.lastAt, greeting } = this;
    this.firstAt = undefined;
    this.text?.end(true);
    if (header === Header.hello || header === PROBE) {
      this.isEchoing ||= greeting !== undefined && sameBytes(body, greeting);
      return;
    }
    if (this.isEchoing && this.echoes.take(header, body)) return;
    if (header < Header.hello) this.isInDoubt = false;
    if (header >= Header.return && header < Header.hello) this.pacer.takeAnswer(header);
    this.taken.bytes += 1 + body.length;
    this.taken.milliseconds += this.lastAt - firstAt;
    // The target has answered, so all has left. USB ports and pseudo-terminals are faster than their rate says.
    if (header !== Header.event) this.sentBy = 0;
    if (header !== Header.room) this.options.onFrame(header, body);
    // The echo of a frame that is sent in parts could not be told from the target's.
    else if (!this.isEchoing) this.pacer.takeRoom(body);
  }
}
