/** All that is plotted, on one timeline. That starts at 0, and goes on where the target's clock starts again. */
import { brief } from '../../../host/core/json';
import type { Counts } from '../../../host/trace/perfetto';
import type { Sample } from '../../../host/variables/watcher';
import { type Point, Series } from './series';

/** Threads may report out of order by this many microseconds. A clock that goes back further has started again. */
const DISORDER = 1e6;

export interface Row {
  time: number;
  /** One for each series, in their order. */
  points: (Point | undefined)[];
}

export class Recording {
  series = new Map<string, Series>();
  received = 0;
  lost = 0;
  /** The time of the newest point. */
  end = 0;
  /** From `start` on, the timeline is the target's clock plus `offset`. */
  private epoch?: { start: number; offset: number };
  private heardAt = 0;
  private isInterrupted = false;
  private clock: Sample['clock'];
  /** The series whose next point comes after a gap. */
  private broken = new Set<string>();

  /** Forgets all other series. */
  keep(names: readonly string[]): void {
    this.series = new Map(names.map((name) => [name, this.series.get(name) ?? new Series()]));
  }

  /** The link has gone, so the target may have been reset. */
  interrupt(): void {
    this.isInterrupted = true;
    this.breakLines(this.series.keys());
  }

  breakLines(names: Iterable<string>): void {
    for (const name of names) this.broken.add(name);
  }

  addSample({ time, values, numbers, lost, clock }: Sample): void {
    if (clock !== this.clock) this.startEpoch(time);
    this.clock = clock;
    this.received++;
    this.lost += lost ?? 0;
    for (const [path, shown] of Object.entries(values)) {
      if (typeof shown === 'number') this.add(path, { time, value: shown, lost });
      else {
        const label = typeof shown === 'string' ? shown : brief(shown);
        this.add(path, { time, value: Object.hasOwn(numbers, path) ? numbers[path] : Number.NaN, label, lost });
      }
    }
  }

  /** `point` has the target's time. */
  add(name: string, point: Point): void {
    const series = this.series.get(name);
    if (!series) return;
    const earliest = this.isInterrupted ? this.end : (series.last?.time ?? -Infinity) - DISORDER;
    const { epoch } = this;
    const { offset } = epoch && point.time + epoch.offset >= earliest ? epoch : this.startEpoch(point.time);
    const time = point.time + offset;
    series.add({ ...point, time, lost: this.broken.delete(name) ? (point.lost ?? 0) : point.lost });
    this.isInterrupted = false;
    this.end = Math.max(this.end, time);
    this.heardAt = performance.now();
  }

  /** The time of the oldest point. */
  get start(): number {
    return Math.min(this.end, ...[...this.series.values()].flatMap(({ times, length }) => (length ? times[0] : [])));
  }

  copy(): Recording {
    const series = new Map([...this.series].map(([name, each]) => [name, each.copy()]));
    return Object.assign(new Recording(), this, { series, broken: new Set() });
  }

  /** The points of each moment together. The recording must not change meanwhile. */
  *rows(from = -Infinity, to = Infinity): Generator<Row> {
    const all = [...this.series.values()];
    const next = all.map((series) => series.search(from));
    const timeOf = ({ times, length }: Series, at: number): number => (next[at] < length ? times[next[at]] : Infinity);
    for (;;) {
      const time = Math.min(...all.map(timeOf));
      if (time > to || time === Infinity) return;
      yield {
        time,
        points: all.map((series, at) => (timeOf(series, at) === time ? series.at(next[at]++) : undefined)),
      };
    }
  }

  /** The named series between two times of the target's own clock, which trace events have too. */
  *counts(names: readonly string[], from: number, to: number): Generator<Counts> {
    const all = [...this.series.keys()];
    // The times of an earlier clock, or the host's, would fall among the wrong events.
    if (!this.epoch || this.clock) return;
    const { start, offset } = this.epoch;
    for (const { time, points } of this.rows(Math.max(start, from + offset), to + offset)) {
      const named = points.flatMap((point, at) =>
        point && names.includes(all[at]) ? { name: all[at], ...point } : [],
      );
      const numbers = Object.fromEntries(named.map(({ name, value }) => [name, value]));
      if (named.length > 0) yield { time: time - offset, numbers, lost: named[0].lost };
    }
  }

  private startEpoch(time: number): { offset: number } {
    const start = this.epoch ? this.end + Math.max(1, Math.round(1000 * (performance.now() - this.heardAt))) : 0;
    if (this.epoch) this.breakLines(this.series.keys());
    this.epoch = { start, offset: start - time };
    return this.epoch;
  }
}
