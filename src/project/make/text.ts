/** Make's functions that only work on text. Each takes as many arguments as it names. */
import { stemOf, withStem, wordsOf } from './variables';

const eachWord = (text: string, change: (word: string) => string | string[]): string =>
  wordsOf(text).flatMap(change).join(' ');

export function patsubst(pattern: string, replacement: string, text: string): string {
  return eachWord(text, (word) => {
    const stem = stemOf(pattern, word);
    if (stem === undefined) return word;
    return (pattern.includes('%') ? withStem(replacement, stem) : replacement) || [];
  });
}

function filter(patterns: string, text: string, keep: boolean): string {
  const plain = new Set(wordsOf(patterns));
  const wild = [...plain].filter((pattern) => pattern.includes('%'));
  const fits = (word: string): boolean => plain.has(word) || wild.some((each) => stemOf(each, word) !== undefined);
  return eachWord(text, (word) => (fits(word) === keep ? word : []));
}

const SUFFIX = /\.[^./]*$/;

export const TEXT_FUNCTIONS: Record<string, (...parts: string[]) => string> = {
  subst: (from, to, text) => (from === '' ? text + to : text.split(from).join(to)),
  patsubst: (pattern, replacement, text) => patsubst(pattern.trim(), replacement, text),
  strip: (text) => wordsOf(text).join(' '),
  findstring: (wanted, text) => (text.includes(wanted) ? wanted : ''),
  filter: (patterns, text) => filter(patterns, text, true),
  'filter-out': (patterns, text) => filter(patterns, text, false),
  sort: (text) => [...new Set(wordsOf(text))].sort().join(' '),
  word: (n, text) => wordsOf(text)[Number(n) - 1] ?? '',
  wordlist: (first, last, text) =>
    wordsOf(text)
      .slice(Number(first) - 1, Number(last))
      .join(' '),
  words: (text) => `${wordsOf(text).length}`,
  firstword: (text) => wordsOf(text)[0] ?? '',
  lastword: (text) => wordsOf(text).at(-1) ?? '',
  dir: (text) => eachWord(text, (word) => word.slice(0, word.lastIndexOf('/') + 1) || './'),
  notdir: (text) => eachWord(text, (word) => word.slice(word.lastIndexOf('/') + 1)),
  suffix: (text) => eachWord(text, (word) => SUFFIX.exec(word)?.[0] ?? []),
  basename: (text) => eachWord(text, (word) => word.replace(SUFFIX, '')),
  addsuffix: (suffix, text) => eachWord(text, (word) => word + suffix),
  addprefix: (prefix, text) => eachWord(text, (word) => prefix + word),
  join(left, right) {
    const [a, b] = [wordsOf(left), wordsOf(right)];
    return Array.from({ length: Math.max(a.length, b.length) }, (_, at) => (a[at] ?? '') + (b[at] ?? '')).join(' ');
  },
};
