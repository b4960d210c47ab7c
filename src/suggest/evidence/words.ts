/** Names as lists of words, and what programmers commonly mean by each word. None is a particular library's. */

export type Words = readonly string[];

export const vocabulary = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));
/** Finds any of these as a part of a word. */
export const stems = (text: string): RegExp => new RegExp(text.replaceAll(' ', '|'), 'i');
/** Finds any of these in prose, as whole words. Each may hold several, with `|` between. */
export const phrases = (...texts: string[]): RegExp =>
  new RegExp(`\\b(?:${texts.join('|').replaceAll(' ', '\\s+')})\\b`, 'i');

export const LENGTH = vocabulary('len length size sz siz cb cch bytes nbytes nbyte cap capacity room space');
export const NUMBER = vocabulary('n num nb nr count cnt number amount nelem nelems nmemb nitems argc qty quantity');
/** They may stand in a count's name without saying what it counts. */
export const FILLER = vocabulary(
  'of in the max maximum total to byte avail available ptr p pointer buf buff buffer array arr list data elem element elements item items entry entries',
);
export const BUFFER = vocabulary(
  'buf buff buffer bufs data bytes payload blob packet pkt frame msg message mem memory block chunk body content contents array arr list vec vector table samples src source dst dest input output tx rx plaintext ciphertext values items elements entries matrix pixels',
);
/** At the end of a name they make it one value about a buffer, as in `pkt_type`. */
export const PROPERTY = vocabulary('type kind mode status level rate power rssi');
/** Bytes that are surely several, though nothing may say how many. */
export const BYTES = vocabulary(
  'key iv nonce digest hash mac hmac cmac mic tag sig signature salt seed uuid uid secret page serial ssid bssid random entropy block',
);
/** Several bytes too, unless they are of type `char`. */
export const BINARY = vocabulary('md req request rsp resp response reply');
export const TEXT = vocabulary(
  'name str string text txt path file filename dir directory url uri label title fmt format host hostname desc description prefix suffix version password user username pattern utf8 sql query cmd command line comment',
);
/** Text that is seldom passed with a length. */
export const TERMINATED = vocabulary('name path file filename dir directory url uri fmt format host hostname mode');
export const CONTEXT = vocabulary(
  'ctx context user userdata usr cookie opaque priv private closure baton handle arg args param params self this instance inst dev ctrl client env owner rng state',
);
export const STATE = vocabulary(
  'ctx context state handle operation op stream instance inst obj object dev device driver session conn connection cb tcb pcb',
);
export const SETTINGS = vocabulary(
  'config cfg conf configuration settings options opts params parameters init attr setup',
);
export const INWARD = vocabulary('in input src source tx from send wr write');
export const OUTWARD = vocabulary(
  'out output dst dest destination rx result res ret recv receive rd read resp response rsp reply answer',
);
/** Names for the two sides of a function that turns one buffer into another. */
const SOURCE = vocabulary('in input src source');
const DESTINATION = vocabulary('out output dst dest destination sink');

export function sideOf(words: Words): 'source' | 'destination' | undefined {
  const [isSource, isDestination] = [has(words, SOURCE), has(words, DESTINATION)];
  return isSource === isDestination ? undefined : isSource ? 'source' : 'destination';
}

export const BOTH_WAYS = vocabulary('inout io iv state counter inplace');
export const FILLED = vocabulary(
  'actual written read received transferred filled used got done returned ret out sent copied needed required consumed produced rx',
);
export const AFTERWARDS = vocabulary('actual written received consumed produced outl');
/** What a length may count instead of elements. */
export const OTHER_UNITS = vocabulary('bit bits bitlen nbits sector sectors blocks nblocks pages frames');
/** A number with one of these in its name is no buffer's count. */
export const NOT_A_COUNT = vocabulary(
  'timeout ms us retry retries stack offset off index idx id flag flags type mode iter iteration iterations round rounds delay tick ticks stride pitch align alignment repeat min width height addr address',
);

export const FILLS = vocabulary(
  'get read recv receive rx fetch query peek retrieve poll pop dequeue export generate gen random rand fill dump stat info list enumerate enum scan measure sample finish final digest format print compute calc calculate find lookup pull gets wait',
);
export const TAKES = vocabulary(
  'set write send transmit tx put push enqueue update add append insert program load import feed post publish verify check compare cmp configure config play submit store puts',
);
export const MODIFIES = vocabulary(
  'transfer xfer exchange transceive swap sort reverse inplace shuffle xor toggle modify next advance increment normalize scale invert transform filter process crypt encrypt decrypt ioctl',
);
/** Memory that an object is given to work in. */
export const STORAGE = vocabulary('buf buff buffer mem memory pool heap storage state work workspace');
export const READS = vocabulary('read recv receive pread recvfrom');
export const CREATES = vocabulary('new create open alloc allocate make dup clone acquire connect');
export const ALLOCATES = vocabulary('alloc malloc calloc realloc allocate zalloc');
export const SETS_UP = vocabulary('init initialize initialise start create');
export const CONSTRUCTS = vocabulary('init initialize initialise');
export const DESTROYS = vocabulary('free close destroy delete del release unref dispose deinit uninit cleanup');
export const INITIALIZES = vocabulary('init initialize initialise setup start starts begin reset');
export const ENLISTS = vocabulary('open add register subscribe attach start insert');
export const DELISTS = vocabulary('close remove unregister deregister unsubscribe detach stop cancel');
/** What these do with a pointer depends on its address. */
export const ADDRESSES = vocabulary('free realloc dealloc unmap munmap mmap mprotect mlock munlock madvise msync');
export const COMPLETION = vocabulary('complete completed completion cplt done finished');
export const LATER = vocabulary('dma edma async nonblocking it');

/** Prefixes that state a type, as in `pBuffer` and `u32Size`. */
const HUNGARIAN = /^(?:p{1,2}|lp|p?[usi](?:8|16|32|64)|p?u[cslxi]|p[vcbux]|dw|lpv|lpb|p?sz|lpsz|[uxwz])$/;
const COUNT_PARTS = 'length|len|size|sz|count|cnt|bytes|bits';
const JOINED = new RegExp(`^([a-z0-9]+?)(${COUNT_PARTS})p?$|^(in|out|src|dst|tx|rx|user|max|num)([a-z]{3,})$`);
const WHOLE = vocabulary(
  'nbytes nbits input output index info init instance inst inout inplace insert int integer interface interval invert increment internal number numeric maximum userdata username account discount resize outer inner',
);
const SECOND_PARTS = new Set([...BUFFER, ...TEXT, 'ptr', 'val', 'value']);

function split(word: string): string[] {
  if (/^[a-z]+[1-4]$/.test(word)) return [...split(word.slice(0, -1)), word.slice(-1)];
  const match = WHOLE.has(word) ? null : JOINED.exec(word);
  if (!match) return [word];
  if (match[1]) return [...split(match[1]), match[2]];
  return match[3] === 'num' || match[3] === 'max' || SECOND_PARTS.has(match[4]) ? [match[3], match[4]] : [word];
}

/** In lower case, with nothing left out. */
export function plainWords(name: string): string[] {
  return (name.match(/[A-Z]+\d*(?![a-z])|[A-Z]?[a-z]+\d*|\d+/g) ?? []).map((word) => word.toLowerCase());
}

const known = new Map<string, Words>();
const MOST_KNOWN = 50_000;

/** Of a parameter or member: `pRxBuf`, `rx_buf` and `rxbuf` all give `rx buf`. */
export function wordsOf(name: string): Words {
  let words = known.get(name);
  if (!words) {
    const plain = plainWords(name);
    const prefixed = plain.length > 1 && HUNGARIAN.test(plain[0]) && (plain[0][0] === 'p' || /[A-Z]/.test(name));
    words = plain.slice(prefixed ? 1 : 0).flatMap(split);
    if (known.size > MOST_KNOWN) known.clear();
    known.set(name, words);
  }
  return words;
}

export function has(words: Words, set: ReadonlySet<string>): boolean {
  for (const word of words) if (set.has(word)) return true;
  return false;
}

export const lastIsIn = (words: Words, set: ReadonlySet<string>): boolean => set.has(words.at(-1) ?? '');

export function singular(word: string): string {
  if (word.length < 3 || !word.endsWith('s') || /(?:ss|us|is|as|os)$/.test(word)) return word;
  return word
    .replace(/(?<=ind|vert)ices$/, 'ex')
    .replace(/ies$/, 'y')
    .replace(/(?<=ss|x|ch)es$|s$/, '');
}

export function isPlural(words: Words): boolean {
  const last = words.at(-1) ?? '';
  return singular(last) !== last || /^(?:infos|datas|children|argv|iov|iovec)$/.test(last);
}

/** One is the other, or the start of it. */
export function alike(a: string, b: string): boolean {
  const [short, long] = a.length < b.length ? [singular(a), singular(b)] : [singular(b), singular(a)];
  return short === long || (short.length >= 2 && long.startsWith(short) && !/\d$/.test(long));
}

const LEADING_VERB = /^(get|set|read|write|send|recv)(.{2,})$/;

/** Of a function: `getsockname` starts with a verb too. */
export function functionWords(name: string): Words {
  return plainWords(name).flatMap((word) => {
    const match = /^(?:setup|settings?|ready|reader|writer|sender)$/.test(word) ? null : LEADING_VERB.exec(word);
    return match ? [match[1], match[2]] : word;
  });
}
