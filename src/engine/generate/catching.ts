/** The edits after which a function is intercepted at its definition, where no call can pass it by. */
import type { Changes } from '../../board';
import { decodeFile, editFile } from '../../c';
import { baseName, directoryOf, joinPath, relativePath } from '../../c/source/file-system';
import type { TextEdit } from '../../c/source/span';
import { isHeader, isSource } from '../../project/model/paths';
import type { Files } from '../../workspace/workspace';
import type { Session } from '../session';
import type { Plan } from '../wizards/choices';
import { existing } from '../wizards/destination';
import { planEdits, refused } from '../wizards/plan';
import { linkingOf } from './linking';

const COMMENTS = /\/\*[\s\S]*?\*\/|\/\/.*/g;
const blanked = (text: string): string => text.replace(COMMENTS, (comment) => comment.replace(/[^\r\n]/g, ' '));

const groupOf = (source: string): string => `SCL_${baseName(source).replace(/\W/g, '_').toUpperCase()}`;

/** After the last include before `end`, or after the group that holds that one if the group ends first. */
function afterIncludes(code: string, end: number): number {
  let [at, depth, included] = [0, 0, 0];
  for (const { 0: line, 1: word, index } of code.slice(0, end).matchAll(/^[ \t]*#[ \t]*(\w+).*(?:\r\n?|\n)/gm)) {
    if (word.startsWith('if')) depth++;
    if (word === 'endif') depth--;
    if (word === 'include' || (word === 'endif' && depth < included)) [at, included] = [index + line.length, depth];
  }
  return at;
}

/** `header` is the IM's prototype header: its path in the workspace, or its name if it is found by an option. */
export function planCatching(session: Session, name: string, header: { path: string } | { name: string }): Plan {
  const title = `Catch every call of ${name}`;
  const pragma = session.catalog.interfaces.get(name)?.captured.pragma;
  const place = linkingOf(session).definitions.get(name);
  const [capture, source] = [pragma && existing(session, pragma.span.file), place && existing(session, place.file)];
  if (!pragma || !capture || pragma.source.operator)
    return refused(title, 'Its capture is not a #pragma line of this workspace.');
  if (!place || !source) return refused(title, 'Its definition is not in this workspace.');

  const code = blanked(source.text);
  const lineStart = code.split(/(?<=\n|\r(?!\n))/, place.line - 1).join('').length;
  const last = name.replace(/^.*::/, '');
  const found = new RegExp(`^.*?\\b${last}(?=\\s*\\()`).exec(code.slice(lineStart));
  if (!found) return refused(title, `A macro makes its definition, at ${place.file}:${place.line}. Edit that by hand.`);
  const end = lineStart + found[0].length;

  const group = groupOf(place.file);
  const include = 'path' in header ? relativePath(directoryOf(place.file), header.path) : header.name;
  const at = afterIncludes(code, lineStart);
  const edits: TextEdit[] = [
    ...(code.includes(`#define ${group}`)
      ? []
      : [{ start: at, end: at, text: `#define ${group}\n#include "${include}"\n` }]),
    { start: end - last.length, end, text: `srTEST_INTERCEPT(${last})` },
  ];
  const closing = blanked(capture.text).lastIndexOf(')', pragma.span.end);
  const context = { start: closing, end: closing, text: `, "DEFINITION", "EXPLICIT", "${group}"` };
  const files = [
    { file: source, edits },
    { file: capture, edits: [context] },
  ];
  return { ...planEdits(session, title, files), remark: `${baseName(place.file)} needs the IM's header from here on.` };
}

/** `changes`, and the way back for each source whose IM header they delete, since it would no longer compile. */
export function withoutCatching(files: Files, changes: Changes): Changes {
  const result = new Map(changes);
  const bytesOf = (path: string): Uint8Array | undefined => (result.has(path) ? result : files).get(path);
  const textOf = (path: string): string => decodeFile(bytesOf(path) ?? new Uint8Array()).text;
  const replace = (path: string, pattern: string): void => {
    const bytes = bytesOf(path);
    const edits = [...textOf(path).matchAll(new RegExp(pattern, 'g'))].map(({ 0: found, groups, index }) => ({
      start: index,
      end: index + found.length,
      text: groups?.kept ?? '',
    }));
    if (bytes && edits.length > 0) result.set(path, editFile(bytes, edits));
  };
  const groups = [...files.keys()].filter(isSource).flatMap((path) => {
    const lines = `#define ${groupOf(path)}\\s+#include "(.*)"(?:\\r\\n?|\\n)`;
    const header = new RegExp(lines).exec(textOf(path))?.[1];
    if (header === undefined || !changes.has(joinPath(directoryOf(path), header))) return [];
    replace(path, `${lines}|srTEST_INTERCEPT\\((?<kept>\\w+)\\)`);
    return groupOf(path);
  });
  if (groups.length > 0)
    for (const path of [...files.keys()].filter(isHeader))
      replace(path, `, "DEFINITION", "EXPLICIT", "(?:${groups.join('|')})"`);
  return result;
}
