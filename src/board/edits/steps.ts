/**
 * Lines added to a project's files. Each ends with a mark, by which it is found again: so adding them twice changes
 * nothing, one that is no longer wanted goes, and taking them all out gives back the very bytes that were there.
 */
import { decodeFile } from '../../c/source/encoding';
import type { TextEdit } from '../../c/source/span';
import { editFile } from '../../c/source/writing';
import { lineStart, nextLine } from '../survey/code';

export const MARKS = { c: '/* SCL Studio */', script: '# SCL Studio' } as const;

/** One thing to do to a project. With no `place`, only the user can do it. */
export interface Step {
  /** The line to add, where it is a line. */
  line?: string;
  /** Where it goes, or what to do. */
  words: string;
  path?: string;
  place?: Place;
  /** That of the line before which it goes. */
  lineNumber?: number;
  /** The project has it already. */
  done?: boolean;
}

export interface Place {
  /** An offset into the file's text: the start of a line, unless the statement must share one. */
  at: number;
  indent: string;
  mark: keyof typeof MARKS;
}

export const indentAt = (text: string, at: number): string =>
  /^[ \t]*/.exec(text.slice(lineStart(text, at)))?.[0] ?? '';

/** For a build file: on a line of its own after the one that holds `at`. */
export const afterLine = (text: string, at: number, indent = ''): Place => ({
  at: nextLine(text, at),
  indent,
  mark: 'script',
});

function insertion(text: string, line: string, { at, indent, mark }: Place): TextEdit {
  const marked = `${line} ${MARKS[mark]}`;
  if (at === lineStart(text, at)) return { start: at, end: at, text: `${indent}${marked}\n` };
  return { start: at, end: at, text: at === text.length ? `\n${indent}${marked}` : ` ${marked} ` };
}

/** A whole line with its end, or else a statement within a line. */
const ADDED =
  /^[ \t]*((?:#include "[^"\r\n]*"|(?:for \(;;\) )?[\w.]+\(\w*\);) \/\* SCL Studio \*\/|\S.* # SCL Studio)(\r\n?|\n|$)| ((?:for \(;;\) )?[\w.]+\(\w*\); \/\* SCL Studio \*\/) /gm;

export const hasMarks = (text: string): boolean => text.includes(MARKS.c) || text.includes(MARKS.script);

/** Adds the steps' lines that are not done, and takes out the marked lines that no step has. */
export function withSteps(bytes: Uint8Array, steps: readonly Step[], wanted: readonly Step[]): Uint8Array {
  const { text } = decodeFile(bytes);
  const kept = new Set(wanted.flatMap(({ line }) => Object.values(MARKS).map((mark) => `${line} ${mark}`)));
  const edits = steps.flatMap(({ line, place, done }) => (line && place && !done ? insertion(text, line, place) : []));
  const added = edits.length > 0 ? editFile(bytes, edits) : bytes;
  return withoutLines(added, kept);
}

/** One at a time, since a file's last line takes with it the end of the line before, which may be going too. */
function withoutLines(bytes: Uint8Array, kept: ReadonlySet<string>): Uint8Array {
  const { text } = decodeFile(bytes);
  const found = [...text.matchAll(ADDED)].findLast(([, line, , statement]) => !kept.has(line ?? statement));
  if (!found) return bytes;
  const endBefore = found[2] === '' ? (/(?:\r\n?|\n)$/.exec(text.slice(0, found.index))?.[0] ?? '') : '';
  const edit = { start: found.index - endBefore.length, end: found.index + found[0].length, text: '' };
  return withoutLines(editFile(bytes, [edit]), kept);
}
