import { defineCommand } from '../support/command';
import { failureOf, type LiveOptions, liveFlags, withTarget } from '../support/live';

export default defineCommand<LiveOptions>({
  operands: ['<path>'],
  options: liveFlags('the answer'),
  examples: ["--database=stride.sidb --device=TCP:127.0.0.1:8000 'loop.gains[2]'"],
  run: ({ operands: [path], options }) =>
    withTarget(options, async (target, signal) => {
      const value = await target.get(path, { signal }).catch(failureOf(`'${path}' was not read`));
      process.stdout.write(`${JSON.stringify(value)}\n`);
      return 0;
    }),
});
