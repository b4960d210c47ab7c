/**
 * Finds the firmware's own text among the frames: "Console text" in docs/protocol.md.
 *
 * The stream is a row of stretches with a delimiter between them. One that follows a sound frame is outside any frame,
 * and is text. Any other that fails its check is a damaged frame, or text after a stray or lost delimiter, and only its
 * looks and what follows it can tell which.
 */
import { PlainText } from './plain-text';

/** How long text with no newline is held, in case that it is part of a frame. */
const PAUSE = 100;
const MOST_HELD = 2 ** 16;
/** What firmware does not print, but most frames hold. */
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what it looks for
const BINARY = /[\0-\x06\x0e-\x1a\x1c-\x1f\x7f\ufffd]/;
/** A frame's check can look like a shorter line by chance. */
const SHORTEST_LINE = 6;

interface Stretch {
  text: string;
  isOutside: boolean;
}

/** The lines that end a stretch, as when firmware crashes in the middle of a frame and says why. */
function lastLines(text: string): string {
  const tail = text.split(BINARY).at(-1) ?? '';
  return tail.length >= SHORTEST_LINE && /\n\r?$/.test(tail) ? tail : '';
}

/** `opensFrame` is whether the delimiter after it began a sound frame, and so did not end a damaged one. */
function textOf({ text, isOutside }: Stretch, opensFrame: boolean): string {
  const binaryAt = text.search(BINARY);
  if (opensFrame && (isOutside || binaryAt < 0)) return text;
  const firstLines = isOutside ? text.slice(0, text.lastIndexOf('\n', binaryAt) + 1) : '';
  return firstLines + lastLines(text.slice(firstLines.length));
}

export class ConsoleText {
  private readonly decoder = new TextDecoder();
  private readonly plain = new PlainText();
  private isDecoding = false;
  private isEmpty = true;
  private current: Stretch = { text: '', isOutside: true };
  private doubtful?: Stretch;
  private hasGrown = false;
  private timer?: ReturnType<typeof setTimeout>;

  /** `isAwaited` tells whether the stretch so far could be a frame that the host has reason to expect. */
  constructor(
    private readonly listener: (text: string) => void,
    private readonly isAwaited: () => boolean,
  ) {}

  /** More of the current stretch. */
  add(bytes: Uint8Array): void {
    const { current } = this;
    current.text += this.decoder.decode(bytes, { stream: true });
    this.isDecoding = this.hasGrown = true;
    this.isEmpty = false;
    if (current.text.length > MOST_HELD) {
      this.settle(false);
      current.text = current.text.slice(-MOST_HELD / 2);
    }
    this.watch();
  }

  /** A delimiter has come. */
  end(isSound: boolean): void {
    const { current, doubtful } = this;
    if (this.isDecoding) current.text += this.decoder.decode();
    this.current = { text: '', isOutside: isSound };
    this.doubtful = undefined;
    if (doubtful) this.show(textOf(doubtful, isSound));
    if (!isSound && !this.isEmpty) {
      if (current.isOutside && !BINARY.test(current.text)) this.show(current.text);
      else this.doubtful = current;
      this.watch();
    }
    this.isDecoding = false;
    this.isEmpty = true;
  }

  /** No more has come for now. Whole lines need not wait. */
  pause(): void {
    const { text, isOutside } = this.current;
    if (isOutside && text.endsWith('\n') && !BINARY.test(text)) this.settle(false);
  }

  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.settle(true);
  }

  private watch(): void {
    this.timer ??= setTimeout(() => {
      const isQuiet = !this.hasGrown;
      this.timer = undefined;
      this.hasGrown = false;
      this.settle(isQuiet);
      if (!isQuiet) this.watch();
    }, PAUSE);
  }

  /** Shows what can be told to be text before its stretch has ended. */
  private settle(isQuiet: boolean): void {
    const { current, doubtful } = this;
    const { text, isOutside } = current;
    const isAwaited = this.isAwaited();
    if (!isOutside && isAwaited && !isQuiet) return;
    const isText = isOutside || (!isAwaited && (isQuiet || text.length > MOST_HELD) && !BINARY.test(text));
    const shown = isText ? text : lastLines(text);
    if (!isText && !shown) return;
    current.text = '';
    this.doubtful = undefined;
    this.show((doubtful ? textOf(doubtful, false) : '') + shown);
  }

  private show(text: string): void {
    const plain = text && this.plain.of(text);
    if (plain) this.listener(plain);
  }
}
