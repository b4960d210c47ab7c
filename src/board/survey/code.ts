/**
 * A glance at C source, with no preprocessor: a project's sources must be readable here even when their SDK is absent.
 * Every offset is also one of the file's text.
 */
import { decodeFile } from '../../c/source/encoding';

export interface Source {
  path: string;
  text: string;
  /** The text with blanks for comments, the insides of literals, what `#if 0` leaves out, and `added`. */
  code: string;
  /** The statements that the Studio put there. The project is judged without them. */
  added: string[];
}

/** From an opening bracket to its partner. */
export interface Block {
  open: number;
  close: number;
}

export interface Definition extends Block {
  name: string;
  source: Source;
  /** Where its name is. */
  start: number;
}

const blank = (text: string): string => text.replace(/[^\r\n]/g, ' ');

function withoutDisabled(code: string): string {
  let [depth, from] = [0, 0];
  let result = code;
  for (const { 0: line, 1: word, index } of code.matchAll(/^[ \t]*#[ \t]*(if|el|endif).*/gm)) {
    if (depth === 0) {
      if (/if[ \t]+0\s*$/.test(line)) [depth, from] = [1, index + line.length];
    } else if (word === 'if') depth++;
    else if (word === 'endif' || depth === 1) {
      if (--depth === 0) result = result.slice(0, from) + blank(code.slice(from, index)) + result.slice(index);
    }
  }
  return result;
}

/** Where each branch of a condition opens or closes the same block, only the first may count. */
function withOneBranch(code: string): string {
  const balance = (text: string): number => text.split('{').length - text.split('}').length;
  const groups: { start: number; isLater: boolean }[] = [];
  let result = code;
  for (const { 0: line, 1: word, index } of code.matchAll(/^[ \t]*#[ \t]*(if|el|endif).*/gm)) {
    const ended = word === 'if' ? undefined : groups.pop();
    const branch = ended?.isLater ? result.slice(ended.start, index) : '';
    if (ended && balance(branch) !== 0) result = result.slice(0, ended.start) + blank(branch) + result.slice(index);
    // The branch after `#if 0` is the first that counts.
    const isLater = !!ended && (ended.isLater || /\S/.test(result.slice(ended.start, index)));
    if (word !== 'endif') groups.push({ start: index + line.length, isLater });
  }
  return result;
}

const COMMENT_OR_LITERAL = /\/\*[\s\S]*?(?:\*\/|$)|\/\/.*|"(?:[^"\\\r\n]|\\[\s\S])*"|'(?:[^'\\\r\n]|\\.){1,4}'/g;
const ADDED = /(?:for \(;;\) )?[\w.]+\(\w*\);(?= \/\* SCL Studio \*\/)/g;
const read = new WeakMap<Uint8Array, Omit<Source, 'path'>>();

export function sourceOf(path: string, bytes: Uint8Array): Source {
  let known = read.get(bytes);
  if (!known) {
    const { text } = decodeFile(bytes);
    const masked = text
      .replace(ADDED, blank)
      .replace(COMMENT_OR_LITERAL, (found) => (found[0] === '/' ? blank(found) : `"${blank(found.slice(1, -1))}"`));
    known = { text, code: withOneBranch(withoutDisabled(masked)), added: text.match(ADDED) ?? [] };
    read.set(bytes, known);
  }
  return { path, ...known };
}

/** Where the bracket at `open` closes, or -1. */
export function closing(code: string, open: number): number {
  const [left, right] = code[open] === '(' ? '()' : '{}';
  for (let at = open, depth = 0; at < code.length; at++) {
    if (code[at] === left) depth++;
    else if (code[at] === right && --depth === 0) return at;
  }
  return -1;
}

/** `names` is a regular expression. A macro that stands for a whole prototype needs no parentheses. */
export function definitions(source: Source, names: string): Definition[] {
  const { code } = source;
  const heads = new RegExp(`(?<![\\w.:>])(${names})\\s*(?:\\([^(){};]*\\)\\s*)?\\{`, 'g');
  return [...code.matchAll(heads)].flatMap(({ 0: head, 1: name, index: start }) => {
    const open = start + head.length - 1;
    const close = closing(code, open);
    return close < 0 ? [] : { name, source, start, open, close };
  });
}

export const bodyOf = ({ source, open, close }: Definition): string => source.code.slice(open, close + 1);

/** A body with blanks for its directives and the insides of its inner blocks, which leaves its own statements. */
export function outermost(code: string, { open, close }: Block): string {
  let body = code.slice(open + 1, close).replace(/^[ \t]*#(?:.*\\\r?\n)*.*/gm, blank);
  for (let at = body.indexOf('{'); at >= 0; at = body.indexOf('{', at + 1)) {
    const end = closing(body, at);
    if (end > 0) body = body.slice(0, at + 1) + blank(body.slice(at + 1, end)) + body.slice(end);
  }
  return body;
}

export const lineStart = (text: string, at: number): number =>
  at === 0 ? 0 : Math.max(text.lastIndexOf('\n', at - 1), text.lastIndexOf('\r', at - 1)) + 1;

/** The start of the line after the one that holds `at`, or the end of the text. */
export function nextLine(text: string, at: number): number {
  const end = /\r\n?|\n|$/g;
  end.lastIndex = at;
  end.exec(text);
  return end.lastIndex;
}

/** Whether an `#if` after `from` is still open at `at`. */
export function isConditional(code: string, from: number, at: number): boolean {
  const count = (directive: RegExp): number => code.slice(from, at).match(directive)?.length ?? 0;
  return count(/^[ \t]*#[ \t]*if/gm) > count(/^[ \t]*#[ \t]*endif/gm);
}
