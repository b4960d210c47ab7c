/** Reads a JSON compilation database, as CMake, Meson, Bear and Zephyr write it. */
import * as z from 'zod/mini';
import { splitArguments } from '../../c/options/arguments';
import { type CompileOptions, compileOptions } from '../../c/options/options';
import { joinPath, normalizePath } from '../../c/source/file-system';
import { isMicrosoftCompiler, processorOf } from '../../project/flags/processor';
import { WorkspaceError } from '../error';
import type { Job } from '../pacing';
import { parseWith } from '../schema';
import { macroName } from '../settings';
import { parseJson } from '../zip/archive';

const LAUNCHER = /(?:^|[\\/])(?:s?ccache|distcc|icecc)(?:\.exe)?$/i;
const VALUED =
  /^(-isystem|-iquote|-idirafter|-include(?!-)|-imacros|--imacros=|--include=|--preinclude=?|-[IDU])(.*)$/s;
const VALUED_MICROSOFT = /^[/-](external:I|imsvc|FI|[IDU])(.*)$/s;

const entrySchema = z.object({
  directory: z.string(),
  file: z.string(),
  command: z.optional(z.string()),
  arguments: z.optional(z.array(z.string())),
});

/** The flags that some source files share. Paths are as on the machine that built them. */
export interface BuildConfiguration {
  sources: string[];
  options: CompileOptions;
  compiler: string;
  namesProcessor: boolean;
  /** Files of further flags that the command names with `@`. */
  responseFiles: string[];
}

/** A command for a POSIX shell, where a backslash escapes anything outside quotes. */
function splitShellCommand(command: string): string[] {
  return (command.match(/(?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|\S)+/gs) ?? []).map((word) =>
    word.replace(/\\(.)|"((?:\\.|[^"\\])*)"|'([^']*)'/gs, (_, escaped?: string, double?: string, single?: string) =>
      double === undefined ? (escaped ?? single ?? '') : double.replace(/\\(["\\$`])/g, '$1'),
    ),
  );
}

/** `words` begin with the compiler. Flags that do not bear on reading headers are passed over. */
function readCommand(words: readonly string[], directory: string, source: string): BuildConfiguration {
  const [compiler = '', ...flags] = LAUNCHER.test(words[0] ?? '') ? words.slice(1) : words;
  const { target, overrides, defines, undefines } = processorOf(compiler, flags);
  const language = /\.(?:cc|cpp|cxx|c\+\+)$/i.test(source) ? 'c++' : 'c';
  const options = compileOptions({ target: target ?? 'default', language, overrides, defines, undefines });
  const pattern = isMicrosoftCompiler(compiler) ? VALUED_MICROSOFT : VALUED;
  for (let at = 0; at < flags.length; at++) {
    const [, flag, attached] = pattern.exec(flags[at]) ?? [];
    const value = flag && (attached || flags[++at]);
    if (!value) continue;
    const name = flag.replace(/^-+|=$/g, '');
    if (name === 'D') options.defines.push(value);
    else if (name === 'U') {
      options.defines = options.defines.filter((definition) => macroName(definition) !== value);
      options.undefines.push(value);
    } else if (['include', 'imacros', 'preinclude', 'FI'].includes(name)) {
      // A bare name is looked for in the include directories.
      options.preincludes.push(/[\\/]/.test(value) ? joinPath(directory, value) : value);
    } else {
      // Builds pass an SDK as a system directory to quiet its warnings. The IM must still carry its headers.
      options.includeDirectories.push({ path: joinPath(directory, value), system: false });
    }
  }
  const responseFiles = flags.filter((flag) => flag.startsWith('@')).map((flag) => joinPath(directory, flag.slice(1)));
  return {
    sources: [joinPath(directory, source)],
    options,
    compiler,
    namesProcessor: target !== undefined,
    responseFiles,
  };
}

/** The configuration of the most files comes first. `expand` gives the words in a response file, if it is at hand. */
export function* readCompileCommands(
  name: string,
  bytes: Uint8Array,
  expand: (path: string) => string[] | undefined,
): Job<BuildConfiguration[]> {
  const entries = parseWith(z.array(z.unknown()), parseJson(bytes, name), name);
  const configurations = new Map<string, BuildConfiguration>();
  for (const [index, unchecked] of entries.entries()) {
    const entry = parseWith(entrySchema, unchecked, `Entry ${index + 1} of ${name}`);
    const split = /^(?:[A-Za-z]:|\\\\)/.test(entry.directory) ? splitArguments : splitShellCommand;
    const words = entry.arguments ?? split(entry.command ?? '');
    if (words.length === 0) throw new WorkspaceError(`Entry ${index + 1} of ${name} has no command.`);
    if (/\.(?:s|asm|sx|rc)$/i.test(entry.file)) continue;
    const directory = normalizePath(entry.directory);
    const expanded = words.flatMap(
      (word) => (word.startsWith('@') && expand(joinPath(directory, word.slice(1)))) || word,
    );
    const configuration = readCommand(expanded, directory, entry.file);
    const key = JSON.stringify(configuration.options);
    const known = configurations.get(key);
    if (known) known.sources.push(...configuration.sources);
    else configurations.set(key, configuration);
    yield;
  }
  if (configurations.size === 0) throw new WorkspaceError(`${name} has no command that compiles C or C++.`);
  return [...configurations.values()].sort((a, b) => b.sources.length - a.sources.length);
}
