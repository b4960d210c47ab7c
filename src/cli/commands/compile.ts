import { basename, extname, join, sep } from 'node:path';
import { BUILT_IN_DIRECTORY, Compiler, type Diagnostic, hasErrors } from '../../c';
import { describeUnit } from '../../database/describe';
import { writeMeta } from '../../database/serialize';
import { resolveUnit, withoutRepeats } from '../../scl';
import { defineCommand, UsageError } from '../support/command';
import { isDirectory, nodeFiles, writeAll } from '../support/files';
import { withSearchPath } from '../support/search-path';

interface Options {
  output?: string;
  preprocess?: boolean;
  no_line_commands?: boolean;
  dependencies?: boolean;
}

/** To make, a backslash is an escape, also on Windows. */
const makeWord = (path: string): string => path.replaceAll(sep, '/').replace(/[ #]/g, '\\$&').replaceAll('$', '$$$$');

export default defineCommand<Options>({
  operands: ['<header...>'],
  compiles: true,
  options: [
    { flags: '-o, --output <path>', description: 'A file, or a directory; the current one by default' },
    { flags: '--preprocess', description: 'Only preprocess, and print the text or write it to --output' },
    { flags: '--no_line_commands', description: 'The same, without line markers' },
    { flags: '--dependencies', description: 'The same, with make dependency lines in place of the text' },
  ],
  examples: ['--c --options_file=cpu.opt -Iinc --output=obj pump.h valve.h'],
  run({ operands, options: typed, compileOptions, report }) {
    const options = withSearchPath(compileOptions());
    const compiler = new Compiler(nodeFiles);
    const { output = '.' } = typed;
    const onlyPreprocesses = typed.preprocess || typed.no_line_commands || typed.dependencies;
    const toDirectory =
      isDirectory(output) || /[\\/]$/.test(output) || (!onlyPreprocesses && (operands.length > 1 || !extname(output)));
    const pathFor = (header: string, extension: string): string =>
      join(toDirectory ? output : '.', basename(header) + extension);

    const compileOne = (header: string): { path: string; text: string; diagnostics: readonly Diagnostic[] } => {
      if (onlyPreprocesses) {
        const { text, files, diagnostics } = compiler.preprocess(header, options, {
          lineMarkers: !typed.no_line_commands,
        });
        if (!typed.dependencies) return { path: pathFor(header, '.i'), text, diagnostics };
        const meta = makeWord(pathFor(header, '.meta'));
        const lines = files
          .filter((file) => !file.startsWith(BUILT_IN_DIRECTORY))
          .map((file) => `${meta}: ${makeWord(file)}\n`);
        return { path: pathFor(header, '.d'), text: lines.join(''), diagnostics };
      }
      const model = resolveUnit(compiler.compile(header, options));
      const diagnostics = [...model.unit.diagnostics, ...model.diagnostics];
      return {
        path: pathFor(header, '.meta'),
        text: hasErrors(diagnostics) ? '' : writeMeta(describeUnit(model)),
        diagnostics,
      };
    };

    const results = [...new Set(operands)].map(compileOne);
    if (report(withoutRepeats(results.flatMap(({ diagnostics }) => diagnostics)))) return 1;
    const all = results.map(({ text }) => text).join('');
    const repeated = results.find(({ path }, index) => results.findIndex((other) => other.path === path) < index);
    if (onlyPreprocesses && typed.output === undefined) process.stdout.write(all);
    else if (!toDirectory) writeAll([[output, all]]);
    else if (repeated)
      throw new UsageError(
        `Two headers would both be written to '${repeated.path}'. Compile them to different directories.`,
      );
    else writeAll(results.map(({ path, text }) => [path, text]));
    return 0;
  },
});
