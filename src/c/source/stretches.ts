import { lastAtMost } from './span';

/** Some stretches of places, in order. */
export class Stretches {
  readonly starts: number[] = [];
  private readonly ends: number[] = [];

  add(start: number, end: number): void {
    this.starts.push(start);
    this.ends.push(end);
  }

  /** -1 if none holds it. */
  indexOf(loc: number): number {
    const index = lastAtMost(this.starts, loc);
    return index >= 0 && loc < this.ends[index] ? index : -1;
  }

  has(loc: number): boolean {
    return this.indexOf(loc) >= 0;
  }
}

/** A table of another parse, of which only what was entered within `stretches` counts. */
export interface Borrowed<T> {
  from: T;
  stretches: Stretches;
}
