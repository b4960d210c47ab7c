import { CallError } from '../../host/core/errors';
import { type Inputs, isRecord } from '../../host/core/json';
import type { Target } from '../../host/target';
import { defineCommand, Failure, UsageError } from '../support/command';
import { jsonOf, type LiveOptions, liveFlags, withTarget } from '../support/live';

interface Options extends LiveOptions {
  wait?: boolean;
  create?: string;
  read?: boolean;
  write?: boolean;
  release?: boolean;
}

const ACTIONS = ['wait', 'create', 'read', 'write', 'release'] as const;

function argumentsOf(text: string): Inputs {
  const args = jsonOf(text, 'The arguments are');
  if (!isRecord(args)) throw new Failure('The arguments are a JSON object by parameter name, as in {"a": 1}.');
  return args;
}

async function call(
  target: Target,
  name: string,
  args: Inputs,
  { wait }: Options,
  signal: AbortSignal,
): Promise<unknown> {
  target.check(name, args);
  if (!wait) return target.call(name, args, { signal });
  const bound = await target.exchange(name, args.command, { signal });
  return { return: { [bound.name]: bound.response }, out: {} };
}

/** Gives what is to be printed, if anything. */
function perform(target: Target, [name, json]: string[], options: Options, signal: AbortSignal): Promise<unknown> {
  const { objects } = target;
  const [action, other] = ACTIONS.filter((each) => options[each] !== undefined);
  if (other) throw new UsageError(`--${action} and --${other} do not go together.`);
  if (!action || action === 'wait') return call(target, name, argumentsOf(json ?? '{}'), options, signal);
  if (action === 'write' && json === undefined) throw new UsageError('--write needs a value after the name.');
  if ((action === 'read' || action === 'release') && json !== undefined)
    throw new UsageError(`--${action} takes only a name.`);
  const value = json === undefined ? undefined : jsonOf(json, 'The value is');
  if (options.create !== undefined) return objects.create(name, options.create, { value, signal });
  if (action === 'read') return objects.read(name, { signal });
  if (action === 'write') return objects.write(name, value, { signal });
  return name === '*' ? objects.releaseAll({ signal }) : objects.release(name, { signal });
}

export default defineCommand<Options>({
  operands: ['<name>', '[json]'],
  options: [
    ...liveFlags('the answer'),
    { flags: '--wait', description: 'After a one-way command, wait for a response that scl_msg_bind gave it' },
    {
      flags: '--create <type>',
      description: 'Make a shared object of this name, as in Tray or uint8_t[64]; the JSON is its value',
    },
    { flags: '--read', description: 'Print the shared object of this name' },
    { flags: '--write', description: 'Change what the JSON has in the shared object of this name' },
    { flags: '--release', description: "Release the shared object of this name, or with '*' all of them" },
  ],
  examples: [
    `--database=stride.sidb --device=TCP:127.0.0.1:8000 f_add '{"a": 2, "b": 3}'`,
    '--database=stride.sidb --device=TCP:127.0.0.1:8000 --create=Tray left',
    `--database=stride.sidb --device=TCP:127.0.0.1:8000 tray_pop '{"tray": {"@": "left"}}'`,
  ],
  run: ({ operands, options }) =>
    withTarget(
      options,
      async (target, signal) => {
        try {
          const result = await perform(target, operands, options, signal);
          if (result !== undefined) process.stdout.write(`${JSON.stringify(result)}\n`);
          return 0;
        } catch (error) {
          throw error instanceof CallError ? new Failure(`${operands[0]} failed: ${error.message}.`) : error;
        }
      },
      // The next call is another process, and so another session.
      { keepObjects: true },
    ),
});
