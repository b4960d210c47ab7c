import type { TraceEvent } from '../../host/trace/events';
import { PerfettoWriter } from '../../host/trace/perfetto';
import { TraceSummary } from '../../host/trace/summary';
import type { Sample, WatchNotice } from '../../host/variables/watcher';
import { defineCommand, UsageError } from '../support/command';
import { failureOf, liveFlags, say, withTarget } from '../support/live';
import { PERIOD_FLAG, periodOf, Stream, type StreamOptions, streamFlags } from '../support/stream';

interface Options extends StreamOptions {
  format?: string;
  watch?: string[];
  period?: string;
}

/** Each gives the text to print. */
interface Format {
  event(event: TraceEvent): string;
  sample?(sample: Sample): string;
  end(): string;
}

const line = (value: unknown): string => `${JSON.stringify(value)}\n`;

const FORMATS: Record<string, () => Format> = {
  jsonl: () => ({ event: line, end: () => '' }),
  perfetto: () => new PerfettoWriter(),
  summary() {
    const summary = new TraceSummary();
    const event = (each: TraceEvent): string => {
      summary.add(each);
      if (each.kind === 'dropped') say(`warning: The target dropped ${each.count} events, which the summary lacks.`);
      return '';
    };
    return { event, end: () => summary.functions.map(line).join('') };
  },
};

export default defineCommand<Options>({
  options: [
    ...liveFlags('the target'),
    ...streamFlags('events'),
    {
      flags: '--format <format>',
      description: 'jsonl (the default), perfetto, or summary: calls and times by function, when the trace ends',
    },
    { flags: '--watch <path>', description: 'For perfetto: add a counter for this variable', repeats: true },
    PERIOD_FLAG,
  ],
  examples: [
    '--database=stride.sidb --device=SERIAL:/dev/ttyACM0:115200 > trace.jsonl',
    '--database=stride.sidb --device=TCP:127.0.0.1:8000 --format=perfetto --watch=loop.error > trace.json',
  ],
  run({ options }) {
    const { format: name = 'jsonl', watch = [] } = options;
    if (!Object.hasOwn(FORMATS, name))
      throw new UsageError(`--format takes ${Object.keys(FORMATS).join(', ')}, not '${name}'.`);
    const format = FORMATS[name]();
    if (watch.length > 0 && !format.sample) throw new UsageError('--watch needs --format=perfetto. Or use scl watch.');
    const period = periodOf(options.period);
    const stream = new Stream('trace', options);
    return withTarget(
      options,
      async (target, signal) => {
        let isOver = false;
        const print = (text = ''): void => {
          if (text && !isOver && !process.stdout.write(text)) target.hold(true);
        };
        process.stdout.on('drain', () => target.hold(false));
        for (const path of watch) target.variables.find(path);
        await (await target.connect(signal)).trace((event) => stream.admits() && print(format.event(event)));
        try {
          const onNotice = ({ message }: WatchNotice): void => say(`warning: ${message}`);
          if (watch.length > 0)
            await target
              .watch(watch, (sample) => print(format.sample?.(sample)), { period, onNotice })
              .catch(failureOf('Nothing is watched'));
          say(`Tracing ${options.device}. Ctrl+C stops.`);
          await stream.finished(signal);
        } finally {
          // What came before a crash is what is wanted most.
          isOver = true;
          process.stdout.write(format.end());
        }
        return 0;
      },
      stream.targetOptions,
    );
  },
});
