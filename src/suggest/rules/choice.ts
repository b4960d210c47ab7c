/** The first question about a pointer to data: whether it is followed at all. */
import { isDecided, isUndecided } from '../evidence/slots';
import type { Proposal } from '../suggestion';
import { firstOf, rulesAbout } from '../suggestion/rule';
import { builtInPlace, isStorage } from './handles';
import { proposeMember } from './members';
import { type Pointer, proposePointer } from './pointers';
import { proposeSharedMember } from './shared-members';
import { opaque, type Place } from './site';

const notFollowed = rulesAbout<Pointer, 'address'>();
const roleOf = ({ slot, context }: Pointer) => context.survey.roleOf(slot.pointee)?.value;

const storageForAnObject = notFollowed({
  when: (pointer) => roleOf(pointer) && !pointer.slot.isConst && isStorage(pointer.slot, pointer.group),
  says: 'address',
  confidence: 'low',
  because: 'It seems to be storage for a new object, which must stay where it is. The guess sends only the address.',
});

const volatileData = notFollowed({
  when: ({ slot }) => slot.field.decision === 'DEF-5',
  says: 'address',
  because: 'It points at volatile data, such as a register.',
});

const linkInAStruct = notFollowed({
  when: (pointer) => {
    const [{ field }, role] = [pointer.slot, roleOf(pointer)];
    return (
      pointer.group.kind === 'record' &&
      (field.decision === 'DEF-2' || role === 'state' || (role && isUndecided(field)))
    );
  },
  says: 'address',
  confidence: 'low',
  because: 'Is it a link to follow, or does the callee own what it points at? The guess sends only the address.',
});

const uncountedAddress = firstOf(storageForAnObject, volatileData, linkInAStruct);

/**
 * `address` is why only its address should travel, if that is known. Undefined where a pragma, the suggestion for its
 * handle or the default serves.
 */
export function proposeFor(pointer: Pointer, place: Place, address?: string): Proposal | undefined {
  const { slot, group, context, counted } = pointer;
  const role = roleOf(pointer);
  const isUnsendable = slot.pointee && slot.element !== 'void' && !role && context.survey.whyUnsendable(slot.pointee);
  if (isDecided(slot) || isUnsendable || pointer.isEnd) return undefined;
  if (role === 'handle') return builtInPlace(pointer);
  if (address) return opaque(slot, 'medium', address);
  if (place.sharing && (role || slot.field.decision !== 'DEF-5')) return proposeSharedMember(pointer, place);
  if (role === 'shared' && group.kind !== 'record') return proposePointer(pointer);
  const member = group.kind === 'record' ? proposeMember(pointer, place) : undefined;
  if (member) return member;
  const found = counted ? undefined : uncountedAddress(pointer);
  return found ? opaque(slot, found.confidence, found.reason) : proposePointer(pointer);
}
