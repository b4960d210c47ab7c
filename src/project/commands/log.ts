/** The compiler's commands among what a build printed. */
import { joinPath } from '../../c/source/file-system';
import { commandsIn, isCompiler, sourcesIn, splitCommand } from '../flags/words';
import type { Command } from '../model/project';
import type { Tree } from '../model/tree';

/** A log seldom says where it was made. That is the folder from which its sources are found. */
function likelyDirectory(tree: Tree, home: string, sources: readonly string[]): string {
  const [first] = sources;
  if (!first || tree.existing(joinPath(home, first))) return home;
  const climbed = /^(?:\.\.[\\/])*/.exec(first)?.[0].length ?? 0;
  const start = [home, ...tree.walk(tree.top, 5)].find((folder) => tree.has(joinPath(folder, first.slice(climbed))));
  return start ? start + '/build'.repeat(climbed / 3) : home;
}

export function logCommands(tree: Tree, home: string, text: string): Command[] {
  const commands: Command[] = [];
  const entered: string[] = [];
  let assumed: string | undefined;
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours
  for (const line of text.replace(/\u001b\[[\d;]*[mK]|\\\r?\n/g, '').split(/\r\n?|\n/)) {
    const [, move, folder] = /: (Entering|Leaving) directory [`'‘"](.*)['’"]/.exec(line) ?? [];
    if (move === 'Entering') entered.push(joinPath(home, folder));
    else if (move) entered.pop();
    let directory = entered.at(-1);
    for (const all of commandsIn(splitCommand(line))) {
      if (all[0] === 'cd') directory = joinPath(directory ?? home, all[all.length - 1]);
      const start = all.findIndex(isCompiler);
      const words = all.slice(start);
      const sources = start < 0 ? [] : sourcesIn(words);
      if (sources.length === 0 || !words.some((word) => /^[-/@]/.test(word) && !sources.includes(word))) continue;
      if (directory === undefined) assumed ??= likelyDirectory(tree, home, sources);
      const from = directory ?? assumed ?? home;
      commands.push({ words, directory: from, sources: sources.map((source) => joinPath(from, source)) });
    }
  }
  return commands;
}
