/** Text from a target must not steer a terminal, or reorder what stands around it. */

const CONTROLS = /[^\P{Cc}\n\t]|[\p{Bidi_Control}\u2028\u2029]/gu;
/** What follows ESC in a sequence for colour or the cursor, whole and cut short. */
const SEQUENCE = /^\[[0-?]{0,32}[ -/]?[@-~]/;
const SEQUENCE_START = /^(\[[0-?]{0,32}[ -/]?)?$/;
const ESC = '\x1b';

/** Writes each control character but newline and tab as C would. */
export const printable = (text: string): string =>
  text.replace(CONTROLS, (character) => {
    const code = character.charCodeAt(0);
    return `\\${code > 0xff ? 'u' : 'x'}${code.toString(16).padStart(code > 0xff ? 4 : 2, '0')}`;
  });

/** Takes the colours out of console text, and ends its lines with a newline alone, however it is cut up. */
export class PlainText {
  private unfinished = '';
  private last: 'text' | 'return' | 'newline' = 'newline';

  of(text: string): string {
    const [first, ...escaped] = (this.unfinished + text).split(ESC);
    this.unfinished = escaped.length > 0 && SEQUENCE_START.test(escaped.at(-1) ?? '') ? ESC + escaped.pop() : '';
    const plain =
      first + escaped.map((part) => (SEQUENCE.test(part) ? part.replace(SEQUENCE, '') : ESC + part)).join('');
    return printable(plain.replace(/[\r\n]|[^\r\n]+/g, (part) => this.withLineEnds(part)));
  }

  /** A return would write over its line, so it ends the line instead. */
  private withLineEnds(part: string): string {
    const { last } = this;
    if (part === '\r') {
      if (last === 'text') this.last = 'return';
      return last === 'text' ? '\n' : '';
    }
    this.last = part === '\n' ? 'newline' : 'text';
    return part === '\n' && last === 'return' ? '' : part;
  }
}
