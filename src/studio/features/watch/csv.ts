import { CSV_START, csvText } from '../../ui/csv';
import type { Recording } from './recording';
import type { Point } from './series';

function cellOf(point: Point | undefined): string {
  if (!point) return '';
  const { value, label } = point;
  if (label === undefined) return String(value);
  return Number.isFinite(value) && /^-?\d+$/.test(label) ? label : csvText(label);
}

/** A line for each moment. `lost` is how many samples are missing just before it. */
export function* csvLines(recording: Recording, from?: number, to?: number): Generator<string> {
  yield `${CSV_START}${['time_s', 'lost', ...[...recording.series.keys()].map(csvText)].join(',')}\r\n`;
  for (const { time, points } of recording.rows(from, to)) {
    const lost = Math.max(...points.map((point) => point?.lost ?? 0));
    yield `${[(time / 1e6).toFixed(6), lost, ...points.map(cellOf)].join(',')}\r\n`;
  }
}
