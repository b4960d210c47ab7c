/** The pointers in a shared object. */
import { recordOf } from '../../scl/fields/type-facts';
import { lineOf } from '../evidence/bodies';
import { isText } from '../evidence/text';
import { isConfident, type Proposal, sentences } from '../suggestion';
import { pointerPragma, pragma } from './context';
import { sharedMaximum } from './limits';
import { ownerOfMember } from './members';
import { type Pointer, proposePointer } from './pointers';
import { opaque, type Place, propose } from './site';

export function proposeSharedMember(pointer: Pointer, place: Place): Proposal | undefined {
  const { slot, group, context, counted, reach } = pointer;
  const { isLent = false, isCopied } = place.sharing ?? {};
  const { value: owner, reason } = ownerOfMember(pointer, place) ?? { value: 'unclear', reason: '' };
  const target = slot.field.specifier;
  const uses = context.bodies.usesOf(slot.field.member);
  const isCounted = reach?.kind === 'counted' || (counted !== undefined && isConfident(counted));
  const follow = (usage: 'SHARED' | 'TRACKED', lends = false): Proposal | undefined => {
    const member = { value: usage, confidence: 'high' as const, reason: lends ? '' : reason, isLent: lends };
    return proposePointer({ ...pointer, member });
  };

  if (place.sharing?.isInOpenUnion)
    return opaque(
      slot,
      'medium',
      'Another member of its union may be active, so it travels as a position or a number.',
    );

  const count = reach?.kind === 'counted' ? reach.count : counted?.value;
  if (isCounted && count?.isPointer)
    return opaque(slot, 'low', `Its count seems to lie behind '${count.name}', which a shared object cannot follow.`);

  const holdsText = isText(slot) || slot.words.join() === 'msg' || uses.some(({ effects }) => lineOf(effects.scanned));
  if (slot.element === 'char' && !isCounted && holdsText && (isLent || owner === 'made' || uses.length === 0)) {
    const pragmas = [
      pointerPragma(target, 'INRETURN', 'SHARED'),
      pragma('string', target, sharedMaximum(slot, undefined, context).text),
    ];
    return propose('string', 'medium', 'It holds text, which either side may set.', ...pragmas);
  }
  const isShared = context.survey.roleOf(slot.pointee)?.value === 'shared';
  if (isLent && owner !== 'cursor') {
    if (isCounted && slot.element !== 'pointer') return follow('SHARED', true);
    if (isShared) return undefined;
    if (owner !== 'caller')
      return opaque(slot, 'medium', 'The library makes the struct, and nothing says how much this points at.');
  }
  if (owner === 'callee' || owner === 'made' || owner === 'placed') {
    const isSetByTheCallee = uses.some(({ stores }) => stores.length > 0);
    if (!isSetByTheCallee && uses.some(({ effects }) => lineOf(effects.kept)))
      return opaque(
        slot,
        'low',
        'The callee keeps what the caller points it at. Does it follow that later, and how far?',
      );
    // Undecided, it may still be a position. By value a position would be a bare number, and a guess may be wrong.
    const confidence = (isCopied && owner !== 'callee') || (owner === 'placed' && uses.length === 0) ? 'low' : 'medium';
    return opaque(
      slot,
      confidence,
      sentences(reason, owner === 'placed' && 'In a shared object it travels as a position.'),
    );
  }
  const { record } = group;
  const isLink = record !== undefined && recordOf(slot.pointee) === record;
  if (owner === 'unclear' && isLink && (context.bodies.rememberedAt(record) ?? context.survey.usesOf(record).enlister))
    return opaque(slot, 'medium', "It is the link of the library's own list, so it travels as a position.");
  if (owner === 'unclear' && !isCounted && (!isShared || isLink)) return opaque(slot, 'low', reason);
  // A cursor's buffer is needed only by the calls that name the struct, unless others know where that is.
  const isRemembered = record && context.bodies.storedAt(record);
  return follow(owner === 'cursor' && !isRemembered ? 'TRACKED' : 'SHARED');
}
