/** What the commands that talk to a target share. */
import { readFileSync } from 'node:fs';
import { readDatabase } from '../../database/files';
import { CallError, causeOf, Refusal } from '../../host/core/errors';
import { type Json, parseJson } from '../../host/core/json';
import { DEFAULT_TIMEOUT, Target, type TargetOptions } from '../../host/target';
import { deviceTransport } from '../../host/transports/node';
import type { Transport } from '../../host/transports/transport';
import { Failure, integerOption, type OptionDefinition, UsageError } from './command';
import { readFormat } from './files';

export interface LiveOptions {
  database: string;
  device: string;
  timeout?: string;
}

export const liveFlags = (waitsFor: string): OptionDefinition[] => [
  { flags: '--database <file>', description: "The .sidb file of the target's IM", required: true },
  {
    flags: '--device <device>',
    description: 'TCP:host:port or SERIAL:path:baud[,dtr=on|off][,rts=on|off]',
    required: true,
  },
  { flags: '--timeout <ms>', description: `How long to wait for ${waitsFor}; ${DEFAULT_TIMEOUT} by default` },
];

/** `-` stands for standard input. */
export function jsonOf(text: string, what: string): Json {
  try {
    return parseJson((text === '-' ? readFileSync(0, 'utf8') : text).replace(/^\uFEFF/, ''));
  } catch (error) {
    throw new Failure(`${what} not JSON: ${causeOf(error)}.`);
  }
}

/** Says what did not happen, ahead of the cause. */
export const failureOf =
  (what: string) =>
  (error: unknown): never => {
    throw error instanceof CallError ? new Failure(`${what}: ${error.message}.`) : error;
  };

export function transportOf(device: string): Transport {
  try {
    return deviceTransport(device);
  } catch (error) {
    throw new UsageError(causeOf(error));
  }
}

/** With this much that the reader of standard error has not taken, the firmware's text is left out. */
const MOST_UNREAD = 2 ** 20;

/** Shows the firmware's text on standard error, and keeps the command's own lines apart from it. */
class TargetConsole {
  private isMidLine = false;
  private leftOut = 0;

  print(text: string): void {
    if (process.stderr.writableLength > MOST_UNREAD) {
      this.leftOut += text.length;
      return;
    }
    if (this.leftOut > 0) this.endLine();
    process.stderr.write(text);
    this.isMidLine = !text.endsWith('\n');
  }

  endLine(): void {
    const note = this.leftOut > 0 ? `[${this.leftOut} characters of the target's text were left out]\n` : '';
    if (this.isMidLine || note) process.stderr.write(`${this.isMidLine ? '\n' : ''}${note}`);
    this.isMidLine = false;
    this.leftOut = 0;
  }
}

const targetConsole = new TargetConsole();

/** Writes a line of the command's own to standard error. */
export function say(line: string): void {
  targetConsole.endLine();
  process.stderr.write(`${line}\n`);
}

/** Runs `work` with a target that is not yet connected, and a signal that Ctrl+C aborts. */
export async function withTarget(
  { database, device, timeout }: LiveOptions,
  work: (target: Target, signal: AbortSignal) => Promise<number>,
  options: TargetOptions = {},
): Promise<number> {
  const transport = transportOf(device);
  const limit = integerOption(
    'timeout',
    timeout ?? process.env.STRIDE_TIMEOUT_MS ?? `${DEFAULT_TIMEOUT}`,
    1,
    2 ** 31 - 1,
  );
  const onError = (error: unknown, name: string): void => {
    say(`The target called ${name}, which was not answered: ${causeOf(error)}.`);
  };
  const target = new Target(readFormat(database, readDatabase), transport, {
    timeout: limit,
    onError,
    onWarning: ({ name, message }) => say(`${name}: warning: ${message}`),
    onConsole: (text) => targetConsole.print(text),
    ...options,
  });
  const interruption = new AbortController();
  for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => interruption.abort());
  try {
    return await work(target, interruption.signal);
  } catch (error) {
    if (error instanceof Refusal) throw new Failure(error.message);
    throw error instanceof CallError
      ? new Failure(`${error.message.replace(/^./, (first) => first.toUpperCase())}.`)
      : error;
  } finally {
    await target.close();
    targetConsole.endLine();
  }
}
