/** C text as flat lists of lines. Indentation is added at the end, from the braces. */

export type Lines = string[];

const isOneStatement = (body: Lines): boolean => body.length === 1 && body[0].endsWith(';');

/** `head` is an `if`, `for` or `while`. Nothing is written for an empty body. */
export function controlled(head: string, body: Lines): Lines {
  if (body.length === 0) return [];
  return isOneStatement(body) && head.length + body[0].length < 100
    ? [`${head} ${body[0]}`]
    : [`${head} {`, ...body, '}'];
}

export const when = (condition: string, body: Lines): Lines => controlled(`if (${condition})`, body);

export const conditional = (condition: string, body: Lines): Lines =>
  body.length === 0 ? [] : [`#if ${condition}`, ...body, '#endif'];

/** Joins groups of lines with a blank line between those that are not empty. */
export function paragraphs(...groups: Lines[]): Lines {
  return joinParagraphs(groups);
}

export function joinParagraphs(groups: Lines[]): Lines {
  // `flatMap` takes many times as long over a whole source's lines.
  const lines: string[] = [];
  for (const group of groups) {
    if (lines.length > 0 && group.length > 0) lines.push('');
    for (const line of group) lines.push(line);
  }
  return lines;
}

export const comment = (text: string): string => `/* ${text.replaceAll('*/', '* /').replaceAll('/*', '/ *')} */`;

/** A decimal integer as an expression of any C89 compiler with `long long`, converted to `srInt` if it is wide. */
export function integerLiteral(decimal: string | number): string {
  const value = BigInt(decimal);
  if (value > -(2n ** 31n) && value < 2n ** 31n) return `${value}`;
  const bits = BigInt.asUintN(64, value);
  return `SR_INT64(${hex(Number(bits >> 32n))}, ${hex(Number(bits & 0xffffffffn))})`;
}

/** A pointer to data as a `void *` with no qualifiers, which any such pointer can be cast from without a warning. */
export const plain = (pointer: string): string => `SR_PLAIN(${pointer})`;

export const hex = (value: number): string => `0x${value.toString(16).toUpperCase().padStart(8, '0')}UL`;

/** Wraps lines that declare `a::b::name` in their namespaces. */
export function inNamespaceOf(qualifiedName: string, lines: Lines): Lines {
  const spaces = qualifiedName.split('::').slice(0, -1);
  return [...spaces.map((space) => `namespace ${space} {`), ...lines, ...spaces.map(() => '}')];
}

export const lastName = (qualifiedName: string): string => qualifiedName.slice(qualifiedName.lastIndexOf(':') + 1);

/** A line that starts with `#` or a space stays at the margin, and its braces do not count. */
export function render(lines: Lines): string {
  let depth = 0;
  let text = '';
  for (const [index, line] of lines.entries()) {
    const previous = lines[index - 1] ?? '';
    if (line === '' || line[0] === '#' || line[0] === ' ') {
      text += `${line.trimStart()}\n`;
      continue;
    }
    if (line[0] === '}') depth--;
    const isLabel = line.startsWith('case ') || line.startsWith('default:');
    const continues = previous.endsWith('\\');
    text += `${'    '.repeat(depth + (continues ? 1 : 0) - (isLabel ? 1 : 0))}${line}\n`;
    if (line.endsWith('{')) depth++;
  }
  return text;
}

/** Text as a C string of its UTF-8 bytes. `?` is escaped, since two of them start a trigraph. */
export function stringLiteral(text: string): string {
  const escaped = Array.from(new TextEncoder().encode(text), (byte) => {
    if (byte < 0x20 || byte > 0x7e) return `\\${byte.toString(8).padStart(3, '0')}`;
    const character = String.fromCharCode(byte);
    return '"\\?'.includes(character) ? `\\${character}` : character;
  });
  return `"${escaped.join('')}"`;
}
