/** Command lines, as words. */
import { isSource } from '../model/paths';

const LAUNCHER = /(?:^|[\\/])(?:s?ccache|distcc|icecc)(?:\.exe)?$/i;
const COMPILER =
  /(?:^|[\\/-])(?:gcc|g\+\+|cc|c\+\+|(?:tiarm|arm)?clang(?:\+\+)?|armcc|armcl|icc(?:arm|430|avr|riscv|rx)|cl(?:430|2000)?|sdcc|xc\d+)(?:-[\d.]+)?(?:\.exe)?$/i;

/** For a POSIX shell, where a backslash escapes anything outside quotes. `;`, `&&`, `||` and `|` are words. */
export function splitPosix(command: string): string[] {
  const words = command.replaceAll('\\\n', ' ').match(/&&|\|\|?|;|(?:\\.|"(?:\\.|[^"\\])*"|'[^']*'|(?!&&)[^\s;|])+/gs);
  return (words ?? []).map((word) =>
    word.replace(/\\(.)|"((?:\\.|[^"\\])*)"|'([^']*)'/gs, (_, escaped?: string, double?: string, single?: string) =>
      double === undefined ? (escaped ?? single ?? '') : double.replace(/\\(["\\$`])/g, '$1'),
    ),
  );
}

/** On Windows only the double quote groups, and a backslash escapes only that. */
export function splitWindows(command: string): string[] {
  return (command.match(/(?:\\"|"(?:\\"(?!\s|$)|[^"])*"|\S)+/g) ?? []).map((word) =>
    word.replace(/\\"(?!$)|\\"$|"/g, (quote, at: number) => {
      if (quote === '"') return '';
      // A folder's last backslash, before the quote that closes it.
      return at === word.length - 2 && word.split('\\"').length === 2 ? '\\' : '"';
    }),
  );
}

/** For a line whose machine is not known. */
export function splitCommand(command: string): string[] {
  return /(?:[A-Za-z]:|\.\.|\w)\\[\w.]/.test(command) ? splitWindows(command) : splitPosix(command);
}

export function withoutLauncher(words: readonly string[]): readonly string[] {
  return LAUNCHER.test(words[0] ?? '') ? words.slice(1) : words;
}

export const isCompiler = (word: string): boolean => !word.startsWith('-') && COMPILER.test(word);

/** The words of a command that name sources to compile. */
export function sourcesIn(words: readonly string[]): string[] {
  return words.filter(
    (word, at) => isSource(word) && !/^[-@]/.test(word) && !/^(?:-o|-M[FTQ]|-include|>)$/.test(words[at - 1] ?? ''),
  );
}

/** The commands of a line, each without its separator. */
export function commandsIn(words: readonly string[]): string[][] {
  const commands: string[][] = [[]];
  for (const word of words) {
    if (/^(?:&&|\|\|?|;)$/.test(word)) commands.push([]);
    else commands[commands.length - 1].push(word);
  }
  return commands.filter((command) => command.length > 0);
}
