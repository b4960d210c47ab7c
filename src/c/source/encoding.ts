/** Reads files as people save them, and edits them without touching any other byte. */
import type { TextEdit } from './span';

export type CodePage = 'windows-1252' | 'shift_jis' | 'gbk';
export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | CodePage;
export type LineEnd = '\n' | '\r\n' | '\r';

export interface DecodedFile {
  /** Without a byte order mark or a final Ctrl-Z. Line ends are as in the file. */
  text: string;
  encoding: Encoding;
  bom: boolean;
  /** The file's first line end. */
  lineEnd: LineEnd;
  /** The bytes are not text; `text` is then empty. */
  binary: boolean;
}

const CTRL_Z = 0x1a;
const BOMS: [Encoding, number[]][] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];
// Some Node versions decode windows-1252 as Latin-1, which differs in these 32 places.
const CP1252_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

export const isCodePage = (encoding: Encoding): encoding is CodePage => !encoding.startsWith('utf-');

export function decodeAs(bytes: Uint8Array, encoding: Encoding): string {
  const text = new TextDecoder(encoding, { ignoreBOM: true }).decode(bytes);
  if (encoding !== 'windows-1252') return text;
  return text.replace(/[\x80-\x9f]/g, (c) => CP1252_HIGH[c.charCodeAt(0) - 0x80]);
}

function count(text: string, pattern: RegExp): number {
  return text.match(pattern)?.length ?? 0;
}

/** UTF-16 without a mark shows in the zero halves of its ASCII characters. */
function unmarkedUtf16(bytes: Uint8Array): Encoding | undefined {
  const pairs = Math.min(bytes.length >> 1, 512);
  const zeros = [0, 0];
  for (let i = 0; i < pairs * 2; i++) if (bytes[i] === 0) zeros[i & 1]++;
  if (zeros[1] > pairs / 2 && zeros[0] <= pairs / 16) return 'utf-16le';
  if (zeros[0] > pairs / 2 && zeros[1] <= pairs / 16) return 'utf-16be';
  return undefined;
}

/**
 * Chooses among the code pages by which reading looks most like writing. It matters beyond comments: the second byte
 * of a Shift-JIS or GBK character may be a backslash, which would otherwise join two lines or escape a quote.
 */
export function guessCodePage(bytes: Uint8Array, among?: readonly CodePage[]): CodePage {
  const western = decodeAs(bytes, 'windows-1252');
  const high = count(western, /[^\0-\x7f]/g);
  const amongAscii = count(western, /(?<![^\0-\x7f])[^\0-\x7f](?![^\0-\x7f]|\\|.[^\0-\x7f])/g);
  const inWords = count(western, /(?<=[A-Za-z])[À-ÿ]{2}(?=[a-z])/g) * 2;
  const endingWords = count(western, /(?<=[a-z]{2})[à-ÿ]\\/g);
  const japanese = decodeAs(bytes, 'shift_jis');
  const chinese = decodeAs(bytes, 'gbk');
  const broken = (text: string): number => count(text, /[\ufffd\ue000-\uf8ff]/g) * 8;
  const kana = count(japanese, /[\u2103\u3000-\u30ff\uff01-\uff5e]/g);
  // Half-width kana share their bytes with common Chinese; their sound marks give them away.
  const halfWidth = count(japanese, /[\uff76-\uff84\uff8a-\uff8e]\uff9e|[\uff71-\uff9c\uff9e\uff9f]\uff70/g);
  const onlyHalfWidth = !/[^\0-\x7f\uff66-\uff9f]/.test(japanese);
  const kanji = count(japanese, /[\u4e00-\u9fff]/g);
  const hanzi = count(chinese, /[\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]/g);
  // GB 2312, which holds the common characters, has both bytes from A1 up.
  const common = count(western, /[\xa1-\xf7][\xa1-\xfe]/g);
  const scores: [CodePage, number][] = [
    ['windows-1252', (amongAscii + inWords + endingWords) * 2.5 - high * 0.25 - count(western, /[\x80-\x9f]/g) * 8],
    [
      'shift_jis',
      kana * 2.5 + kanji * 1.5 + (onlyHalfWidth ? (halfWidth > 1 ? high * 1.1 : -high) : 0) - broken(japanese),
    ],
    ['gbk', hanzi + Math.min(common, hanzi) - broken(chinese)],
  ];
  return scores
    .filter(([page]) => among?.includes(page) ?? true)
    .reduce((best, next) => (next[1] > best[1] ? next : best))[0];
}

function looksBinary(text: string): boolean {
  if (!/[^\t-\r -\uffff]/.test(text.slice(0, 4096))) return false;
  const head = text.slice(0, 4096).replace(/\0+$/, (padding) => (padding.length < text.length ? '' : padding));
  let controls = 0;
  for (let i = 0; i < head.length; i++) {
    const code = head.charCodeAt(i);
    if (code < 9 || (code > 13 && code < 26)) controls++;
  }
  return controls > 1 && controls * 50 > head.length;
}

const markOf = (bytes: Uint8Array) => BOMS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));

/** What its first bytes show. UTF-16 always shows there. */
export function evidentEncoding(bytes: Uint8Array): Encoding | undefined {
  return markOf(bytes)?.[0] ?? (bytes[0] && bytes[1] && bytes[2] && bytes[3] ? undefined : unmarkedUtf16(bytes));
}

export function decodeFile(bytes: Uint8Array): DecodedFile {
  const marked = markOf(bytes);
  let encoding = evidentEncoding(bytes);
  let end = bytes.length;
  if (!encoding?.startsWith('utf-16')) while (bytes[end - 1] === CTRL_Z) end--;
  else if (end % 2 === 1 && bytes[end - 1] === CTRL_Z) end--;
  const body = bytes.subarray(marked?.[1].length ?? 0, end);
  let text = decodeAs(body, encoding ?? 'utf-8');
  const binary = looksBinary(text);
  if (binary) text = '';
  if (!encoding && text.includes('\ufffd')) {
    const isMostlyUtf8 = count(text, /[^\0-\x7f\ufffd]/g) > 4 * count(text, /\ufffd/g);
    encoding = isMostlyUtf8 ? 'utf-8' : guessCodePage(body);
    text = decodeAs(body, encoding);
  }
  if (text.charCodeAt(text.length - 1) === CTRL_Z) text = text.slice(0, -1);
  const lineEnd = (/\r\n?|\n/.exec(text)?.[0] ?? '\n') as LineEnd;
  return { text, encoding: encoding ?? 'utf-8', bom: marked !== undefined, lineEnd, binary };
}

const codePages = new Map<Encoding, Map<string, number[]>>();

/** The platform only decodes code pages, so their encoders are made by decoding every code. */
export function codePage(encoding: Encoding): Map<string, number[]> {
  let table = codePages.get(encoding);
  if (table) return table;
  table = new Map();
  const decoder = new TextDecoder(encoding);
  for (let lead = 0x80; lead <= 0xff; lead++) {
    const single = decodeAs(Uint8Array.of(lead), encoding);
    if (single.length === 1 && single !== '\ufffd') table.set(single, [lead]);
    else {
      for (let trail = 0x40; trail < 0xff; trail++) {
        const pair = decoder.decode(Uint8Array.of(lead, trail));
        if (pair.length === 1 && pair !== '\ufffd' && !table.has(pair)) table.set(pair, [lead, trail]);
      }
    }
  }
  codePages.set(encoding, table);
  return table;
}

/** The bytes that decoded text came from. What could not be decoded was one byte. */
export function bytesInFile(text: string, page: CodePage): number[] {
  return [...text].flatMap((each) => (each < '\x80' ? each.charCodeAt(0) : (codePage(page).get(each) ?? 0xff)));
}

/** Applies edits that do not overlap. */
export function editText(text: string, edits: readonly TextEdit[]): string {
  let result = '';
  let copied = 0;
  for (const edit of [...edits].sort((a, b) => a.start - b.start)) {
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  return result + text.slice(copied);
}
