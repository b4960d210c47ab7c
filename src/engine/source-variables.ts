/** The variables that sources define, by a glance at their text. Capturing one reads its source in earnest. */
import { decodeFile, type Span } from '../c';
import { isGeneratedText } from '../im/generated';
import { remembered } from './collections';

export interface SourceVariable {
  name: string;
  /** As written, without its name. */
  type: string;
  isStatic: boolean;
  span: Span;
}

const SKIPPED = String.raw`\/\*[^]*?(?:\*\/|$)|\/\/[^\n]*|"(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])*'|#(?:\\\r?\n|[^\n/]|\/(?![*/]))*`;
const TOKEN = new RegExp(String.raw`${SKIPPED}|[\w$]+|[^\s]`, 'g');
const IN_BRACES = new RegExp(`${SKIPPED}|[{}]`, 'g');
const ATTRIBUTE = /^(__attribute__|__declspec|__asm__|__asm|asm|_Alignas|alignas)$/;
const NOT_A_DEFINITION = /^(typedef|extern|using|template|namespace|else|return|goto|case|do)$/;
const NAME = /^()([A-Za-z_]\w*)$/;
const FUNCTION_POINTER = /^(\(\*(?:\*|\w+[ *])*)([A-Za-z_]\w*)((?:\[.*\])?\))$/;
const TAG = /^(struct|union|enum|class)$/;

interface Token {
  text: string;
  at: number;
}

/** Where the braces that open at `start` end. Both branches of an `#if` may open one, so the margin counts too. */
function endOfBraces(text: string, start: number): number {
  IN_BRACES.lastIndex = start;
  for (let depth = 0, found = IN_BRACES.exec(text); found; found = IN_BRACES.exec(text)) {
    if (found[0] === '{') depth++;
    else if (found[0] === '}' && (--depth === 0 || text[found.index - 1] === '\n')) return IN_BRACES.lastIndex;
  }
  return text.length;
}

/** The statements outside every body. Braces and what they hold are one token, and so are brackets. */
function* statements(text: string): Generator<Token[]> {
  let tokens: Token[] = [];
  let depth = 0;
  for (let at = 0; ; ) {
    TOKEN.lastIndex = at;
    const found = TOKEN.exec(text);
    if (!found) return;
    const [piece] = found;
    at = piece === '{' ? endOfBraces(text, found.index) : TOKEN.lastIndex;
    if (piece[0] === '#' || /^\/[*/]/.test(piece)) continue;
    const last = tokens.at(-1);
    if (depth > 0 && last) last.text += /\w$/.test(last.text) && /^\w/.test(piece) ? ` ${piece}` : piece;
    else if (piece !== ';') tokens.push({ text: piece === '{' ? '{...}' : piece, at: found.index });
    depth = Math.max(0, depth + Number(piece === '(' || piece === '[') - Number(piece === ')' || piece === ']'));
    const isBody = piece === '{' && depth === 0 && last?.text[0] === '(' && !tokens.some((each) => each.text === '=');
    if (piece === ';') yield tokens;
    if (
      piece !== ';' &&
      !(isBody && !tokens.some((each, index) => TAG.test(each.text) && ATTRIBUTE.test(tokens[index + 1]?.text)))
    )
      continue;
    tokens = [];
    depth = 0;
  }
}

/** Each declarator of a statement, up to its initializer, without attributes. */
function declarators(tokens: Token[]): Token[][] {
  const all: Token[][] = [[]];
  let isValue = false;
  for (const [index, token] of tokens.entries()) {
    if (token.text === ',') all.push([]);
    isValue = token.text === '=' || (isValue && token.text !== ',');
    // A word after an array's length is a macro for an attribute.
    const isMacro = /^\w/.test(token.text) && /^\[(?!\[)/.test(tokens[index - 1]?.text);
    const isAttribute = isMacro || ATTRIBUTE.test(token.text) || ATTRIBUTE.test(tokens[index - 1]?.text);
    if (!isValue && !isAttribute && token.text !== ',') all[all.length - 1].push(token);
  }
  return all;
}

function scan(file: string, text: string): SourceVariable[] {
  if (isGeneratedText(text)) return [];
  const found = new Map<string, SourceVariable>();
  let [line, counted] = [1, 0];
  const spanAt = (start: number, { length }: string): Span => {
    for (let at = text.indexOf('\n', counted); at >= 0 && at < start; at = text.indexOf('\n', at + 1)) line++;
    counted = start;
    const column = start - text.lastIndexOf('\n', start);
    return { file, start, end: start + length, line, column, endLine: line, endColumn: column + length };
  };
  for (const tokens of statements(text)) {
    if (tokens.some((each) => NOT_A_DEFINITION.test(each.text))) continue;
    const isStatic = tokens.some((each) => /^_*static$/i.test(each.text));
    let base: string[] | undefined;
    for (const own of declarators(tokens)) {
      const words = own.map((each) => each.text);
      const pointer = words.findIndex((word, index) => word.startsWith('(*') && words[index + 1]?.[0] === '(');
      const index = pointer >= 0 ? pointer : words.findLastIndex((word) => word[0] !== '[');
      const [, lead, name, trail] = (pointer >= 0 ? FUNCTION_POINTER : NAME).exec(words[index] ?? '') ?? [];
      const before = [...(base ?? []), ...words.slice(0, index)].filter((word) => !/^_*static$/i.test(word));
      base ??= before.filter((word) => word !== '*');
      if (
        !name ||
        before.length === 0 ||
        TAG.test(words[index - 1]) ||
        before.at(-1) === ':' ||
        /^\(/.test(words[index - 1])
      )
        continue;
      const type = `${before.join(' ')}${lead && ` ${lead.trimEnd()}${trail}`}${words.slice(index + 1).join('')}`;
      found.set(name, { name, type, isStatic, span: spanAt(text.indexOf(name, own[index].at + lead.length), name) });
    }
  }
  return [...found.values()];
}

const known = new WeakMap<Uint8Array, Map<string, SourceVariable[]>>();

export function variablesIn(path: string, bytes: Uint8Array): SourceVariable[] {
  if (!/\.(c|cc|cpp|cxx)$/i.test(path)) return [];
  const byPath = remembered(known, bytes, () => new Map());
  return remembered(byPath, path, () => scan(path, decodeFile(bytes).text));
}
