import { once } from 'node:events';
import { createInterface } from 'node:readline';
import type { Target } from '../../host/target';
import { notifying, serve } from '../../rpc/methods';
import { Peer } from '../../rpc/peer';
import { defineCommand } from '../support/command';
import { type LiveOptions, liveFlags, withTarget } from '../support/live';

/** With this much that the client has not read, the target is not read either. It then counts what it drops. */
const MOST_UNREAD = 2 ** 24;

export default defineCommand<LiveOptions & { reconnect?: boolean; keep_objects?: boolean; attached?: boolean }>({
  options: [
    ...liveFlags('each answer'),
    { flags: '--reconnect', description: 'Check an idle link, and connect again without waiting for a call' },
    { flags: '--keep_objects', description: 'Let the shared objects that calls make outlast the session' },
    { flags: '--attached', description: 'End as soon as the input does, without answering what is open' },
  ],
  examples: ['--database=stride.sidb --device=TCP:127.0.0.1:8000'],
  run({ options }) {
    const { stdin, stdout } = process;
    let served: Target | undefined;
    stdout.on('drain', () => served?.hold(false));
    const peer = new Peer((line) => {
      stdout.write(line);
      if (stdout.writableLength > MOST_UNREAD) served?.hold(true);
    });
    const work = async (target: Target, signal: AbortSignal): Promise<number> => {
      served = target;
      serve(target, peer);
      const lines = createInterface({ input: stdin, crlfDelay: Infinity, signal });
      await once(
        lines.on('line', (line) => peer.receive(line)),
        'close',
      );
      if (!options.attached && !signal.aborted) await peer.end();
      return 0;
    };
    const { reconnect, keep_objects: keepObjects } = options;
    return withTarget(options, work, { ...notifying(peer), reconnect, keepObjects });
  },
});
