/** Reads a command's arguments and runs it. Compile options have spellings of their own, so they are taken out first. */

import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError, Option } from 'commander';
import { version } from '../../package.json';
import { formatDiagnostic, hasErrors } from '../c/diagnostics/diagnostic';
import { COMPILE_FLAGS, parseCompileArguments, splitArguments } from '../c/options/arguments';
import { type CompileOptions, macroName } from '../c/options/options';
import { decodeFile } from '../c/source/encoding';
import type { Project } from '../project';
import { withoutProcessor } from '../project/flags/processor';
import { originsOf } from '../project/guess/origins';
import { nearestHint } from '../scl/reading/spelling';
import type { CommandEntry } from './commands/table';
import { type CommandDefinition, type OptionDefinition, UsageError } from './support/command';
import { isSameFile, nodeFiles } from './support/files';
import { expandWildcards } from './wildcards';

const OPTIONS_FILE = '--options_file';

const PROJECT_OPTIONS: OptionDefinition[] = [
  { flags: '--project <path>', description: "Take the compile options from a project's folder or build file" },
  { flags: '--configuration <name>', description: "Which of the project's configurations, targets or goals" },
];

function expandOptionsFiles(argv: string[], open: string[] = []): string[] {
  return argv.flatMap((word, index) => {
    if (word === OPTIONS_FILE && index < argv.length - 1) return [];
    const path =
      argv[index - 1] === OPTIONS_FILE
        ? word
        : word.startsWith(`${OPTIONS_FILE}=`) && word.slice(OPTIONS_FILE.length + 1);
    if (path === false) return [word];
    const bytes = nodeFiles.read(path);
    if (!bytes) throw new UsageError(`Cannot read the options file '${path}'.`);
    if (open.includes(path)) throw new UsageError(`The options file '${path}' includes itself.`);
    return expandOptionsFiles(splitArguments(decodeFile(bytes).text), [...open, path]);
  });
}

/** An options file has no shell to keep `--mode=P(a, b)` in one piece. */
function joinModeLists(words: string[]): string[] {
  const joined: string[] = [];
  for (const word of words) {
    if (/^--mode=[^)]*\([^)]*$/.test(joined.at(-1) ?? '') && !word.startsWith('-')) joined[joined.length - 1] += word;
    else joined.push(word);
  }
  return joined;
}

function compileHelp(): string {
  const rows = COMPILE_FLAGS.map(({ names, value, description }) => {
    const spelled = names
      .map((name) => (value ? `${name}${name.startsWith('--') ? '=' : ''}${value}` : name))
      .join(', ');
    return spelled.length > 36
      ? `  ${spelled}\n${' '.repeat(40)}${description}`
      : `  ${spelled.padEnd(38)}${description}`;
  });
  return `\nCompile options:\n${rows.join('\n')}`;
}

function parser(title: string, summary: string, definition: CommandDefinition): Command {
  const command = new Command(title).description(`${summary}.`).version(version, '--version', 'Print the version');
  command.helpOption('-h, --help', 'Print this').exitOverride().showSuggestionAfterError(false);
  command.configureOutput({ outputError: () => {} });
  for (const operand of definition.operands ?? []) command.argument(operand);
  for (const { flags, description, repeats } of [
    ...definition.options,
    ...(definition.compiles ? PROJECT_OPTIONS : []),
  ]) {
    const option = new Option(flags, description);
    command.addOption(repeats ? option.argParser((value, earlier: string[] = []) => [...earlier, value]) : option);
  }
  if (definition.compiles) command.addHelpText('after', compileHelp);
  else command.option(`${OPTIONS_FILE} <file>`, 'Read more options from a file');
  return command.addHelpText(
    'after',
    `\nExample:\n${definition.examples.map((example) => `  ${title} ${example}`).join('\n')}`,
  );
}

function usageError({ code, message }: CommanderError, command: Command, { compiles }: CommandDefinition): UsageError {
  const text = `${message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase()).replace(/\.$/, '')}.`;
  if (code !== 'commander.unknownOption') return new UsageError(`${text} See ${command.name()} --help.`);
  const known = [
    ...command.options.flatMap(({ long }) => long ?? []),
    ...(compiles ? COMPILE_FLAGS.flatMap(({ names }) => names) : []),
  ];
  return new UsageError(text + nearestHint(/'([^'=]*)/.exec(message)?.[1] ?? '', known));
}

/** What was typed wins: its directories are searched first, and another target drops the project's processor. */
function overProject(options: CompileOptions, argv: string[]): CompileOptions {
  const typed = parseCompileArguments(argv, nodeFiles).options;
  const isRetargeted = typed.target !== 'default' && options.target !== 'default' && typed.target !== options.target;
  const names = typed.defines.map(macroName);
  const base = isRetargeted ? withoutProcessor(options) : options;
  const defines = base.defines.filter((definition) => !names.includes(macroName(definition)));
  const all = parseCompileArguments(argv, nodeFiles, { ...base, defines }).options;
  return { ...all, includeDirectories: [...typed.includeDirectories, ...options.includeDirectories] };
}

async function projectFor({
  project,
  configuration,
}: {
  project?: string;
  configuration?: string;
}): Promise<Project | undefined> {
  if (project === undefined && configuration !== undefined) throw new UsageError('--configuration needs --project.');
  if (project === undefined) return undefined;
  const { openProject } = await import('./support/project');
  return openProject(project, configuration, (line) => process.stderr.write(`${line}\n`));
}

export async function invoke(
  title: string,
  entry: CommandEntry,
  argv: string[],
  problems: NodeJS.WriteStream,
): Promise<number> {
  const definition = (await entry.load()).default;
  const parsed = definition.compiles ? parseCompileArguments(argv, nodeFiles) : undefined;
  if (parsed?.errors.length) throw new UsageError(parsed.errors.join(' '));
  const command = parser(title, entry.summary, definition);
  try {
    command.parse(joinModeLists(parsed?.rest ?? expandOptionsFiles(argv)), { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return 0;
    throw usageError(error, command, definition);
  }
  // Checked here, so that a misspelled option is named before the one that is then missing.
  for (const { flags, required } of definition.options) {
    const name = /--(\w+)/.exec(flags)?.[1] ?? '';
    if (required && !command.opts()[name]) throw new UsageError(`--${name} is required. See ${title} --help.`);
  }
  const takesFiles = definition.operands?.some((operand) => operand.endsWith('...>'));
  const operands = takesFiles ? command.args.flatMap(expandWildcards) : command.args;
  const { output } = command.opts<{ output?: string }>();
  if (output && operands.some((operand) => isSameFile(output, operand)))
    throw new UsageError(`The output '${output}' is also an input, and would be lost. Give it another name.`);
  const project = await projectFor(command.opts());
  // Without inlining, V8's optimized code is ready sooner: a first compile of an SDK takes about 30% less CPU time.
  if (entry.brief) setFlagsFromString('--no-turbo-inlining');
  return definition.run({
    operands,
    options: command.opts() as never,
    project,
    compileOptions: (initial) =>
      project ? overProject(project.options, argv) : parseCompileArguments(argv, nodeFiles, initial).options,
    report(diagnostics) {
      problems.write(diagnostics.map((diagnostic) => `${formatDiagnostic(diagnostic)}\n`).join(''));
      const missing = diagnostics.flatMap(({ detail }) => (detail?.kind === 'missing-include' ? detail.name : []));
      for (const sentence of project ? originsOf(missing, project.kind) : [])
        problems.write(`${project?.file}: note: ${sentence} Name it with --sys_include.\n`);
      return hasErrors(diagnostics);
    },
  });
}
