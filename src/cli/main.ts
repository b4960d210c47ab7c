/** Finds the command, runs it and turns its outcome into an exit status. */
import { version } from '../../package.json';
import { nearestHint } from '../scl/reading/spelling';
import { COMMANDS } from './commands/table';
import { invoke } from './invoke';
import { Failure, UsageError } from './support/command';

function overview(): string {
  const rows = Object.entries(COMMANDS).map(([name, { summary }]) => `  ${name.padEnd(12)}${summary}`);
  return `Usage: scl <command> [options]

Call, fake and trace the C functions on a device, from its own headers.

Commands:
${rows.join('\n')}

Each has --help and --version.

Example:
  scl build --target=cortex-m-gcc -Iinclude sensor.h --output=sensor.zip
`;
}

/** `program` is the name under which the command was started, if not as `scl <command>`. */
export async function main([name, ...argv]: string[], program?: string): Promise<number> {
  const entry = Object.hasOwn(COMMANDS, name ?? '') ? COMMANDS[name] : undefined;
  const problems = entry?.original ? process.stdout : process.stderr;
  const title = program ?? (entry ? `scl ${name}` : 'scl');
  // A reader such as `head` may close the pipe early.
  process.stdout.on('error', (error: NodeJS.ErrnoException) => process.exit(error.code === 'EPIPE' ? 0 : 1));
  try {
    if (entry) return await invoke(title, entry, argv, problems);
    if (name === 'help' && argv[0]) return await main([argv[0], '--help']);
    if (name === '--version' || name === '-V') process.stdout.write(`${version}\n`);
    else if (name === '--help' || name === '-h' || name === 'help') process.stdout.write(overview());
    else if (name !== undefined)
      throw new UsageError(`'${name}' is not a command.${nearestHint(name, Object.keys(COMMANDS))}`);
    else process.stderr.write(overview());
    return name === undefined ? 2 : 0;
  } catch (error) {
    // What the system refuses is no fault of ours either, so it needs no stack trace.
    const isExpected = error instanceof Failure || error instanceof UsageError || 'syscall' in Object(error);
    if (!isExpected) throw error;
    problems.write(`${title}: error: ${(error as Error).message}\n`);
    return error instanceof UsageError ? 2 : 1;
  }
}
