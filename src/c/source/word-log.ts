import { resized, type Word, wordRoom } from './words';

/** The page on which each word was last logged. One parse runs at a time, so all logs share these. */
let pages = new Int32Array(0);
let page = 0;

/** The words whose meaning a parse asked for or set, in order, and once to a page. */
export class WordLog {
  length = 0;
  private words = new Int32Array(1 << 10);
  private readonly firstPage = ++page;

  add(word: Word): void {
    if (word >= pages.length) pages = resized(pages, wordRoom());
    if (pages[word] === page) return;
    pages[word] = page;
    if (this.length === this.words.length) this.words = resized(this.words, this.length * 4);
    this.words[this.length++] = word;
  }

  /** Only while this is the latest log. */
  has(word: Word): boolean {
    return pages[word] >= this.firstPage;
  }

  /** Starts a page, and gives its position. */
  turn(): number {
    page++;
    return this.length;
  }

  slice(from = 0, to = this.length): Int32Array {
    return this.words.subarray(from, to);
  }
}
