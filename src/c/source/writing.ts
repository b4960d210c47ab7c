/** Text back into a file's own encoding. Compiling needs none of it. */
import { codePage, type DecodedFile, decodeFile, type Encoding } from './encoding';
import type { TextEdit } from './span';

/** An edit holds a character that the file's encoding cannot store. */
export class EncodingError extends Error {}

/** Throws `EncodingError` for a character that the encoding lacks. */
export function encodeText(text: string, encoding: Encoding): Uint8Array {
  if (encoding === 'utf-8') return new TextEncoder().encode(text);
  if (encoding === 'utf-16le' || encoding === 'utf-16be') {
    const view = new DataView(new ArrayBuffer(text.length * 2));
    for (let i = 0; i < text.length; i++) view.setUint16(i * 2, text.charCodeAt(i), encoding === 'utf-16le');
    return new Uint8Array(view.buffer);
  }
  const bytes: number[] = [];
  for (const character of text) {
    const code = character < '\x80' ? [character.charCodeAt(0)] : codePage(encoding).get(character);
    if (!code) throw new EncodingError(`'${character}' cannot be stored in a file that is encoded as ${encoding}.`);
    bytes.push(...code);
  }
  return Uint8Array.from(bytes);
}

/** Where an offset of the decoded text lies in the bytes. */
function byteOffset(bytes: Uint8Array, file: DecodedFile, offset: number): number {
  const first = file.bom ? (file.encoding === 'utf-8' ? 3 : 2) : 0;
  if (file.encoding === 'windows-1252') return offset;
  if (file.encoding.startsWith('utf-16')) return first + offset * 2;
  // No character holds the byte of a line end, so only the last line needs decoding.
  let lineStart = 0;
  let at = first;
  for (let i = 0; i < offset; i++) {
    const code = file.text.charCodeAt(i);
    if (code !== 10 && code !== 13) continue;
    lineStart = i + 1;
    at = bytes.indexOf(code, at) + 1;
  }
  const decoder = new TextDecoder(file.encoding, { ignoreBOM: true });
  let decoded = lineStart;
  while (decoded < offset && at < bytes.length) {
    decoded += decoder.decode(bytes.subarray(at, ++at), { stream: true }).length;
  }
  // A damaged sequence is only reported along with the byte that follows it.
  return decoded > offset ? at - 1 : at;
}

/**
 * Applies edits that do not overlap. New text takes the file's encoding and line ends; all other bytes stay.
 * Throws `EncodingError`.
 */
export function editFile(bytes: Uint8Array, edits: readonly TextEdit[]): Uint8Array {
  const file = decodeFile(bytes);
  const parts: Uint8Array[] = [];
  let copied = 0;
  for (const edit of [...edits].sort((a, b) => a.start - b.start)) {
    parts.push(bytes.subarray(copied, byteOffset(bytes, file, edit.start)));
    parts.push(encodeText(edit.text.replace(/\r\n?|\n/g, file.lineEnd), file.encoding));
    copied = byteOffset(bytes, file, edit.end);
  }
  parts.push(bytes.subarray(copied));
  const result = new Uint8Array(parts.reduce((length, part) => length + part.length, 0));
  let at = 0;
  for (const part of parts) {
    result.set(part, at);
    at += part.length;
  }
  return result;
}
