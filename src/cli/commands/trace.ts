import type { TraceEvent } from '../../host/trace/events';
import { defineCommand } from '../support/command';
import { liveFlags, say, withTarget } from '../support/live';
import { Stream, type StreamOptions, streamFlags } from '../support/stream';

export default defineCommand<StreamOptions>({
  options: [...liveFlags('the target'), ...streamFlags('events')],
  examples: ['--database=stride.sidb --device=SERIAL:/dev/ttyACM0:115200 > trace.jsonl'],
  run({ options }) {
    const stream = new Stream('trace', options);
    return withTarget(
      options,
      async (target, signal) => {
        const print = (event: TraceEvent): void => {
          if (stream.admits() && !process.stdout.write(`${JSON.stringify(event)}\n`)) target.hold(true);
        };
        process.stdout.on('drain', () => target.hold(false));
        await (await target.connect(signal)).trace(print);
        say(`Tracing ${options.device}. Ctrl+C stops.`);
        await stream.finished(signal);
        return 0;
      },
      stream.targetOptions,
    );
  },
});
