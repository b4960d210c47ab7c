/** One watch as its user sees it: its own paths and period, taken from the samples that all watches share. */
import type { Cell } from '../codec/cells';
import type { Values } from '../core/json';
import type { Reading } from './reading';

export interface Sample {
  /** In microseconds, by the target's clock, which trace events have too. */
  time: number;
  /** By path. */
  values: Values;
  /** The same for a plot: only what is a number, with an enum's constant and a bool as theirs. */
  numbers: Record<string, number>;
  /** How many samples are missing just before this one. */
  lost?: number;
  /** The target has no clock, so `time` is when the sample reached the host, by the host's. */
  clock?: 'host';
}

export interface WatchNotice {
  /** `rate`: samples are lost. `clock`: the target's clock is not to be trusted. `stopped`: no samples come for now. */
  kind: 'rate' | 'clock' | 'stopped';
  /** Sentences. */
  message: string;
  /** For `rate`: the samples a second that do come. */
  rate?: number;
}

export interface WatchSettings {
  paths: readonly string[];
  /** In milliseconds. */
  period: number;
}

/** Over how long the rate is measured, in microseconds. */
const WINDOW = 1e6;

export function rateNotice(rate: number, period: number): WatchNotice {
  const [can, asked] = [rate, 1000 / period].map((each) => Number(each.toPrecision(3)));
  const least = Number((1100 / rate).toPrecision(2));
  const message = `The target and the link carry ${can} samples a second, not ${asked}, so samples are lost. Watch less, or use a period of ${least} ms or more.`;
  return { kind: 'rate', message, rate };
}

export class Watcher {
  received = 0;
  lost = 0;
  /** When its next sample is due, on the beat of the shared ones. */
  private due?: number;
  private last?: { time: number; heardAt: number };
  private window?: { since: number; received: number; lost: number };
  private toldRate = Infinity;
  private isBroken = false;

  constructor(
    public settings: WatchSettings,
    private readonly listener: (sample: Sample) => void,
    readonly notify: (notice: WatchNotice) => void,
  ) {}

  retune(settings: WatchSettings): void {
    if (settings.period !== this.settings.period) this.due = undefined;
    this.settings = settings;
    this.window = undefined;
    this.toldRate = Infinity;
  }

  /** The shared samples go on with another beat, which this one's follows. A short pause loses nothing. */
  rejoin(beat: number, step: number): void {
    if (this.due !== undefined) this.due = beat + Math.trunc((this.due - beat) / step) * step;
  }

  /** The next sample's clock does not go on from the last one's. */
  break(): void {
    this.isBroken = this.last !== undefined;
    this.due = this.window = undefined;
  }

  /** `beat` is when the sample was due, and `step` the period of the shared samples. */
  offer(reading: Reading, cells: Cell[], stamp: Pick<Sample, 'time' | 'clock'>, beat: number, step: number): void {
    const { paths } = this.settings;
    const period = Math.round(1000 * this.settings.period);
    if (!paths.every((path) => reading.has(path))) return;
    // The counter behind the clock has wrapped, between two sets of samples.
    if (this.last && stamp.time < this.last.time) this.break();
    const late = beat + step / 2 - (this.due ?? beat);
    if (late <= 0) return;
    let lost = Math.ceil(late / period) - 1;
    this.due = (this.due ?? beat) + (lost + 1) * period;
    const heardAt = performance.now();
    if (this.isBroken && this.last) lost = Math.max(1, Math.round((1000 * (heardAt - this.last.heardAt)) / period) - 1);
    this.isBroken = false;
    this.last = { time: stamp.time, heardAt };
    this.received++;
    this.lost += lost;
    const values = Object.fromEntries(paths.map((path) => [path, reading.valueOf(path, cells)]));
    const numbers = paths.map((path) => [path, reading.numberOf(path, cells)]).filter(([, each]) => each !== undefined);
    this.listener({ ...stamp, values, numbers: Object.fromEntries(numbers), ...(lost > 0 && { lost }) });
    this.measure(stamp.time);
  }

  /** Tells of a rate that is a quarter lower than any told of before. */
  private measure(time: number): void {
    const { received, lost, window } = this;
    if (window && time - window.since < WINDOW) return;
    this.window = { since: time, received, lost };
    const rate = window && (1e6 * (received - window.received)) / (time - window.since);
    if (!rate || lost === window.lost || rate > 0.75 * this.toldRate) return;
    this.toldRate = rate;
    this.notify(rateNotice(rate, this.settings.period));
  }
}
