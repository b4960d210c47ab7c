/** Splits a pragma into its arguments. */
import { joinSpans, type Pragma, type PragmaToken } from '../../c';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';

export function spell(tokens: readonly PragmaToken[]): string {
  return tokens.map(({ text, spaceBefore }, index) => (index > 0 && spaceBefore ? ` ${text}` : text)).join('');
}

export function splitArguments({ name, nameSpan, tokens, span }: Pragma, usage: string): Argument[] {
  if (tokens[0]?.text !== '(') refuse('GEN-1', nameSpan, `'${name}' needs arguments in parentheses: ${usage}.`);
  const found: Argument[] = [];
  let start = 1;
  let depth = 0;
  for (const [index, token] of tokens.entries()) {
    if (token.text === '(') depth++;
    else if (token.text === ')') depth--;
    if (depth > 0 && !(depth === 1 && token.text === ',')) continue;

    const own = tokens.slice(start, index);
    start = index + 1;
    if (own.length > 0) {
      found.push({ tokens: own, text: spell(own), span: joinSpans(own[0].span, own[own.length - 1].span) });
    } else if (depth > 0 || found.length > 0) refuse('GEN-1', token.span, `An argument is missing here: ${usage}.`);
    if (depth > 0) continue;

    const extra = tokens[tokens[start]?.text === ';' ? start + 1 : start];
    if (extra) refuse('GEN-1', extra.span, `'${extra.text}' stands after the end of the pragma.`);
    return found;
  }
  return refuse('GEN-1', span, `'${name}' lacks its closing ')'.`);
}

export function isQuoted({ tokens }: Argument): boolean {
  return tokens.length === 1 && tokens[0].kind === 'string';
}

/** A keyword or name, which may be quoted. */
export function unquoted(argument: Argument): string {
  return isQuoted(argument) ? argument.text.slice(argument.text.indexOf('"') + 1, -1) : argument.text;
}

export function isIdentifier(text: string): boolean {
  return /^[A-Za-z_]\w*$/.test(text);
}
