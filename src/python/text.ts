/** Text as Python's literals. Whatever it holds, it stays text. */

const hex = (code: number, digits: number): string => code.toString(16).padStart(digits, '0');

/** Control characters, and those that change the direction of writing or end a line for an editor. */
const UNSEEN = /[\p{C}\u2028\u2029]/gu;

function escaped(text: string): string {
  return text.replace(/[\\"]/g, '\\$&').replace(UNSEEN, (character) => {
    const code = character.codePointAt(0) ?? 0;
    return character === '\n' ? '\\n' : code < 0x100 ? `\\x${hex(code, 2)}` : `\\U${hex(code, 8)}`;
  });
}

export const stringLiteral = (text: string): string => `"${escaped(text)}"`;

/** Lines, not yet indented. */
export function docstring(text: string): string[] {
  const lines = text
    .trim()
    .split(/\r\n?|\n/)
    .map((line) => escaped(line.replaceAll('\t', '    ').trimEnd()));
  return lines.length === 1 ? [`"""${lines[0]}"""`] : [`"""${lines[0]}`, ...lines.slice(1), '"""'];
}

/** One line. */
export const commentOf = (text: string): string => `# ${text.replace(UNSEEN, ' ')}`;
