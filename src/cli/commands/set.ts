import { defineCommand, Failure } from '../support/command';
import { failureOf, jsonOf, type LiveOptions, liveFlags, withTarget } from '../support/live';

export default defineCommand<LiveOptions>({
  operands: ['<path>', '<json>'],
  options: liveFlags('the answer'),
  examples: [
    '--database=stride.sidb --device=TCP:127.0.0.1:8000 loop.gain 0.25',
    `--database=stride.sidb --device=TCP:127.0.0.1:8000 loop '{"mode": "AUTO", "limit": 40}'`,
  ],
  run: ({ operands: [path, json], options }) =>
    withTarget(options, async (target, signal) => {
      if (/^[A-Za-z_]\w*$/.test(json) && !/^(true|false|null)$/.test(json))
        throw new Failure(`The value is not JSON. A name or a text needs its quotes, as in '"${json}"'.`);
      await target.set(path, jsonOf(json, 'The value is'), { signal }).catch(failureOf(`'${path}' was not set`));
      return 0;
    }),
});
