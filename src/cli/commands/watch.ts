import { rateNotice, type Sample, type WatchNotice } from '../../host/variables/watcher';
import { defineCommand, Failure } from '../support/command';
import { failureOf, liveFlags, say, withTarget } from '../support/live';
import { PERIOD_FLAG, periodOf, Stream, type StreamOptions, streamFlags } from '../support/stream';

/** With this much that the reader of standard output has not taken, samples count as lost. */
const MOST_UNREAD = 2 ** 24;

export default defineCommand<StreamOptions & { period?: string }>({
  operands: ['<path>', '[more...]'],
  options: [...liveFlags('the target'), PERIOD_FLAG, ...streamFlags('samples')],
  examples: ['--database=stride.sidb --device=SERIAL:/dev/ttyACM0:921600 --period=1 loop.error loop.output'],
  run({ operands: paths, options }) {
    const period = periodOf(options.period);
    const stream = new Stream('watch', options);
    const seen = { printed: 0, lost: 0, unprinted: 0, first: 0, last: 0, isRateTold: false };
    const print = ({ time, values, lost: missing = 0, clock }: Sample): void => {
      const lost = missing + seen.unprinted;
      seen.unprinted = process.stdout.writableLength > MOST_UNREAD ? lost + 1 : 0;
      if (seen.unprinted > 0 || !stream.admits()) return;
      if (seen.printed++ === 0) seen.first = time;
      seen.last = time;
      seen.lost += lost;
      process.stdout.write(`${JSON.stringify({ time, values, lost: lost || undefined, clock })}\n`);
    };
    const onNotice = ({ kind, message }: WatchNotice): void => {
      seen.isRateTold ||= kind === 'rate';
      if (kind === 'stopped' && !options.reconnect) stream.end(new Failure(message));
      else say(`warning: ${message}`);
    };
    return withTarget(
      options,
      async (target, signal) => {
        await target.watch(paths, print, { period, onNotice }).catch(failureOf('Nothing is watched'));
        try {
          await stream.finished(signal);
        } finally {
          const { printed, lost, first, last, isRateTold } = seen;
          if (lost > 0 && !isRateTold && last > first)
            say(`warning: ${rateNotice((1e6 * (printed - 1)) / (last - first), period).message}`);
          if (lost > 0) say(`Lost ${lost} of ${printed + lost} samples.`);
        }
        return 0;
      },
      stream.targetOptions,
    );
  },
});
