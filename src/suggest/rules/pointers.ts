/** The proposal for one pointer to data: a buffer, a string or a single element. */
import { declaredLength } from '../../scl';
import { pointeeOf, recordOf } from '../../scl/fields/type-facts';
import { followedAt, lineOf } from '../evidence/bodies';
import { isDecided, type Slot, slotOf } from '../evidence/slots';
import { isText } from '../evidence/text';
import { finding, isConfident, type Proposal, sentences } from '../suggestion';
import { sized, unknownLength } from './buffers';
import { pointerPragma } from './context';
import { isAtLeast } from './count-evidence';
import { unitOf } from './count-units';
import type { Counted } from './counts';
import { directionOf, seemsResult } from './directions';
import { type Reach, reachOf } from './extents';
import { lifetimeOf } from './lifetimes';
import { fixedLength } from './limits';
import { terminatedList } from './lists';
import { indirect } from './results';
import { looksLikeMany, uncountedShape } from './shapes';
import { proposeSharedParameter, usageOf } from './sharing';
import { ask, opaque, propose, type Site } from './site';
import { characters } from './strings';
import { endsInOpenArray } from './tails';

export interface Pointer extends Site {
  /** The count that the header points to. */
  counted?: Counted;
  /** How far the bodies reach. */
  reach?: Reach;
  /** It marks the end of another, whose pragma covers it. */
  isEnd?: boolean;
}

/** Sets what the bodies show of the pointers of one group beside the counts that the header points to. */
export function measure(sites: readonly Site[], counts: ReadonlyMap<Slot, Counted>): Map<Slot, Pointer> {
  const sure = new Map([...counts].filter(([, each]) => isConfident(each)));
  const pointers = sites.map((site): Pointer => {
    const { slot } = site;
    const taken = [...sure].flatMap(([other, { value }]) => (other === slot ? [] : value));
    const reach = reachOf(site, { own: sure.get(slot)?.value, taken });
    return { ...site, counted: counts.get(slot), reach };
  });
  for (const pointer of pointers) {
    const { slot, counted, reach } = pointer;
    pointer.isEnd = pointers.some(
      (other) => !isDecided(other.slot) && other.reach?.kind === 'expression' && other.reach.ends.includes(slot),
    );
    if (reach?.kind !== 'many' || !counted || isAtLeast(counted, 'in order')) continue;
    const rival = pointers.find((other) => other.reach?.kind === 'counted' && other.reach.count === counted.value);
    const reason = rival && `${counted.reason} But the body shows only that it counts '${rival.slot.name}'.`;
    if (reason) pointer.counted = { ...counted, confidence: 'low', reason };
  }
  return new Map(pointers.map((each) => [each.slot, each]));
}

/** Undefined where the default is right. */
function single(site: Site): Proposal | undefined {
  const { slot, context } = site;
  if (site.returned || slot.element === 'void') return undefined;
  if (context.survey.roleOf(slot.pointee)?.value === 'shared') return proposeSharedParameter(site);
  const kept = usageOf(site);
  const record = recordOf(slot.pointee);
  // Only its own count could say how much of a struct with an open array comes back, so that must be sent.
  const length = record && endsInOpenArray(record) ? undefined : 1;
  const { value, confidence, reason } = directionOf({ ...site, length, isKept: kept !== undefined });
  const flow = value === 'OUT' && !length ? 'INOUT' : value;
  if (flow === 'IN' && !kept) return undefined;
  const usage = kept?.value;
  const isResult = seemsResult(site);
  const isData = record && context.survey.roleOf(slot.pointee)?.value === 'data';
  if (flow === 'INOUT' && isResult && isData && !slot.effects && context.survey.leadsToData(record)) {
    const question = 'Does the callee only fill it in? Then its pointers are not set yet, and cannot be followed.';
    return propose('direction', 'low', question, pointerPragma(slot.field.specifier, 'OUT', usage));
  }
  const own = pointerPragma(slot.field.specifier, flow, usage);
  return { ...propose('direction', confidence, sentences(reason, kept?.reason), own), isResult };
}

/** One way to tell a pointer's length. `null` says that the default is right, and undefined that it does not apply. */
type Step = (pointer: Pointer) => Proposal | null | undefined;

const declaredAsArray: Step = (pointer) => {
  const { slot, counted, reach } = pointer;
  const length = declaredLength(slot.field);
  const isOutrun = reach?.kind === 'fixed' && reach.elements > (length ?? 0);
  const isCounted = counted && (isAtLeast(counted, 'documented') || (length === 1 && reach?.kind === 'counted'));
  if (!length || (length === 1 && reach?.kind === 'expression') || isOutrun || isCounted) return undefined;
  return sized(pointer, finding(`${length}`, 'high', `It is declared with ${length} elements.`));
};

const pointerToPointer: Step = (pointer) => {
  const { slot, group, counted, reach } = pointer;
  if (slot.element !== 'pointer' || group.kind === 'record') return undefined;
  const inner = slotOf(slot.field.parts()[0], 0);
  const isHidden = inner.element === 'record' && !inner.field.parts()[0]?.parts().length;
  const seemsList =
    counted &&
    !slot.annotation?.indirect &&
    (counted.value.isPointer ? isHidden : looksLikeMany(slot) || inner.element !== 'byte');
  return (reach ? reach.kind !== 'one' : seemsList) ? undefined : indirect(pointer, counted);
};

/** A copy of bytes would carry the pointers in them as they are. */
const bytesThatHoldPointers: Step = ({ slot, context }) => {
  const line = slot.element === 'void' && [...(slot.effects?.members.values() ?? [])].map(followedAt).find(Boolean);
  if (!line) return undefined;
  return ask(`It holds a pointer that is followed at ${context.bodies.cite(line)}. What type does it point at?`);
};

/** Text may end before any limit that the body has, so only a count that is named as its own is its length. */
const readUpToAZero: Step = (pointer) => {
  const { slot, counted, reach } = pointer;
  const isOwnCount =
    counted &&
    isConfident(counted) &&
    (reach?.kind === 'counted' || isAtLeast(counted, 'alike') || lineOf(slot.effects?.written));
  const isCharacter = slot.element === 'char' || slot.element === 'byte';
  return isCharacter &&
    lineOf(slot.effects?.scanned) &&
    !isOwnCount &&
    (slot.element === 'char' || reach?.kind === 'many')
    ? characters(pointer)
    : undefined;
};

const shownByBody: Step = (pointer) => {
  const { slot, reach, counted, context } = pointer;
  if (!reach || reach.kind === 'many') return undefined;
  const at = context.bodies.cite(reach.line);
  // Text that is only looked at from the front is text all the same, and may be shorter than that.
  if (slot.element === 'char' && slot.isConst && !('count' in reach) && isText(slot) && !counted) return undefined;
  const record = recordOf(slot.pointee);
  if (record && endsInOpenArray(record)) return undefined;
  switch (reach.kind) {
    case 'one':
      if (slot.element !== 'void' && slot.element !== 'char') return single(pointer) ?? null;
      return sized(pointer, finding('1', 'high', `Only its first element is used, at ${at}.`));
    case 'fixed':
      return sized(pointer, finding(`${reach.elements}`, 'high', `${reach.elements} elements are used, at ${at}.`));
    case 'counted':
      return sized(pointer, {
        ...finding(reach.count, 'high', `It is used up to '${reach.count.name}', at ${at}.`),
        inBytes: reach.inBytes,
        filled: counted?.value === reach.count ? counted.filled : undefined,
      });
    case 'expression':
      return sized(pointer, {
        ...finding('', 'high', `It is used up to '${reach.count}', at ${at}.`),
        expression: reach.count,
      });
    case 'formula': {
      const length = reach.bytes
        ? `${reach.bytes} bytes, which not every call may have`
        : 'a length that no pragma can say';
      const why = `At ${at} it may be used up to ${length}.`;
      if (!counted || !isConfident(counted)) return unknownLength(pointer, why);
      return ask(
        `${why} Is '${counted.value.name}' enough for the calls that you make?`,
        ...sized(pointer, counted).pragmas,
      );
    }
  }
};

function byCount(pointer: Pointer, counted: Counted): Proposal {
  const unit = unitOf({ ...pointer, count: counted.value });
  if (counted.isFormula || unit?.value === 'other')
    return ask(sentences(counted.reason, unit?.reason, 'Give it a count that is an expression, or a fixed size.'));
  const confidence = unit?.confidence === 'low' ? 'low' : counted.confidence;
  const reason = sentences(counted.reason, unit?.reason);
  return sized(pointer, { ...counted, confidence, reason, inBytes: unit?.value === 'bytes' });
}

const surelyCounted: Step = (pointer) =>
  pointer.counted && isConfident(pointer.counted) ? byCount(pointer, pointer.counted) : undefined;

const ofStatedLength: Step = (pointer) => {
  const { slot, context } = pointer;
  const { annotation } = slot;
  const fixed = fixedLength(slot, context);
  if (fixed && !(slot.isConst && isText(slot) && !annotation?.count)) return sized(pointer, fixed);
  if (!annotation?.count) return undefined;
  return unknownLength(pointer, `It is annotated ${annotation.source}, which is neither a field nor a constant.`);
};

const text: Step = (pointer) => (pointer.counted && !pointer.slot.isConst ? undefined : characters(pointer));

const perhapsCounted: Step = (pointer) => {
  const { slot, counted } = pointer;
  const isPlausible = counted && (slot.element !== 'record' || looksLikeMany(slot) || isAtLeast(counted, 'possible'));
  return isPlausible ? byCount(pointer, counted) : undefined;
};

const withoutLimit: Step = (pointer) => {
  const { slot, reach, context } = pointer;
  const record = recordOf(slot.pointee);
  if (record && endsInOpenArray(record)) return undefined;
  const line = reach?.kind === 'many' ? reach.line : slot.element === 'void' && followedAt(slot.effects);
  return line
    ? unknownLength(pointer, `It is used at ${context.bodies.cite(line)}, with no limit in sight.`)
    : undefined;
};

const uncounted: Step = (pointer) => {
  const shape = uncountedShape(pointer);
  if (shape?.value !== 'many') return undefined;
  return { ...unknownLength(pointer, shape.reason), misleads: pointer.slot.element !== 'void' };
};

const STEPS = [
  declaredAsArray,
  terminatedList,
  pointerToPointer,
  bytesThatHoldPointers,
  readUpToAZero,
  shownByBody,
  surelyCounted,
  ofStatedLength,
  text,
  perhapsCounted,
  withoutLimit,
  uncounted,
];

function byLength(pointer: Pointer): Proposal | undefined {
  for (const step of STEPS) {
    const proposal = step(pointer);
    if (proposal !== undefined) return proposal ?? undefined;
  }
  return single(pointer);
}

/** Nothing is done with what it points at, and it does not come back. */
function isIgnored({ slot: { effects, index }, group }: Site): boolean {
  const isReturned = group.summary?.result.some((origin) => origin.kind === 'argument' && origin.path[0] === index);
  return !!effects && !effects.lost && !followedAt(effects) && effects.read.answer === 'no' && !isReturned;
}

/** Undefined where the default is right. */
export function proposePointer(pointer: Pointer): Proposal | undefined {
  const { slot, context } = pointer;
  const proposal = byLength(pointer);
  const lifetime = lifetimeOf(pointer);
  const record = recordOf(slot.pointee);
  const isLent = record && context.survey.roleOf(record)?.value === 'shared' && context.survey.usesOf(record).giver;
  if (lifetime?.value === 'given away' && !isLent)
    return { ...ask(lifetime.reason, ...(proposal?.pragmas ?? [])), topic: proposal?.topic ?? 'buffer' };
  const written =
    slot.isConst && !usageOf(pointer) && !pointeeOf(slot.pointee ?? slot.field.type) && lineOf(slot.effects?.written);
  if (written) return ask(`It is const, but it is written at ${context.bodies.cite(written)}, and that would be lost.`);
  if (proposal && !isConfident(proposal) && !lifetime && isIgnored(pointer) && slot.effects?.written.answer === 'no')
    return opaque(slot, 'medium', 'Its body never follows it.');
  return proposal;
}
