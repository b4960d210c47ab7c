/** The array that ends a struct and is longer than it is declared. */
import { bare, type RecordType } from '../../c';
import { membersOf } from '../../scl/fields/type-facts';
import { elementSize, type Group, type Slot } from '../evidence/slots';
import { has, LENGTH, NUMBER } from '../evidence/words';
import { type Proposal, sentences } from '../suggestion';
import { type Context, pragma } from './context';
import { unitOf } from './count-units';
import { pairCounts } from './counts';
import { bufferMaximum } from './limits';

const WHOLE = /\b(?:total|whole|entire|including|(?:this|the) struct(?:ure)?)\b/i;

export function endsInOpenArray(record: RecordType): boolean {
  const last = membersOf(record).at(-1);
  const type = last && bare(last.type);
  return (
    record.kind === 'struct' &&
    type?.kind === 'array' &&
    (type.length ?? 0) <= 1 &&
    !/reserved|pad|unused/i.test(last?.name ?? '')
  );
}

export function proposeTail(array: Slot, group: Group, context: Context): Proposal | undefined {
  const holder = array.field.parent;
  if (!holder || holder.tail) return undefined;
  const counts = group.slots.filter(
    (slot) => slot.field.kind === 'integer' && (has(slot.words, LENGTH) || has(slot.words, NUMBER)),
  );
  const paired = pairCounts(group, [array]).get(array);
  const count = paired?.value ?? (counts.length === 1 ? counts[0] : undefined);
  if (!count) {
    const isOpen = array.field.bare.kind === 'array' && !array.field.bare.length;
    return isOpen
      ? {
          topic: 'tail',
          confidence: 'low',
          reason: 'How many elements does it have? No member seems to count them.',
          pragmas: [],
        }
      : undefined;
  }
  const isStated = array.annotation?.count !== undefined;
  const isWhole =
    !isStated &&
    !has(count.words, NUMBER) &&
    (WHOLE.test(count.comment) || /total|struct|^cb,size$/.test(count.words.join()));
  if (isWhole) {
    const reason = `'${count.name}' is the size of the whole struct, which ends in an open array.`;
    return {
      topic: 'tail',
      confidence: 'medium',
      reason,
      pragmas: [pragma('struct_sized', holder.specifier, count.name, Math.min(context.maxSize, 4096))],
    };
  }
  const unit = unitOf({ slot: array, count, group });
  const max = bufferMaximum(array, count, group, context);
  const isVague =
    !isStated && count.words.join() === 'size' && elementSize(array) > 1 && !/number of/i.test(count.comment);
  const doubt = ((unit && unit.value !== 'elements') || isVague) && `But does '${count.name}' count elements?`;
  return {
    topic: 'tail',
    confidence: doubt ? 'low' : paired?.confidence === 'high' ? 'high' : 'medium',
    reason: sentences(
      'It ends the struct and has no real length.',
      paired?.reason ?? `'${count.name}' is the only count.`,
      doubt,
      max.reason,
    ),
    pragmas: [pragma('conform', holder.specifier, count.name, max.text)],
    misleads: array.field.bare.kind === 'array' && array.field.bare.length === 1,
  };
}
