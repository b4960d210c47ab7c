import type { Series } from './series';

export interface Line {
  times: number[];
  /** Null breaks the line. */
  values: (number | null)[];
  /** Where samples are missing, at most one for each column. */
  gaps: [from: number, to: number][];
}

/** Further apart, the height of a plot would overflow, and no line would be drawn. */
const FARTHEST = 1e300;

/** The least and the greatest point of each of a plot's columns, so that no spike is hidden. */
export function thin(series: Series, from: number, to: number, columns: number): Line {
  const { times, values, breaks } = series;
  const line: Line = { times: [], values: [], gaps: [] };
  const width = (to - from) / columns;
  const put = (time: number, value: number | null): void => {
    const last = line.times.at(-1) ?? -Infinity;
    // Points of one moment each need a place of their own.
    line.times.push(time > last ? time : last + 1 / 64);
    line.values.push(value && Math.max(-FARTHEST, Math.min(value, FARTHEST)));
  };
  // One point beyond each edge takes the line up to it.
  const [first, end] = [Math.max(0, series.search(from) - 1), Math.min(series.length, series.search(to) + 1)];
  for (let at = first; at < end; ) {
    // Columns are fixed in time, so that a line keeps its shape as it scrolls.
    const edge = (Math.floor(times[at] / width) + 1) * width;
    let [least, most, gap] = [-1, -1, -1];
    const start = at;
    do {
      const value = values[at];
      if (gap < 0 && breaks[at] > 0 && at > first) gap = at;
      if (!Number.isFinite(value)) continue;
      if (least < 0 || value < values[least]) least = at;
      if (most < 0 || value >= values[most]) most = at;
    } while (++at < end && times[at] < edge);
    if (gap >= 0) line.gaps.push([times[gap - 1], times[gap]]);
    if (gap === start) put((times[gap - 1] + times[gap]) / 2, null);
    if (least < 0) put(times[start], null);
    else
      for (const index of least === most ? [least] : [Math.min(least, most), Math.max(least, most)])
        put(times[index], values[index]);
  }
  return line;
}
