/** What the commands that print until they are stopped share. */
import type { TargetOptions } from '../../host/target';
import { DEFAULT_PERIOD, PERIODS } from '../../host/variables/watching';
import { integerOption, type OptionDefinition, UsageError } from './command';
import { type LiveOptions, say } from './live';

export interface StreamOptions extends LiveOptions {
  count?: string;
  duration?: string;
  reconnect?: boolean;
}

export const streamFlags = (items: string): OptionDefinition[] => [
  { flags: '--count <n>', description: `Stop after this many ${items}` },
  { flags: '--duration <ms>', description: 'Stop after this long' },
  { flags: '--reconnect', description: 'When the target is lost or reset, wait for it and go on' },
];

export const PERIOD_FLAG: OptionDefinition = {
  flags: '--period <ms>',
  description: `The time from one sample to the next; ${DEFAULT_PERIOD} by default`,
};

export function periodOf(text = `${DEFAULT_PERIOD}`): number {
  const period = /^\d*\.?\d+$/.test(text) ? Number(text) : Number.NaN;
  if (period >= PERIODS.least && period <= PERIODS.most) return period;
  throw new UsageError(`--period takes ${PERIODS.least} to ${PERIODS.most} milliseconds, not '${text}'.`);
}

export class Stream {
  readonly targetOptions: TargetOptions;
  end: (error?: Error) => void = () => undefined;
  private readonly ended = new Promise<Error | undefined>((resolve) => {
    this.end = resolve;
  });
  private readonly duration: number;
  private left: number;

  constructor(command: string, options: StreamOptions) {
    const limit = (name: 'count' | 'duration'): number =>
      options[name] === undefined ? Infinity : integerOption(name, options[name], 1, 2 ** 31 - 1);
    this.duration = limit('duration');
    this.left = limit('count');
    const { reconnect } = options;
    this.targetOptions = {
      reconnect,
      onState: ({ status, error }) => {
        if (error && !reconnect) this.end(error);
        else if (reconnect && status !== 'closed') say(`scl ${command}: ${error?.message ?? status}`);
      },
    };
  }

  /** Whether one more item is wanted. It is counted. */
  admits(): boolean {
    if (--this.left === 0) this.end();
    return this.left >= 0;
  }

  /** Waits for the count, the duration or Ctrl+C, and throws if the link was lost first. */
  async finished(signal: AbortSignal): Promise<void> {
    if (signal.aborted) return;
    signal.addEventListener('abort', () => this.end());
    if (this.duration < Infinity) setTimeout(this.end, this.duration).unref();
    const error = await this.ended;
    if (error) throw error;
  }
}
