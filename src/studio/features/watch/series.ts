/** The newest points of one value, within a bound. Times are in microseconds, and never go back. */

export const MOST_POINTS = 2 ** 18;
const MOST_CHARACTERS = 2 ** 20;

export interface Point {
  time: number;
  /** NaN for what cannot be drawn. */
  value: number;
  /** What the number does not say: a constant's name, text, or the digits of an integer beyond 2^53. */
  label?: string;
  /** Present if the line breaks before this point: how many are known to be missing there. */
  lost?: number;
}

export class Series {
  length = 0;
  times = new Float64Array(256);
  values = new Float64Array(256);
  /** 0, or one more than a point's `lost`. */
  breaks = new Uint32Array(256);
  private labels: (string | undefined)[] = [];
  private characters = 0;

  get last(): Point | undefined {
    return this.length > 0 ? this.at(this.length - 1) : undefined;
  }

  at(index: number): Point {
    const mark = this.breaks[index];
    const lost = mark > 0 ? mark - 1 : undefined;
    return { time: this.times[index], value: this.values[index], label: this.labels[index], lost };
  }

  add({ time, value, label, lost }: Point): void {
    while (this.length === MOST_POINTS || this.characters > MOST_CHARACTERS) this.dropOldest();
    if (this.length === this.times.length) this.resize(Math.min(MOST_POINTS, 2 * this.length));
    const at = this.length++;
    this.times[at] = at > 0 ? Math.max(time, this.times[at - 1]) : time;
    this.values[at] = value;
    this.breaks[at] = lost === undefined ? 0 : Math.min(lost + 1, 2 ** 32 - 1);
    if (label === undefined) return;
    // Text that stays the same is held once.
    const before = this.labels[at - 1];
    this.labels[at] = label === before ? before : label;
    // The names of constants are few, and the digits of a number are short.
    if (label !== before && Number.isNaN(value)) this.characters += label.length;
  }

  /** The index of the first point at or after a time. */
  search(time: number): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.times[middle] < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The point nearest to a time; none outside the series or in a gap, unless it is within `reach`. */
  near(time: number, reach: number): Point | undefined {
    const after = this.search(time);
    const [nearest] = [after - 1, after]
      .filter((index) => index >= 0 && index < this.length)
      .sort((a, b) => Math.abs(this.times[a] - time) - Math.abs(this.times[b] - time));
    if (nearest === undefined) return undefined;
    const isOnLine = after > 0 && after < this.length && this.breaks[after] === 0;
    return isOnLine || Math.abs(this.times[nearest] - time) <= reach ? this.at(nearest) : undefined;
  }

  copy(): Series {
    const copy: Series = Object.assign(new Series(), this);
    copy.labels = this.labels.slice();
    copy.resize(Math.max(1, this.length));
    return copy;
  }

  private resize(room: number): void {
    const { times, values, breaks, length } = this;
    this.times = new Float64Array(room);
    this.values = new Float64Array(room);
    this.breaks = new Uint32Array(room);
    this.times.set(times.subarray(0, length));
    this.values.set(values.subarray(0, length));
    this.breaks.set(breaks.subarray(0, length));
  }

  /** An eighth goes at a time, so that the rest is seldom moved. */
  private dropOldest(): void {
    const count = Math.ceil(this.length / 8);
    const gone = this.labels.splice(0, count);
    for (const [index, label] of gone.entries()) {
      const next = index + 1 < count ? gone[index + 1] : this.labels[0];
      if (label !== undefined && label !== next && Number.isNaN(this.values[index])) this.characters -= label.length;
    }
    for (const column of [this.times, this.values, this.breaks]) column.copyWithin(0, count, this.length);
    this.length -= count;
    if (this.length === 0) this.characters = 0;
  }
}
