/** A glance at a source's text, far cheaper than reading it, which tells what it may define. */
import { baseName, decodeFile } from '../../c';
import { remembered } from '../collections';

export interface Mentions {
  /** The names that stand outside every body and bracket: those of its functions and variables, and of their types. */
  outer: ReadonlySet<string>;
  /** The names in brackets there, of which a macro may make a definition. */
  bracketed: ReadonlySet<string>;
  /** The file names in its `#include` lines. */
  includes: ReadonlySet<string>;
}

const COMMENT = String.raw`\/\*[^]*?(?:\*\/|$)|\/\/[^\n]*`;
const LITERAL = String.raw`"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'`;
const DIRECTIVE = String.raw`#(?:\\\r?\n|[^\n/]|\/(?![*/]))*`;
const PIECES = new RegExp(`${COMMENT}|${LITERAL}|${DIRECTIVE}|\\w+|[{}()]`, 'g');

function scan(text: string): Mentions {
  const [outer, bracketed, includes] = [new Set<string>(), new Set<string>(), new Set<string>()];
  let [braces, brackets] = [0, 0];
  for (const { 0: piece, index } of text.matchAll(PIECES)) {
    const startsLine = index === 0 || text[index - 1] === '\n';
    // Both branches of an `#if` may open a body, and a namespace holds definitions, so the margin counts too.
    if (piece === '}' && startsLine) braces = brackets = 0;
    else if (piece === '{')
      braces += Number(!/(?:"C"|\bnamespace[\s\w:]*)\s*$/.test(text.slice(Math.max(0, index - 60), index)));
    else if (piece === '}') braces = Math.max(0, braces - 1);
    else if (piece === '(') brackets++;
    else if (piece === ')') brackets = Math.max(0, brackets - 1);
    else if (piece[0] === '#') includes.add(baseName(/^#\s*include\s*["<]([^">]*)/.exec(piece)?.[1] ?? ''));
    else if (braces === 0 && /^[A-Za-z_]/.test(piece)) (brackets === 0 ? outer : bracketed).add(piece);
  }
  return { outer, bracketed, includes };
}

const known = new WeakMap<Uint8Array, Mentions>();

export const mentionsIn = (bytes: Uint8Array): Mentions => remembered(known, bytes, () => scan(decodeFile(bytes).text));
