/** What a command of `scl` is made of. */
import type { Diagnostic } from '../../c/diagnostics/diagnostic';
import type { CompileOptions } from '../../c/options/options';
import type { Project } from '../../project';

export interface OptionDefinition {
  /** As commander takes them: `-o, --output <path>`. */
  flags: string;
  description: string;
  repeats?: boolean;
  required?: boolean;
}

export interface Invocation<Options> {
  operands: string[];
  /** By long name. Values are as they were typed; an option that repeats has a list. */
  options: Options;
  /** What `--project` names. */
  project?: Project;
  /** For a command that compiles: the options that were typed, laid over the project's or else over `initial`. */
  compileOptions(initial?: CompileOptions): CompileOptions;
  /** Prints diagnostics where this command prints them, and says whether any is an error. */
  report(diagnostics: readonly Diagnostic[]): boolean;
}

export interface CommandDefinition<Options = never> {
  /** The operands, as commander takes them. A list, such as `<header...>`, is of files, and may have wildcards. */
  operands?: string[];
  compiles?: boolean;
  options: OptionDefinition[];
  /** Each without the command's own name. */
  examples: string[];
  /** Gives the exit status. */
  run(invocation: Invocation<Options>): number | Promise<number>;
}

export const defineCommand = <Options>(definition: CommandDefinition<Options>): CommandDefinition<Options> =>
  definition;

/** Ends a command with a sentence and status 1. */
export class Failure extends Error {}

/** Ends a command with a sentence and status 2. */
export class UsageError extends Error {}

export function integerOption(name: string, text: string, least: number, most: number): number {
  const value = /^(\d+|0x[\da-f]+)$/i.test(text) ? Number(text) : Number.NaN;
  if (!(value >= least && value <= most))
    throw new UsageError(`--${name} takes a number from ${least} to ${most}, not '${text}'.`);
  return value;
}
