/** Brings the summaries of functions that call each other to rest. */
import type { Origin, Pointee, Summary } from './summary';

/** Lines, and limits that are only hints, may differ. */
export function isSame(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  if (a instanceof Map && b instanceof Map)
    return a.size === b.size && [...a].every(([key, value]) => isSame(value, b.get(key)));
  const [first, second] = [a, b] as Record<string, unknown>[];
  return Object.keys({ ...a, ...b }).every(
    (key) => key === 'site' || key === 'partialExtents' || isSame(first[key], second[key]),
  );
}

/** A recursion along a buffer moves its limits on with every round, so those that still move are given up. */
export function widened(before: Summary, after: Summary): Summary {
  const widen = (old: Pointee | undefined, pointee: Pointee): Pointee => {
    const members = new Map([...pointee.members].map(([key, member]) => [key, widen(old?.members.get(key), member)]));
    const [extent] = pointee.extents;
    if (!extent || !old || old.extents.length === 0 || isSame(old.extents, pointee.extents))
      return { ...pointee, members };
    const indexed = pointee.indexed ?? { site: extent.site, steps: [] };
    return {
      ...pointee,
      members,
      indexed,
      extents: [],
      filled: undefined,
      mayWrite: pointee.written.answer === 'no' ? [] : undefined,
    };
  };
  const anywhere = (origin: Origin): Origin => (origin.kind === 'argument' ? { ...origin, offset: undefined } : origin);
  return {
    ...after,
    parameters: after.parameters.map((pointee, index) => widen(before.parameters[index], pointee)),
    result: isSame(before.result, after.result) ? after.result : after.result.map(anywhere),
    resultIs: undefined,
    resultAtMost: [],
  };
}
