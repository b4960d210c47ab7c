/** From how far a body reaches, in bytes, to a length that a pragma can say. */
import { isInteger, layoutOf, type Type } from '../../c';
import type { Atom, Extent, Site as Line, Pointee, Quantity } from '../../effects';
import { membersOf, recordOf, withoutArrays } from '../../scl/fields/type-facts';
import { operandsOf, soleField } from '../../scl/language/formula';
import { followedAt, lineOf, type MemberUse } from '../evidence/bodies';
import { elementSize, type Group, type Slot } from '../evidence/slots';
import { formulaOf, formulaText, type Namer } from './formulas';
import type { Site } from './site';

export type Reach = { line: Line } & (
  | { kind: 'one' }
  | { kind: 'fixed'; elements: number }
  | { kind: 'counted'; count: Slot; inBytes: boolean }
  /** `ends` are the pointers that it takes a distance to. */
  | { kind: 'expression'; count: string; ends: Slot[] }
  /** It has a limit, which may be more than a caller has, or which no pragma can say. */
  | { kind: 'formula'; bytes?: string }
  /** More than one element, and no limit is known. */
  | { kind: 'many' }
);

/** Gives the neighbour that holds a number. */
type Holder = (atom: Atom) => Slot | undefined;

const parameterOf =
  ({ slots }: Group): Holder =>
  (atom) => {
    if (atom.kind === 'parameter') return slots[atom.index]?.isPointer ? undefined : slots[atom.index];
    if (atom.kind !== 'member' || atom.path.length > 1 || atom.offset > 0) return undefined;
    const holder = slots[atom.path[0]];
    return holder?.pointee && isInteger(holder.pointee) ? holder : undefined;
  };

const memberOf =
  ({ slots }: Group, { path, base }: MemberUse): Holder =>
  (atom) =>
    atom.kind === 'member' && atom.path.join() === path.join()
      ? slots.find(({ field }) => field.kind === 'integer' && field.member?.bitOffset === 8 * (atom.offset - base))
      : undefined;

/** A quantity that is so many bytes for each unit of one count. Whole blocks of a count are that count. */
function multipleOf({ constant, terms }: Quantity, holder: Holder): { count: Slot; bytes: number } | undefined {
  if (constant > 0 || terms.length !== 1) return undefined;
  const [{ factor, atom }] = terms;
  if (atom.kind !== 'quotient') {
    const count = holder(atom);
    return count && { count, bytes: factor };
  }
  const inner = atom.of.constant < atom.by && multipleOf({ ...atom.of, constant: 0 }, holder);
  return inner ? { count: inner.count, bytes: (inner.bytes * factor) / atom.by } : undefined;
}

function dependsOn({ terms }: Quantity, count: Slot, holder: Holder): boolean {
  return terms.some(({ atom }) => {
    if (atom.kind === 'quotient') return dependsOn(atom.of, count, holder);
    if (atom.kind === 'product') return dependsOn(atom.left, count, holder) || dependsOn(atom.right, count, holder);
    return holder(atom) === count;
  });
}

/** Names the numbers that a parameter's count can be made of: those that are sent, and that the call leaves alone. */
const amongParameters =
  (group: Group, isPlain: (slot: Slot) => boolean): Namer =>
  (atom) => {
    const { slots } = group;
    if (atom.kind === 'distance') {
      const [begin, end] = [slots[atom.from], slots[atom.to]];
      const areAlike = begin?.isPointer && end?.isPointer && elementSize(begin) === elementSize(end);
      if (!areAlike || followedAt(end.effects) || end.effects?.kept.answer !== 'no') return undefined;
      return { text: `${end.name} - ${begin.name}`, scale: elementSize(begin), end };
    }
    const own = parameterOf(group)(atom);
    const slot = own ?? (atom.kind === 'member' && atom.path.length === 1 ? slots[atom.path[0]] : undefined);
    if (!slot || (slot.isPointer && !isPlain(slot))) return undefined;
    if (own) return { text: `${own.isPointer ? '*' : ''}${own.name}` };
    const member = atom.kind === 'member' && integerAt(slot.pointee ?? slot.field.type, atom.offset, atom.size, slot);
    return member ? { text: `${slot.name}${slot.isPointer ? '->' : '.'}${member}` } : undefined;
  };

/** As in `size.rows`. */
function integerAt(type: Type, offset: number, size: number, slot: Slot): string | undefined {
  const record = recordOf(type);
  for (const { name, type: own, bitOffset, bitWidth } of record?.kind === 'struct' ? membersOf(record) : []) {
    const bytes = layoutOf(own, slot.field.context.unit.target)?.size ?? 0;
    const inside = offset - bitOffset / 8;
    if (bitWidth !== undefined || inside < 0 || inside >= bytes) continue;
    if (isInteger(own)) return inside === 0 && bytes === size ? name : undefined;
    const rest = integerAt(own, inside, size, slot);
    return rest && [name, rest].filter(Boolean).join('.');
  }
  return undefined;
}

const amongMembers =
  (holder: Holder): Namer =>
  (atom) => {
    const text = holder(atom)?.name;
    return text ? { text } : undefined;
  };

const isConstant = ({ terms }: Quantity): boolean => terms.length === 0;

/** What the names say of the counts in a group. It chooses among the limits that a body has. */
export interface Expected {
  own?: Slot;
  /** Those that count other buffers. */
  taken: readonly Slot[];
}

/** A count alone, or else an expression where that is certainly the length. */
function reachIn(effects: Pointee, slot: Slot, holder: Holder, name: Namer, expected: Expected): Reach | undefined {
  const plain = plainReach(effects, slot, holder, name, expected);
  if (plain?.kind === 'one' || plain?.kind === 'fixed' || lineOf(effects.scanned)) return plain;
  const size = elementSize(slot);
  const counts = [expected.own ?? [], expected.taken].flat();
  for (const extent of effects.extents) {
    const formula = extent.isCertain && !isConstant(extent) && formulaOf(extent, size, name);
    if (!formula) continue;
    const ends = operandsOf(formula).flatMap(({ end }) => end ?? []);
    if (soleField(formula) && ends.length === 0) break;
    // `table[index]` reaches `index + 1`, but who passes an index does not promise that it is in the table.
    const isOfACount = extent.terms.length === 1 && counts.some((count) => dependsOn(extent, count, holder));
    if (extent.constant >= size && ends.length === 0 && !isOfACount) continue;
    // A count stands, unless it is of bits, or of bytes, as which wider elements would keep the host's byte order.
    const isFraction = (multipleOf(extent, holder)?.bytes ?? size) < size;
    if (plain?.kind === 'counted' && !plain.inBytes && !isFraction) continue;
    return { kind: 'expression', count: formulaText(formula), ends, line: extent.site };
  }
  return plain;
}

function plainReach(
  effects: Pointee,
  slot: Slot,
  holder: Holder,
  name: Namer,
  { own, taken }: Expected,
): Reach | undefined {
  const size = elementSize(slot);
  const { extents, partialExtents, indexed } = effects;
  const isRecord = slot.element === 'record';
  const countsIn = (limits: readonly Extent[]) =>
    limits.flatMap(({ site: line, isLoose, isReached, ...quantity }) => {
      const { count, bytes } = multipleOf(quantity, holder) ?? {};
      const fits = count && count !== slot && (bytes === size || (bytes === 1 && !isRecord));
      return fits ? { kind: 'counted' as const, count, inBytes: bytes !== size, line, isLoose, isReached } : [];
    });
  const counts = countsIn(extents);
  const constant = extents.find(isConstant);
  const agreed = counts.find(({ count }) => count === own);
  if (constant && constant.constant <= size && !agreed) return { kind: 'one', line: constant.site };
  // A size in bits is a limit too, and one that no access reaches.
  if (agreed) return constant?.isLoose && !agreed.isReached ? { kind: 'formula', line: agreed.line } : agreed;
  if (constant && !constant.isLoose && (indexed || !isRecord))
    return { kind: 'fixed', elements: Math.ceil(constant.constant / size), line: constant.site };
  // A count that only happens to be a limit, as `length` is of `mask[i % 4]`, may be more than the caller has.
  const direct = counts.filter(({ isLoose, isReached }) => !isLoose && (isReached || !constant));
  const counted = direct.find(({ count }) => !taken.includes(count)) ?? (constant ? undefined : direct[0]);
  if (counted) return counted;

  const limits = [...extents, ...partialExtents].filter((each) => !isConstant(each) && !each.isLoose);
  const partial = countsIn(partialExtents);
  const isBeyond = (limit: Extent, count: Slot): boolean => {
    // A few bytes more that no access reaches are slack in the proof.
    const multiple = multipleOf(limit.isReached ? limit : { ...limit, constant: 0 }, holder);
    return dependsOn(limit, count, holder) && !(multiple?.count === count && multiple.bytes <= size);
  };
  // Where a number that the names do not point to sets the limit, it is an index, and their count stands.
  const formula = limits.find((each) => (own ? isBeyond(each, own) : extents.includes(each)));
  const stepsWhole = indexed?.steps.some((step) => step % size === 0);
  if (isRecord && !stepsWhole) return constant && !indexed ? { kind: 'formula', line: constant.site } : undefined;
  if (formula && (extents.length > 0 || formula.isReached)) {
    const bytes = formulaOf(formula, 1, name);
    return { kind: 'formula', line: formula.site, bytes: bytes ? formulaText(bytes) : undefined };
  }
  const partly = partial.find(({ count }) => count === own) ?? (own ? undefined : partial.find((c) => c.isReached));
  if (partly) return partly;
  const beyond = indexed?.site ?? partialExtents.find((each) => isConstant(each) && each.constant > size)?.site;
  return beyond && { kind: 'many', line: beyond };
}

/** Undefined where the bodies do not tell. */
export function reachOf({ slot, group, context: { bodies, survey } }: Site, expected: Expected): Reach | undefined {
  const isPlain = ({ effects, pointee }: Slot): boolean => {
    const record = recordOf(pointee);
    const isData = !record || (survey.roleOf(pointee)?.value === 'data' && !bodies.rememberedAt(record));
    return isData && effects?.written.answer === 'no' && effects.kept.answer === 'no';
  };
  if (slot.effects) return reachIn(slot.effects, slot, parameterOf(group), amongParameters(group, isPlain), expected);
  const uses = bodies.usesOf(slot.field.member);
  const reaches = uses.flatMap((use) => {
    const holder = memberOf(group, use);
    return (followedAt(use.effects) && reachIn(use.effects, slot, holder, amongMembers(holder), expected)) || [];
  });
  const [first, ...others] = reaches.filter(({ kind }) => kind !== 'one');
  if (!first) return uses.some(({ effects }) => effects.lost) ? undefined : reaches[0];
  const lengthIn = (reach: Reach) => ('count' in reach ? reach.count : reach.kind === 'fixed' && reach.elements);
  return others.every((each) => lengthIn(each) === lengthIn(first)) ? first : { kind: 'many', line: first.line };
}

/** Whether the body surely writes every byte that would come back. */
export function writesAll(slot: Slot, group: Group, length: Slot | number | undefined): boolean {
  const { effects, pointee, field } = slot;
  if (!effects || !pointee || length === undefined) return false;
  const { filled, mustWrite } = effects;
  const size = elementSize(slot);
  if (typeof length !== 'number') {
    const multiple = filled && filled.constant === 0 && multipleOf(filled, parameterOf(group));
    const isRoundedDown = filled?.terms.some(({ atom }) => atom.kind === 'quotient' && atom.of.constant < atom.by - 1);
    return !!multiple && multiple.count === length && !isRoundedDown && !length.isPointer;
  }
  if (filled && isConstant(filled) && filled.constant >= length * size) return true;
  const covers = (start: number, bytes: number) => mustWrite.some(([from, to]) => from <= start && start + bytes <= to);
  const isWritten = (type: Type, start: number): boolean => {
    if (covers(start, layoutOf(type, field.context.unit.target)?.size ?? 1)) return true;
    // The padding between members need not be.
    const record = withoutArrays(type) === type ? recordOf(type) : undefined;
    const members = record ? membersOf(record) : [];
    return members.length > 0 && members.every((member) => isWritten(member.type, start + member.bitOffset / 8));
  };
  return length === 1 ? isWritten(pointee, 0) : covers(0, length * size);
}
