/** Prototypes for the functions that a source defines, by a glance at its text. */
import { isConditional, outermost, type Source } from './code';

const DEFINITION = /(?<=^|[;}])\s*(\w[\w\s*&]*[\s*&])(\w+)\s*\(([^(){};]*)\)\s*\{/g;
const NOT_EXTERNAL = /\b(?:static|inline|template|constexpr|namespace|struct\s*$|class\s*$)\b/;
/** The start-up code, the C library or an interrupt calls these, and a call from the PC may hang the board. */
const NOT_FOR_CALLING = /^(?:[mM]ain|app_main|setup|loop)$|^_|Handler$/;

/** None for a function that the build may leave out. */
export function prototypesOf({ code }: Source): { name: string; text: string }[] {
  const found = [...outermost(code, { open: -1, close: code.length }).matchAll(DEFINITION)];
  return found.flatMap(({ 0: whole, 1: returns, 2: name, 3: parameters, index }) => {
    if (NOT_EXTERNAL.test(returns) || NOT_FOR_CALLING.test(name) || isConditional(code, 0, index + whole.length))
      return [];
    const plain = parameters.replace(/\s*=[^,]*/g, '').trim() || 'void';
    return { name, text: `${returns}${name}(${plain});`.replace(/\s+/g, ' ') };
  });
}
