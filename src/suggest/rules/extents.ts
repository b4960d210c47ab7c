/** From how far a body reaches, in bytes, to a length that a pragma can say. */
import { isInteger, layoutOf, type Type } from '../../c';
import type { Atom, Extent, Site as Line, Pointee, Quantity } from '../../effects';
import { membersOf, recordOf, withoutArrays } from '../../scl/fields/type-facts';
import { followedAt, type MemberUse } from '../evidence/bodies';
import { elementSize, type Group, type Slot } from '../evidence/slots';

export type Reach = { line: Line } & (
  | { kind: 'one' }
  | { kind: 'fixed'; elements: number }
  | { kind: 'counted'; count: Slot; inBytes: boolean }
  /** It is known, and no pragma can say it. */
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

/** As C, or undefined if it has a number that no neighbour holds. */
function spell({ constant, terms }: Quantity, holder: Holder): string | undefined {
  const operand = (quantity: Quantity) => spell(quantity, holder)?.replace(/.* .*/, '($&)');
  const parts = terms.map(({ factor, atom }) => {
    const times = factor === 1 ? [] : [`${factor}`];
    if (atom.kind === 'product') return [...times, operand(atom.left), operand(atom.right)];
    if (atom.kind !== 'quotient') return [...times, holder(atom)?.name];
    const dividend = operand(atom.of);
    return [...times, dividend && `(${dividend} / ${atom.by})`];
  });
  if (parts.some((part) => part.includes(undefined))) return undefined;
  return [...parts.map((part) => part.join(' * ')), ...(constant ? [constant] : [])]
    .join(' + ')
    .replaceAll('+ -', '- ');
}

const isConstant = ({ terms }: Quantity): boolean => terms.length === 0;

/** What the names say of the counts in a group. It chooses among the limits that a body has. */
export interface Expected {
  own?: Slot;
  /** Those that count other buffers. */
  taken: readonly Slot[];
}

function reachIn(effects: Pointee, slot: Slot, holder: Holder, { own, taken }: Expected): Reach | undefined {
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
  if (formula && (extents.length > 0 || formula.isReached))
    return { kind: 'formula', line: formula.site, bytes: spell(formula, holder) };
  const partly = partial.find(({ count }) => count === own) ?? (own ? undefined : partial.find((c) => c.isReached));
  if (partly) return partly;
  const beyond = indexed?.site ?? partialExtents.find((each) => isConstant(each) && each.constant > size)?.site;
  return beyond && { kind: 'many', line: beyond };
}

/** Undefined where the bodies do not tell. */
export function reachOf(slot: Slot, group: Group, expected: Expected, uses: readonly MemberUse[]): Reach | undefined {
  if (slot.effects) return reachIn(slot.effects, slot, parameterOf(group), expected);
  const reaches = uses.flatMap((use) =>
    followedAt(use.effects) ? (reachIn(use.effects, slot, memberOf(group, use), expected) ?? []) : [],
  );
  const [first, ...others] = reaches.filter(({ kind }) => kind !== 'one');
  if (!first) return uses.some(({ effects }) => effects.lost) ? undefined : reaches[0];
  const lengthIn = (reach: Reach) =>
    reach.kind === 'counted' ? reach.count : reach.kind === 'fixed' && reach.elements;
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
