/** Memory of the callee's that a function returns for the caller to write. */
import { recordOf } from '../../scl/fields/type-facts';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import { type Proposal, sentences } from '../suggestion';
import { countPragmas, flowOfResult } from './buffers';
import { pointerPragma, pragma } from './context';
import { sharedMaximum } from './limits';
import { isSizeWord } from './shapes';
import { ask, propose, type Site } from './site';
import { endsInOpenArray } from './tails';

const LENDS = W.vocabulary('reserve acquire borrow claim lend');
const ROOM = W.vocabulary('buf buff buffer scratch');

/** Undefined if it is no such memory, or nothing says so. */
export function asLent(site: Site): Proposal | undefined {
  const { slot, group, context } = site;
  const { survey } = context;
  const origins = group.summary?.result ?? [];
  const record = recordOf(slot.pointee);
  if (group.kind !== 'function' || slot.isConst || slot.element === 'pointer') return undefined;
  const isSeen = origins.length > 0 && origins.every(({ kind }) => kind !== 'unknown');
  const isItsOwn = isSeen
    ? origins.every(
        (each) =>
          each.kind === 'static' || (each.kind === 'argument' && survey.isHandle(group.slots[each.path[0]]?.pointee)),
      )
    : has(group.words, LENDS);
  if (!isItsOwn) return undefined;
  const target = slot.field.specifier;
  const reason = "It is the callee's own, and not const, so what the caller writes there goes back with the next call.";
  if (record) {
    const isPlain =
      survey.roleOf(record)?.value !== 'handle' &&
      survey.roleOf(record)?.value !== 'shared' &&
      !endsInOpenArray(record);
    return isPlain ? propose('direction', 'medium', reason, pointerPragma(target, 'RETURN', 'SHARED')) : undefined;
  }
  const counts = group.slots.filter(
    ({ field, words, element, isConst }) =>
      (field.kind === 'integer' || (element === 'integer' && !isConst)) && words.some(isSizeWord),
  );
  const count = counts.find(({ isPointer }) => isPointer) ?? counts[0];
  const isRoom = has(group.words, LENDS) || has(group.words, ROOM);
  if (count && (isRoom || slot.element !== 'char') && (counts.length === 1 || count.isPointer)) {
    const sized = pragma(
      'ptr_sized',
      target,
      '"RETURN"',
      '"SHARED"',
      sharedMaximum(slot, count, context).text,
      count.name,
    );
    const before = count.isPointer ? countPragmas(site, count, flowOfResult(site, count)) : [];
    return propose('buffer', 'medium', sentences(reason, `'${count.name}' is named as its count.`), ...before, sized);
  }
  if (isRoom)
    return ask(
      'It seems to be room for the caller to fill. How much?',
      pragma('ptr_sized', target, '"RETURN"', '"SHARED"', 64),
    );
  return undefined;
}
