/**
 * A stretch of a file. `start` and `end` index its decoded text, which has no byte order mark and keeps its line ends.
 * Lines and columns count from 1, columns in UTF-16 units; the end is exclusive.
 */
export interface Span {
  file: string;
  start: number;
  end: number;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

/** Replaces `start` to `end` of a file's decoded text. */
export interface TextEdit {
  start: number;
  end: number;
  text: string;
}

/** The span from the start of one to the end of another in the same file. */
export function joinSpans(first: Span, last: Span): Span {
  if (first.file !== last.file || last.end < first.start) return first;
  return { ...first, end: last.end, endLine: last.endLine, endColumn: last.endColumn };
}

/** For what concerns a file as a whole. */
export function startOfFile(file: string): Span {
  return { file, start: 0, end: 0, line: 1, column: 1, endLine: 1, endColumn: 1 };
}

/** The index of the last of the ascending `values` that is at most `value`; -1 if there is none. */
export function lastAtMost(values: ArrayLike<number>, value: number): number {
  let low = 0;
  let high = values.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (values[middle] <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** Converts between offsets and lines. LF, CR LF and CR each end a line. */
export class LineMap {
  private readonly starts: Int32Array;

  constructor(text: string) {
    let starts = new Int32Array(256);
    let count = 1;
    const lines = text.includes('\r') ? text.replace(/\r(?!\n)/g, '\n') : text;
    for (let at = lines.indexOf('\n'); at >= 0; at = lines.indexOf('\n', at + 1)) {
      if (count === starts.length) {
        const full = starts;
        starts = new Int32Array(Math.min(count * 4, text.length + 1));
        starts.set(full);
      }
      starts[count++] = at + 1;
    }
    this.starts = starts.subarray(0, count);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  lineOf(offset: number): number {
    return lastAtMost(this.starts, offset) + 1;
  }

  offsetOf(line: number, column = 1): number {
    return this.starts[Math.min(Math.max(line, 1), this.starts.length) - 1] + column - 1;
  }

  span(file: string, start: number, end: number): Span {
    const line = this.lineOf(start);
    const endLine = end < this.starts[line] ? line : this.lineOf(end);
    const column = start - this.starts[line - 1] + 1;
    return { file, start, end, line, column, endLine, endColumn: end - this.starts[endLine - 1] + 1 };
  }
}
