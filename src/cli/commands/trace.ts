import type { LinkState } from '../../host/link/link';
import type { TraceEvent } from '../../host/trace/events';
import { defineCommand, integerOption } from '../support/command';
import { type LiveOptions, liveFlags, say, withTarget } from '../support/live';

interface Options extends LiveOptions {
  count?: string;
  duration?: string;
  reconnect?: boolean;
}

export default defineCommand<Options>({
  options: [
    ...liveFlags('the target'),
    { flags: '--count <n>', description: 'Stop after this many events' },
    { flags: '--duration <ms>', description: 'Stop after this long' },
    { flags: '--reconnect', description: 'When the target is lost or reset, wait for it and go on' },
  ],
  examples: ['--database=stride.sidb --device=SERIAL:/dev/ttyACM0:115200 > trace.jsonl'],
  run({ options }) {
    const limit = (name: 'count' | 'duration'): number =>
      options[name] === undefined ? Infinity : integerOption(name, options[name], 1, 2 ** 31 - 1);
    const duration = limit('duration');
    let left = limit('count');
    let end: (error?: Error) => void = () => undefined;
    const ended = new Promise<Error | undefined>((resolve) => {
      end = resolve;
    });
    const onState = ({ status, error }: LinkState): void => {
      if (error && !options.reconnect) end(error);
      else if (options.reconnect && status !== 'closed') say(`scl trace: ${error?.message ?? status}`);
    };
    return withTarget(
      options,
      async (target, signal) => {
        const print = (event: TraceEvent): void => {
          if (left-- <= 0) return;
          if (!process.stdout.write(`${JSON.stringify(event)}\n`)) target.hold(true);
          if (left === 0) end();
        };
        process.stdout.on('drain', () => target.hold(false));
        signal.addEventListener('abort', () => end());
        await (await target.connect(signal)).trace(print);
        say(`Tracing ${options.device}. Ctrl+C stops.`);
        if (duration < Infinity) setTimeout(end, duration).unref();
        const error = await ended;
        if (error) throw error;
        return 0;
      },
      { reconnect: options.reconnect, onState },
    );
  },
});
