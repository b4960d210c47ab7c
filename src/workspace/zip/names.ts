/** Names that a zip does not mark as UTF-8 are in the code page of the machine that made it, which it does not name. */
import { guessCodePage } from '../../c/source/encoding';

/** The upper half of code page 437, which the format prescribes. */
const CP437 =
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\u00a0';

const asCp437 = (bytes: Uint8Array): string =>
  Array.from(bytes, (byte) => (byte < 0x80 ? String.fromCharCode(byte) : CP437[byte - 0x80])).join('');

function strictly(encoding: string): (bytes: Uint8Array) => string | undefined {
  const decoder = new TextDecoder(encoding, { fatal: true });
  return (bytes) => {
    try {
      return decoder.decode(bytes);
    } catch {
      return undefined;
    }
  };
}

/** Accented letters stand among plain ones, in words with a word's capitals. Two-byte characters read so by chance only. */
function looksWestern(text: string): boolean {
  const words = text.match(/[A-Za-z]*[^\0-\x7f][A-Za-z\x80-\uffff]*\\?/g) ?? [];
  const isWord = (word: string): boolean =>
    /^(?:(?:\p{Lu}?\p{Ll}{2,})+|\p{Lu}{3,})$/u.test(word) &&
    word.replace(/[A-Za-z]/g, '').length * 2 <= word.length &&
    /[A-Za-z]{2}|^...$/.test(word);
  return words.filter(isWord).length * 2 > words.length;
}

/** All of a zip's names are judged together, since one alone is often too short to tell. */
export function nameDecoder(names: readonly Uint8Array[]): (name: Uint8Array) => string {
  const asUtf8 = strictly('utf-8');
  const legacy = names.filter((name) => name.some((byte) => byte >= 0x80) && asUtf8(name) === undefined);
  const sample = Uint8Array.from(legacy.slice(0, 1000).flatMap((name) => [...name, 0x0a]));
  const fitting = (['shift_jis', 'gbk'] as const).filter((page) => strictly(page)(sample) !== undefined);
  if (legacy.length === 0 || fitting.length === 0 || looksWestern(asCp437(sample))) {
    return (name) => asUtf8(name) ?? asCp437(name);
  }
  // Everyday Chinese has no byte below A1, where Shift-JIS has its kana and common kanji.
  const isJapanese = fitting[0] === 'shift_jis' && sample.some((byte) => byte > 0x80 && byte < 0xa1);
  const asPage = strictly(isJapanese ? 'shift_jis' : guessCodePage(sample, fitting));
  return (name) => asPage(name) ?? asUtf8(name) ?? asCp437(name);
}
