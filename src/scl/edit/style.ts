/** Writes a pragma the way that its file writes the others. */
import { USAGES } from '../language/payload';
import type { Directive } from './structure';

/** A pragma as a wizard describes it. Keywords are quoted. */
export interface PragmaCall {
  name: string;
  args: string[];
}

export interface PragmaStyle {
  /** From the start of the line to the name. */
  lead: string;
  open: string;
  separator: string;
  close: string;
  /** `OUT` rather than `"OUT"`. */
  bareKeywords: boolean;
}

const PLAIN_STYLE: PragmaStyle = {
  lead: '#pragma ',
  open: '(',
  separator: ', ',
  close: ')',
  bareKeywords: false,
};

const KEYWORDS = `IN|OUT|INOUT|RETURN|INRETURN|${USAGES.join('|')}`;
const QUOTED_KEYWORD = new RegExp(`^"(${KEYWORDS})"$`);
const KEYWORD_ARGUMENT = new RegExp(`,\\s*("?)(${KEYWORDS})"?\\s*[,)]`);
const PRAGMA_LINE = /^([ \t]*#[ \t]*pragma[ \t]+)scl_\w+( ?)[ \t]*\(( ?).*?( ?)\)(;?)[ \t]*(?:\/[*/].*)?\s*$/;

/** The style of the pragma nearest to `offset`. */
export function styleNear(text: string, directives: readonly Directive[], offset: number): PragmaStyle {
  const lines = directives
    .filter(({ name, rest }) => name === 'pragma' && /^\s*scl_/.test(rest))
    .sort((a, b) => Math.abs(a.end - offset) - Math.abs(b.end - offset))
    .map(({ start, end }) => text.slice(start, end));
  const nearest = lines.map((line) => PRAGMA_LINE.exec(line)).find((match) => match !== null);
  if (!nearest) return PLAIN_STYLE;
  const [, lead, beforeOpen, afterOpen, beforeClose, semicolon] = nearest;
  const withComma = lines.find((line) => line.includes(','));
  return {
    lead,
    open: `${beforeOpen}(${afterOpen}`,
    separator: withComma && !/,\s/.test(withComma) ? ',' : ', ',
    close: `${beforeClose})${semicolon}`,
    bareKeywords: lines.map((line) => KEYWORD_ARGUMENT.exec(line)).find((match) => match !== null)?.[1] === '',
  };
}

export function printPragma({ name, args }: PragmaCall, style = PLAIN_STYLE): string {
  const written =
    style.bareKeywords && name.startsWith('scl_ptr') ? args.map((arg) => arg.replace(QUOTED_KEYWORD, '$1')) : args;
  return `${style.lead}${name}${style.open}${written.join(style.separator)}${style.close}`;
}

/** Splits at the commas that are outside brackets and quotes. */
export function splitArguments(text: string): string[] {
  const args = [''];
  let depth = 0;
  for (const [piece] of text.matchAll(/"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|[\s\S]/g)) {
    if (piece === '(' || piece === '[') depth++;
    if (piece === ')' || piece === ']') depth--;
    if (piece === ',' && depth === 0) args.push('');
    else args[args.length - 1] += piece;
  }
  return text.trim() ? args.map((arg) => arg.trim()) : [];
}

/** It stays between its commas: it has no comma, comment or line end of its own, and closes its brackets and quotes. */
export function isOneArgument(text: string): boolean {
  const bare = text.replace(/"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'/g, '0');
  return (
    !/["'\\\r\n]|\/[/*]/.test(bare) &&
    splitArguments(`${bare},`).length === 2 &&
    splitArguments(`(${bare}),`).length === 2
  );
}

/** Reads `scl_x(a, b)`, with or without `#pragma`. */
export function parsePragmaCall(text: string): PragmaCall {
  const [, name = '', args = ''] = /(scl_\w+)\s*(?:\(([\s\S]*)\))?/.exec(text) ?? [];
  return { name, args: splitArguments(args) };
}
