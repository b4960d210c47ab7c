/** Pointers to text that ends at a zero. */
import { declaredLength } from '../../scl';
import { isWideCharacter } from '../../scl/fields/type-facts';
import type { Usage } from '../../scl/language/payload';
import { lineOf } from '../evidence/bodies';
import { isText, TERMINATED } from '../evidence/text';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import { finding, type Proposal, sentences } from '../suggestion';
import { firstOf, rulesAbout } from '../suggestion/rule';
import { unknownLength } from './buffers';
import { pointerPragma, pragma } from './context';
import { directionOf, seemsResult, statedDirection } from './directions';
import { type Maximum, sharedMaximum, stringMaximum } from './limits';
import { usageOf } from './sharing';
import { ask, propose, type Site } from './site';

const RAW = W.vocabulary('buf buffer data bytes');
/** Of type `char`, these are text. */
const ALSO_TEXT = W.vocabulary('key tag');

const kind = rulesAbout<Site, 'text' | 'raw'>();

const scanned = kind({
  when: ({ slot }) => lineOf(slot.effects?.scanned),
  says: 'text',
  confidence: 'high',
  because: (line, { context }) => `It is read up to a zero at ${context.bodies.cite(line)}.`,
});

const saidToEnd = kind({
  when: ({ slot }) => slot.annotation?.string || TERMINATED.test(slot.comment),
  says: 'text',
  confidence: 'high',
  because: 'It is said to end at a zero.',
});

const namedAsBytes = kind({
  when: ({ slot }) =>
    !isText(slot) && (has(slot.words, W.BYTES) || RAW.has(slot.words.join())) && !W.lastIsIn(slot.words, ALSO_TEXT),
  says: 'raw',
  because: 'It may be text or raw bytes, and no count goes with it.',
});

const kindOf = firstOf(scanned, saidToEnd, namedAsBytes);

/** The callee does not write it, as far as anything shows. */
function isOnlyRead(site: Site): boolean {
  const { slot, group } = site;
  if (directionOf(site).value === 'IN') return true;
  const isWritten = [slot, ...site.context.bodies.usesOf(slot.field.member)].some(({ effects }) =>
    lineOf(effects?.written),
  );
  if (isWritten || seemsResult(site)) return false;
  return group.kind !== 'function' || statedDirection(slot) === 'IN';
}

const LENGTHENS = W.stems('cat\\b append insert pad expand replace prepend');

/** A tracked copy brings back what was written, and writing past its end fails the call. */
const editedInPlace = rulesAbout<Site, Usage>()({
  when: ({ slot: { effects }, group }) =>
    lineOf(effects?.readFirst) &&
    lineOf(effects?.scanned) &&
    !LENGTHENS.test(group.words.join(' ')) &&
    lineOf(effects?.written),
  says: 'TRACKED',
  because: (line, { context }) => `The text is changed in place, at ${context.bodies.cite(line)}.`,
});

export function characters(site: Site): Proposal | undefined {
  const { slot, group, context } = site;
  if (slot.element !== 'char' && !isText(slot) && !(slot.element === 'byte' && scanned(site))) return undefined;
  const what = slot.pointee && isWideCharacter(slot.pointee) ? 'wide characters' : 'characters';
  const found = kindOf(site) ?? finding('text', 'medium', `It points at ${what}, and no count goes with it.`);
  if (found.value === 'raw') return unknownLength(site, found.reason);
  const target = slot.field.specifier;
  const length = declaredLength(slot.field);
  const edited = editedInPlace(site);
  const kept = usageOf(site) ?? edited;
  const usual = kept ? sharedMaximum(slot, undefined, context) : stringMaximum(slot, group, context);
  const max: Maximum = length ? { text: `${length}` } : usual;
  const string = pragma('string', target, max.text);
  if (!edited && !isOnlyRead(site)) {
    const line = lineOf(slot.effects?.written);
    const writes = line ? `writes here, at ${context.bodies.cite(line)}` : 'may write text here';
    const guess = pointerPragma(target, seemsResult(site) ? 'OUT' : 'INOUT');
    const question = `The callee ${writes}, and nothing says how much room the caller's buffer has.`;
    return { ...ask(question, guess, string), topic: 'string' };
  }
  const needsDirection = kept || (group.kind === 'record' && !slot.isConst);
  const direction = needsDirection ? [pointerPragma(target, 'IN', kept?.value)] : [];
  const reason = sentences(found.reason, kept?.reason, max.reason);
  return { ...propose('string', found.confidence, reason, string, ...direction), misleads: true };
}
