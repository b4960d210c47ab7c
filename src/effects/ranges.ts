/** Sets of bytes, as ascending ranges that do not touch. */
import type { Range } from './summary';

export type Ranges = readonly Range[];

export const EVERYTHING: Ranges = [[Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY]];

export const covers = (ranges: Ranges, start: number, end: number): boolean =>
  ranges.some(([from, to]) => from <= start && end <= to);

export const overlaps = (ranges: Ranges, start: number, end: number): boolean =>
  ranges.some(([from, to]) => from < end && start < to);

export function withRange(ranges: Ranges, start: number, end: number): Ranges {
  if (end <= start || covers(ranges, start, end)) return ranges;
  const touching = ranges.filter(([from, to]) => from <= end && start <= to);
  const joined: Range = [Math.min(start, touching[0]?.[0] ?? start), Math.max(end, touching.at(-1)?.[1] ?? end)];
  return [...ranges.filter(([, to]) => to < start), joined, ...ranges.filter(([from]) => from > end)];
}

export function commonRanges(a: Ranges, b: Ranges): Ranges {
  if (a === b) return a;
  const pairs = a.flatMap(([from, to]) => b.map(([start, end]): Range => [Math.max(from, start), Math.min(to, end)]));
  return pairs.filter(([start, end]) => start < end);
}
