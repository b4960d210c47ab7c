import { readFileSync } from 'node:fs';
import { CallError, causeOf } from '../../host/core/errors';
import { type Inputs, isRecord, parseJson } from '../../host/core/json';
import { defineCommand, Failure } from '../support/command';
import { type LiveOptions, liveFlags, withTarget } from '../support/live';

function argumentsOf(text: string): Inputs {
  let args: unknown;
  try {
    args = parseJson((text === '-' ? readFileSync(0, 'utf8') : text).replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new Failure(`The arguments are not JSON: ${causeOf(error)}.`);
  }
  if (!isRecord(args)) throw new Failure('The arguments are a JSON object by parameter name, as in {"a": 1}.');
  return args;
}

export default defineCommand<LiveOptions & { wait?: boolean }>({
  operands: ['<name>', '[json]'],
  options: [
    ...liveFlags('the answer'),
    { flags: '--wait', description: 'After a one-way command, wait for a response that scl_msg_bind gave it' },
  ],
  examples: [`--database=stride.sidb --device=TCP:127.0.0.1:8000 f_add '{"a": 2, "b": 3}'`],
  run: ({ operands: [name, json = '{}'], options }) =>
    withTarget(options, async (target, signal) => {
      const args = argumentsOf(json);
      try {
        target.check(name, args);
        const bound = options.wait ? await target.exchange(name, args.command, { signal }) : undefined;
        const result = bound
          ? { return: { [bound.name]: bound.response }, out: {} }
          : await target.call(name, args, { signal });
        process.stdout.write(`${JSON.stringify(result)}\n`);
        return 0;
      } catch (error) {
        throw error instanceof CallError ? new Failure(`${name} failed: ${error.message}.`) : error;
      }
    }),
});
