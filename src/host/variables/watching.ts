/** A target samples one set of leaves at one period. This keeps that set the union of all watches, and keeps it going. */
import { Operation } from '../../wire/protocol';
import { VARIABLE_COMMAND_BYTES } from '../../wire/variables';
import { NO_BYTES, type Reader, Writer } from '../codec/bytes';
import type { Cell } from '../codec/cells';
import { CallError, causeOf, Refusal } from '../core/errors';
import type { Access } from './access';
import { Reading, writeSpan } from './reading';
import { type Sample, Watcher, type WatchNotice, type WatchSettings } from './watcher';

export const DEFAULT_PERIOD = 100;
export const PERIODS = { least: 0.01, most: 1_000_000 };
const RENEWAL_INTERVAL = 500;
/** The two clocks are compared over this long, and may differ by this factor. */
const [CLOCK_SPAN, CLOCK_TOLERANCE] = [3000, 1.5];

export interface WatchOptions {
  /** In milliseconds; 100 by default. */
  period?: number;
  /** It is logged by default. */
  onNotice?(notice: WatchNotice): void;
}

export interface Watch extends Readonly<WatchSettings> {
  /** How many samples have come, and how many are missing between them. */
  readonly received: number;
  readonly lost: number;
  /** If it is refused, the watch goes on as it was. */
  change(settings: Partial<WatchSettings>): Promise<void>;
  stop(): Promise<void>;
}

/** What the target was last asked to sample. Times are in microseconds. */
interface Run {
  reading: Reading;
  period: number;
  /** When its first sample was due. */
  start?: number;
}

/** The target's clock, which it read between two times of the host's. All are in milliseconds. */
interface ClockReading {
  time: number;
  asked: number;
  answered: number;
}

export class Watching {
  private readonly watchers = new Set<Watcher>();
  /** By id: the one in force, and the one that is about to be. */
  private readonly runs = new Map<number, Run>();
  private lastId = 0;
  private turn: Promise<unknown> = Promise.resolve();
  private timer?: ReturnType<typeof setTimeout>;
  private renewedAt = 0;
  private isRenewing = false;
  private isStale = false;
  private clock?: { first: ClockReading; last: ClockReading };
  private isClockless = false;
  private readonly told = new Map<WatchNotice['kind'], string>();

  constructor(private readonly access: Access) {}

  async watch(paths: readonly string[], listener: (sample: Sample) => void, options: WatchOptions): Promise<Watch> {
    const { period = DEFAULT_PERIOD, onNotice = ({ message }) => console.error(`warning: ${message}`) } = options;
    const watcher = new Watcher({ paths: [], period }, listener, onNotice);
    let isStopped = false;
    const change = (given: Partial<WatchSettings>) =>
      this.inTurn(async () => {
        const { paths = watcher.settings.paths, period = watcher.settings.period } = given;
        if (!isStopped) await this.retune(watcher, { paths: [...paths], period });
      });
    await change({ paths });
    return {
      get paths() {
        return watcher.settings.paths;
      },
      get period() {
        return watcher.settings.period;
      },
      get received() {
        return watcher.received;
      },
      get lost() {
        return watcher.lost;
      },
      change,
      stop: async () => {
        isStopped = true;
        this.watchers.delete(watcher);
        await this.inTurn(async () => {
          this.watchers.delete(watcher);
          // What lapses with the session need not be given up once that has gone.
          if (this.access.link.state.status === 'connected') await this.start().catch(() => undefined);
        });
      },
    };
  }

  /** A session has begun, or the database has changed. */
  restart(): void {
    this.runs.clear();
    this.clock = undefined;
    this.isStale = true;
    this.isClockless = false;
    this.told.delete('clock');
    for (const watcher of this.watchers) watcher.break();
    this.renewIn(0);
  }

  close(): void {
    this.watchers.clear();
    clearTimeout(this.timer);
  }

  receive(reader: Reader): void {
    reader.byte();
    let time = reader.count();
    reader.count();
    const run = this.runs.get(reader.byte());
    if (!run || this.isClockless) return;
    const { reading, period } = run;
    // The index wraps at 32 bits, and the time tells how often it has.
    let index = reader.count();
    if (run.start !== undefined) index += 2 ** 32 * Math.round(((time - run.start) / period - index) / 2 ** 32);
    for (; reader.left > 0; index++) {
      const mark = reader.count();
      time += Math.floor(mark / 2);
      if (mark % 2 === 1) index += reader.count();
      const cells: Cell[] = [];
      while (cells.length < reading.length) reading.readLeaf(reader, cells);
      if (run.start === undefined) for (const watcher of this.watchers) watcher.rejoin(time, period);
      run.start ??= time - index * period;
      for (const watcher of this.watchers) watcher.offer(reading, cells, { time }, run.start + index * period, period);
    }
    // A page in the background has its timers held up.
    if (performance.now() - this.renewedAt > 2 * RENEWAL_INTERVAL) this.renew();
  }

  private inTurn<T>(work: () => Promise<T>): Promise<T> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => undefined);
    return done;
  }

  private async retune(watcher: Watcher, settings: WatchSettings): Promise<void> {
    const { least, most } = PERIODS;
    if (!(settings.period >= least && settings.period <= most))
      throw new Refusal('period', `takes ${least} to ${most} milliseconds, not ${settings.period}.`);
    for (const path of settings.paths) this.access.context.catalog.variables.find(path);
    await this.access.link.ready();
    await this.start(new Map([[watcher, settings]]));
    watcher.retune(settings);
    this.watchers.add(watcher);
    const clock = this.told.get('clock');
    if (clock) watcher.notify({ kind: 'clock', message: clock });
    this.renewIn(0);
  }

  /** `changes` are for watchers that get them once the target has agreed. */
  private async start(changes = new Map<Watcher, WatchSettings>()): Promise<void> {
    const { context } = this.access;
    const all = new Map([...[...this.watchers].map((each) => [each, each.settings] as const), ...changes]);
    const wanted = [...all.values()].filter(({ paths }) => paths.length > 0);
    const reading = new Reading(context, new Set(wanted.flatMap(({ paths }) => paths)));
    const period = Math.round(1000 * Math.min(PERIODS.most, ...wanted.map((each) => each.period)));
    const [id, writer] = [++this.lastId % 256, new Writer()];
    writer.byte(id);
    writer.count(period);
    for (const span of reading.spans) writeSpan(context.catalog, writer, span);
    const run = { reading, period };
    this.runs.set(id, run);
    try {
      await this.access.ask(Operation.watch, writer.bytes).catch((error) => {
        const isTooLong = error instanceof CallError && error.code === 'TOO_LARGE';
        throw isTooLong && writer.bytes.length > VARIABLE_COMMAND_BYTES ? new CallError('WATCH_SIZE') : error;
      });
    } catch (error) {
      this.runs.delete(id);
      throw error;
    }
    this.runs.clear();
    if (reading.length > 0) this.runs.set(id, run);
    this.isStale = false;
  }

  private renewIn(milliseconds: number): void {
    clearTimeout(this.timer);
    if (this.watchers.size > 0) this.timer = setTimeout(() => this.renew(), milliseconds);
  }

  private renew(): void {
    if (this.isRenewing) return;
    this.isRenewing = true;
    this.inTurn(() => this.tend())
      .catch((error) => {
        this.tell('stopped', `No samples come: ${causeOf(error).replace(/\.$/, '')}.`);
        return RENEWAL_INTERVAL;
      })
      .then((wait) => {
        this.isRenewing = false;
        this.renewedAt = performance.now();
        this.renewIn(wait);
      });
  }

  /** Gives how long to wait before the next time. */
  private async tend(): Promise<number> {
    if (this.watchers.size === 0) return RENEWAL_INTERVAL;
    if (this.isStale) await this.start();
    const [run] = this.runs.values();
    if (!run) return RENEWAL_INTERVAL;
    if (this.isClockless) return this.sampleByHost(run);
    const asked = performance.now();
    const reply = await this.access.ask(Operation.renew, NO_BYTES);
    const isActive = reply.byte() === 1;
    this.checkClock({ time: reply.count() / 1000, asked, answered: performance.now() });
    if (!isActive) await this.start();
    this.told.delete('stopped');
    return this.isClockless ? 0 : RENEWAL_INTERVAL;
  }

  private checkClock(now: ClockReading): void {
    const { first = now, last = now } = this.clock ?? {};
    const hasWaited = now.asked - last.answered >= 0.8 * RENEWAL_INTERVAL;
    this.clock = { first: now.time < last.time ? now : first, last: hasWaited || now.time !== last.time ? now : last };
    if (now.time === last.time && hasWaited) {
      this.isClockless = true;
      for (const watcher of this.watchers) watcher.break();
      const advice = 'With RTT, call srUseClock. A port of your own needs a palMillis that counts, or SR_MICROS.';
      this.tell(
        'clock',
        `The target's clock stands still, so the host asks for each sample and gives it its own time. ${advice}`,
      );
    }
    const [passed, least, most] = [now.time - first.time, now.asked - first.answered, now.answered - first.asked];
    if (least < CLOCK_SPAN || now.time <= last.time) return;
    this.clock.first = now;
    if (this.told.has('clock') || (passed > least / CLOCK_TOLERANCE && passed < most * CLOCK_TOLERANCE)) return;
    const speed = Number(((2 * passed) / (least + most)).toPrecision(2));
    this.tell(
      'clock',
      `The target's clock runs at ${speed} times the host's, so times and the period are off by as much.`,
    );
  }

  private async sampleByHost(run: Run): Promise<number> {
    const { reading, period } = run;
    const begun = 1000 * performance.now();
    const cells = await this.access.read(reading);
    const time = Math.round(1000 * performance.now());
    run.start ??= begun;
    const beat = run.start + Math.round((begun - run.start) / period) * period;
    for (const watcher of this.watchers) watcher.offer(reading, cells, { time, clock: 'host' }, beat, period);
    this.told.delete('stopped');
    return Math.max(0, (beat + period - time) / 1000);
  }

  private tell(kind: WatchNotice['kind'], message: string): void {
    if (this.told.get(kind) === message) return;
    this.told.set(kind, message);
    for (const watcher of this.watchers) watcher.notify({ kind, message });
  }
}
