/** The zip's copy of a header must build on any system, whatever its own compiler and file system forgave. */
import {
  baseName,
  decodeFile,
  directoryOf,
  editFile,
  editText,
  evidentEncoding,
  type FileSystem,
  joinPath,
  matchCase,
  type TextEdit,
} from '../c';

/** What follows an `#include`. */
export interface IncludeOperand {
  /** In the text of the including file. */
  offset: number;
  written: string;
  /** With slashes, and in the file's own letter case. */
  name: string;
  angled: boolean;
}

/** Lists each directory once. */
export function withListings(files: FileSystem): Pick<FileSystem, 'list'> {
  const listings = new Map<string, string[]>();
  return {
    list(directory) {
      if (!listings.has(directory)) listings.set(directory, files.list(directory));
      return listings.get(directory) ?? [];
    },
  };
}

/** Gives a normalized path as its folders list it, which differs where the file system ignores case. */
export function trueCaseIn(files: FileSystem): (path: string) => string {
  const { list } = withListings(files);
  const known = new Map<string, string>();
  return function trueCase(path: string): string {
    let found = known.get(path);
    if (found === undefined) {
      const [directory, name] = [directoryOf(path), baseName(path)];
      const isTop = directory === path || /^(?:\/\/[^/]*|.*\.\.)$/.test(path);
      found = isTop ? path : joinPath(trueCase(directory), matchCase({ list }, directory, name) ?? name);
      known.set(path, found);
    }
    return found;
  };
}

const OPERAND = /"[^"\r\n]*"|<[^>\r\n]*>|\w+(?:[ \t]*\([^\r\n]*\))?/y;

/** A line whose macro names several files in turn is left as it is. */
function respellings(text: string, operands: readonly IncludeOperand[]): TextEdit[] {
  const wrong = new Map(operands.filter(({ written, name }) => written !== name).map((each) => [each.offset, each]));
  return [...wrong.values()].flatMap(({ offset, name, angled }) => {
    OPERAND.lastIndex = offset;
    if (!OPERAND.test(text) || operands.some((other) => other.offset === offset && other.name !== name)) return [];
    return { file: '', start: offset, end: OPERAND.lastIndex, text: angled ? `<${name}>` : `"${name}"` };
  });
}

const CTRL_Z = 0x1a;

/** gcc and clang read neither UTF-16 nor a final Ctrl-Z. Every other byte stays, since literals are made of them. */
export function portableHeader(bytes: Uint8Array, operands: readonly IncludeOperand[] = []): Uint8Array {
  const isUtf16 = evidentEncoding(bytes)?.startsWith('utf-16');
  const text = isUtf16 || operands.length > 0 ? decodeFile(bytes).text : '';
  const edits = respellings(text, operands);
  // The mark tells Microsoft's compiler that it is still Unicode.
  if (isUtf16) return new TextEncoder().encode(`\ufeff${editText(text, edits)}`);
  const edited = edits.length > 0 ? editFile(bytes, edits) : bytes;
  return edited.at(-1) === CTRL_Z ? edited.subarray(0, edited.findLastIndex((byte) => byte !== CTRL_Z) + 1) : edited;
}
