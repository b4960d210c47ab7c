/** Cuts a source of the runtime into what it defines. It relies on their layout: each definition starts a line. */

export interface Definition {
  /** With the comments and blank lines before it. */
  text: string;
  /** The functions and objects that it defines. With none, it stays for as long as its file does. */
  names: string[];
}

const COMMENT = /\/\*[\s\S]*?\*\/|\/\/.*/;
const LITERAL = /"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'/;
const OPAQUE = new RegExp(`${COMMENT.source}|${LITERAL.source}`, 'g');
const TOKEN = new RegExp(`${OPAQUE.source}|#include.*|(?:\\.|->)?\\w+|\\S`, 'g');

export const withoutComments = (text: string): string =>
  text.replace(OPAQUE, (found) => (found[0] === '/' ? found.replace(/.+/g, ' ') : found));

/** A member keeps its `.` or `->`, so that it is never taken for a function of the same name. */
export const tokensOf = (text: string): string[] => withoutComments(text).match(TOKEN) ?? [];

function withoutNested(code: string, open: string, close: string): string {
  let depth = 0;
  return tokensOf(code)
    .filter((token) => (token === open ? depth++ === 0 : token === close ? --depth === 0 : depth === 0))
    .join(' ');
}

function outline(text: string): string {
  const code = withoutNested(withoutComments(text).replace(/^#(.*\\\n)*.*/gm, ''), '{', '}');
  return code.replace(/^__attribute__ \( \( .*? \) \) /, '');
}

/** What must stay of a definition that goes: the rest of a conditional that began before it. */
export function remainsOf({ text }: Definition): string {
  const conditionals = text.match(/^#(if|el|endif).*\n/gm) ?? [];
  const count = (word: string): number => conditionals.filter((line) => line.startsWith(word)).length;
  return count('#if') === count('#endif') ? '' : conditionals.join('');
}

function namesOf(text: string): string[] {
  // Without the lengths of arrays, and without a macro for an attribute.
  const code = withoutNested(outline(text), '[', ']').replace(/ [A-Z][A-Z_]+ ;$/, ' ;');
  if (/^(typedef|extern|enum|[A-Z_]+ \()/.test(code)) return [];
  const named = /(\w+) (?:\) )?\( (?!\*|\w+ \) \()/.exec(code.split('=')[0]);
  if (named && !/\( \* \w+ \) \(/.test(code.slice(0, named.index + named[0].length))) {
    return code.endsWith('}') || code.startsWith('static') ? [named[1]] : [];
  }
  const declarators = withoutNested(code.replace(/\( \* (\w+) \)/, '$1'), '(', ')').split(',');
  return declarators.flatMap((declarator) => /(\w+) (?:[[=;(]|$)/.exec(declarator)?.[1] ?? []);
}

export function definitionsOf(source: string): Definition[] {
  const code = withoutComments(source).split('\n');
  const definitions: Definition[] = [];
  let [text, depth, isBegun, isDirective] = ['', 0, false, false];
  for (const [index, line] of source.trimEnd().split('\n').entries()) {
    const bare = code[index].replace(new RegExp(LITERAL, 'g'), '""').trim();
    const standsAlone = !isBegun && /^(extern "" \{|\})$/.test(bare);
    text += `${line}\n`;
    isDirective ||= bare[0] === '#';
    if (!isDirective && !standsAlone) {
      isBegun ||= bare !== '';
      depth += bare.split('{').length - bare.split('}').length;
    }
    const ends = isDirective ? !isBegun && !bare.endsWith('\\') : depth === 0 && /[;}{]$/.test(bare);
    if (ends) {
      definitions.push({ text, names: isBegun ? namesOf(text) : [] });
      [text, isBegun] = ['', false];
    }
    isDirective &&= bare.endsWith('\\');
  }
  return definitions;
}

/** Prefixes what only this file knows, which may then share a file with the others and with a vendor's headers. */
export function withOwnNames(source: string, prefix: string): string {
  const definitions = definitionsOf(source);
  const statics = new Set(definitions.flatMap(({ text, names }) => (outline(text).startsWith('static') ? names : [])));
  const types = new Set(definitions.flatMap(({ text }) => /^typedef .*?(\w+) ;$/.exec(outline(text))?.[1] ?? []));
  /** For each open brace, whether it began a struct, whose members keep their names. */
  const braces: boolean[] = [];
  let before: string[] = [];
  return source.replace(TOKEN, (token) => {
    if (token === '{') braces.push(before.some((word) => word === 'struct' || word === 'union'));
    if (token === '}') braces.pop();
    before = [token, before[0]];
    return types.has(token) || (statics.has(token) && !braces.at(-1)) ? prefix + token : token;
  });
}
