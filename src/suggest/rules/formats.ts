/** The format of a variadic function. */
import type { FunctionDecl } from '../../c';
import { isBeforeEllipsis, isFormat } from '../../scl/fields/formats';
import { declaredFormat } from '../../scl/fields/root';
import type { Group } from '../evidence/slots';
import { type Finding, finding, type Proposal, sentences } from '../suggestion';
import { type Context, pragma } from './context';
import { stringMaximum } from './limits';
import { propose } from './site';

/** Others have a "format" too, with letters of their own: those that scan, pack or build. */
const PRINTS = /printf|print[kl]|(?:^|_)(?:print|log|trace|debug|dbg|warn|warning|error|info|panic|fatal)f?(?:_|$)/;

function whyLikePrintf(declaration: FunctionDecl, group: Group, { bodies }: Context): Finding<true> | undefined {
  const slot = group.slots.at(-1);
  if (!slot || !isBeforeEllipsis(slot.field)) return undefined;
  const declared = declaredFormat(declaration);
  if (isFormat(slot.field)) return finding(true, 'high', "It is declared as a format like printf's.");
  if (declared) return undefined;
  const { effects } = slot;
  if (effects?.formatted)
    return finding(true, 'high', `It is printed as a format at ${bodies.cite(effects.formatted)}.`);
  if (effects && !effects.lost) return undefined;
  const isNamed = slot.words.some((word) => word === 'format' || word === 'fmt');
  const prints = PRINTS.test(group.words.join('_')) || /printf/.test(`${group.comment.body} ${slot.comment}`);
  return isNamed && prints ? finding(true, 'medium', 'It is named as a format, in a function that prints.') : undefined;
}

/** For the last named parameter; undefined if the function is not like printf. */
export function proposeFormat(declaration: FunctionDecl, group: Group, context: Context): Proposal | undefined {
  const found = whyLikePrintf(declaration, group, context);
  const slot = group.slots.at(-1);
  if (!found || !slot) return undefined;
  const { specifier } = slot.field;
  const max = stringMaximum({ ...slot, words: [], comment: '' }, group, context);
  const pragmas = [
    ...(isFormat(slot.field) ? [] : [pragma('printf', specifier)]),
    ...(slot.field.shape?.pragma ? [] : [pragma('string', specifier, max.text)]),
  ];
  const reason = sentences(found.reason, 'The caller fills it in, and the text is sent.', max.reason);
  return propose('string', found.confidence, reason, ...pragmas);
}
