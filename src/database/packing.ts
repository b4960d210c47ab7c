/** Which members generated code must not take the address of. */
import { bare, isRecord, layoutOf, type Target, type Type, typedefChain } from '../c';
import { type Field, withBaseFields } from '../scl';

const alignedRecords = new WeakMap<Type, boolean>();

/** AVR aligns nothing, and a short enum is an `int` on a PC. */
function isAlignedElsewhere(type: Type, target: Target): boolean {
  const own = bare(type);
  if (own.kind === 'array') return isAlignedElsewhere(own.type, target);
  if (!isRecord(own)) return own.kind === 'enum' || (layoutOf(own, target)?.size ?? 1) > 1;
  const isAligned =
    alignedRecords.get(own) ??
    (own.layout?.pack !== 1 && withBaseFields(own).some((each) => isAlignedElsewhere(each.type, target)));
  alignedRecords.set(own, isAligned);
  return isAligned;
}

/** The other end may align more strictly than the target does, so any packing counts. */
export function isPacked({ member, parent, context }: Field): boolean {
  const record = parent?.bare;
  if (!member || !record || !isRecord(record)) return false;
  const natural = layoutOf(bare(member.type), context.unit.target)?.align ?? 1;
  const lowered = (layoutOf(member.type, context.unit.target)?.align ?? natural) < natural;
  const attributes = [record, member, ...typedefChain(parent.type)].flatMap((each) => each.attributes);
  const packing = (record.layout?.pack ?? 16) < 16 || attributes.some(({ name }) => name === 'packed');
  const misplaced = member.bitWidth === undefined && member.bitOffset % (8 * natural) !== 0;
  const isMoved = packing || lowered || misplaced || (record.layout?.align ?? natural) < natural;
  return isMoved && (natural > 1 || isAlignedElsewhere(member.type, context.unit.target));
}
