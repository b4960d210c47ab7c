/** The edits after which a function is intercepted at its definition, where no call can pass it by. */
import { baseName, directoryOf, relativePath } from '../../c/source/file-system';
import type { TextEdit } from '../../c/source/span';
import type { Session } from '../session';
import type { Plan } from '../wizards/choices';
import { existing } from '../wizards/destination';
import { planEdits, refused } from '../wizards/plan';
import { linkingOf } from './linking';

const COMMENTS = /\/\*[\s\S]*?\*\/|\/\/.*/g;
const blanked = (text: string): string => text.replace(COMMENTS, (comment) => comment.replace(/[^\r\n]/g, ' '));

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

  const group = `SCL_${baseName(place.file).replace(/\W/g, '_').toUpperCase()}`;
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
