import type { CodePage } from './encoding';
import { lastAtMost } from './span';

/** Stands for any character beyond ASCII. */
export const WIDE = 0x7f;

// Compilers forgive blanks between the backslash and the line end.
const SPLICE = /\\[ \t]*(?:\r\n?|\n)/y;
const SPLICES = new RegExp(SPLICE, 'g');
// Text pasted from a web page or a PDF brings the wide and invisible spaces.
const WIDE_SPACE = /[\xa0\u2002\u2003\u2009\u200b\u202f\u3000\ufeff]/;
const encoder = new TextEncoder();

/** A text as the lexer wants it: continued lines joined, one byte to a character, and a line end after the last. */
export class JoinedText {
  readonly length: number;
  /** Where a continuation was removed, and how many characters had gone by then. */
  private readonly splices: number[] = [];
  private readonly removed: number[] = [];

  constructor(
    private readonly text: string,
    readonly codePage?: CodePage,
  ) {
    let removed = 0;
    for (let at = text.indexOf('\\'); at >= 0; at = text.indexOf('\\', at + 1)) {
      SPLICE.lastIndex = at;
      if (!SPLICE.test(text)) continue;
      this.splices.push(at - removed);
      removed += SPLICE.lastIndex - at;
      this.removed.push(removed);
    }
    this.length = text.length - removed;
  }

  /** The bytes that `writeTo` needs. */
  get room(): number {
    return this.text.length + 4;
  }

  /** Spares most files the search for lines to set aside. */
  get mentionsScl(): boolean {
    return /scl_|_SCL/.test(this.text);
  }

  writeTo(bytes: Uint8Array): void {
    const { text, splices, removed, length } = this;
    const { read, written } = encoder.encodeInto(text, bytes);
    if (read !== text.length || written !== read) {
      encoder.encodeInto(
        text.replace(/[^\0-\x7f]/g, (wide) => (WIDE_SPACE.test(wide) ? '\x1f' : '\x7f')),
        bytes,
      );
    }
    for (let i = 0; i < splices.length; i++) {
      bytes.copyWithin(
        splices[i],
        splices[i] + removed[i],
        (i + 1 < splices.length ? splices[i + 1] : length) + removed[i],
      );
    }
    bytes.fill(10, length, length + 4);
  }

  /** From an offset here to one of the original text. */
  originalOffset(offset: number): number {
    const splice = lastAtMost(this.splices, offset);
    return splice < 0 ? offset : offset + this.removed[splice];
  }

  slice(start: number, end: number): string {
    const piece = this.text.slice(this.originalOffset(start), this.originalOffset(end));
    return piece.length === end - start ? piece : piece.replace(SPLICES, '');
  }
}
