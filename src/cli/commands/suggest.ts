import { writeFileSync } from 'node:fs';
import { dirname, isAbsolute, relative, resolve } from 'node:path';
import { type CompileOptions, Compiler, hasErrors } from '../../c';
import { resolveUnit } from '../../scl';
import { functionsOf, isConfident, printCompanion, suggest, unsuppliedHandles } from '../../suggest';
import { defineCommand, Failure, integerOption } from '../support/command';
import { nodeFiles, systemCause } from '../support/files';
import { withSearchPath } from '../support/search-path';
import { readProgram, skippedIn, sourcesAt } from '../support/sources';

/** A name that finds the header from wherever the result is likely to be kept. */
function includeName(header: string, { includeDirectories }: CompileOptions, output?: string): string {
  const isInside = (path: string): boolean => !path.startsWith('..') && !isAbsolute(path);
  const [searched] = includeDirectories
    .map(({ path }) => relative(path, header))
    .filter(isInside)
    .sort((a, b) => a.length - b.length);
  return (searched ?? (output ? relative(dirname(output), header) : header)).replaceAll('\\', '/');
}

function matcher(pattern: string): RegExp {
  return new RegExp(`^${pattern.replace(/[^\w*]/g, '\\$&').replaceAll('*', '.*')}$`);
}

const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export default defineCommand<{ output?: string; all?: boolean; only?: string[]; max_size?: string; source?: string[] }>(
  {
    operands: ['<header>'],
    compiles: true,
    options: [
      { flags: '-o, --output <file>', description: 'Write the header to a new file' },
      {
        flags: '--source <path>',
        description: 'Read a .c file, or those in a folder, for what the functions do',
        repeats: true,
      },
      { flags: '--all', description: "Take the functions of the included headers too, the system's aside" },
      {
        flags: '--only <names>',
        description: 'Take only these functions, with commas between; * matches any text',
        repeats: true,
      },
      { flags: '--max_size <bytes>', description: 'The maximum of a buffer for which the header states none' },
    ],
    examples: [
      '--target=cortex-m-gcc -Iinclude --source=src include/uart.h > uart_scl.h',
      "--only='HAL_UART_*' hal.h -o uart_scl.h",
    ],
    run({ operands: [header], options, compileOptions, project, report }) {
      const maxSize =
        options.max_size === undefined ? undefined : integerOption('max_size', options.max_size, 1, 2 ** 24);
      const sources = sourcesAt(options.source ?? []);
      const settings = withSearchPath(compileOptions());
      const unit = new Compiler(nodeFiles).compile(header, settings);
      const model = resolveUnit(unit);
      const diagnostics = [...unit.diagnostics, ...model.diagnostics.filter(({ severity }) => severity === 'error')];
      report(diagnostics);
      if (!unit.file(unit.path)) return 1;

      const patterns = (options.only ?? [])
        .flatMap((list) => list.split(','))
        .map((text) => ({ text, test: matcher(text.trim()) }));
      const offered = functionsOf(unit, options.all || patterns.length > 0);
      const unmatched = patterns.find(({ test }) => !offered.some(({ qualifiedName }) => test.test(qualifiedName)));
      if (unmatched) throw new Failure(`No function of ${header} matches '${unmatched.text}'.`);
      const functions = offered.filter(
        ({ qualifiedName }) => patterns.length === 0 || patterns.some(({ test }) => test.test(qualifiedName)),
      );
      const interfaces =
        patterns.length > 0 ? [] : model.interfaces.filter(({ kind }) => kind === 'message' || kind === 'method');
      const program = readProgram(unit, functions, sources, settings, project?.sources);
      const skipped = skippedIn(program, unit);
      for (const line of skipped) process.stderr.write(`${line}\n`);
      const named = patterns.map(({ text }) => text.trim());
      const result = suggest(model, { functions, named, interfaces, maxSize, program });
      report(unsuppliedHandles(unit, result));
      const text = printCompanion(unit, result, includeName(header, settings, options.output), skipped);

      if (!options.output) process.stdout.write(text);
      else {
        try {
          // An earlier companion may hold answers that took someone's time.
          writeFileSync(resolve(options.output), text, { flag: 'wx' });
        } catch (error) {
          const exists = (error as NodeJS.ErrnoException).code === 'EEXIST';
          throw new Failure(
            `Cannot write ${options.output}: ${exists ? 'it exists, and is never overwritten' : systemCause(error)}.`,
          );
        }
      }
      const confident = result.suggestions.filter(isConfident).length;
      const summary = [
        counted(result.functions.length, 'function'),
        counted(confident, 'suggestion'),
        counted(result.suggestions.length - confident, 'open question'),
        `${result.leftOut.length} left out`,
      ];
      if (options.output || process.stderr.isTTY) process.stderr.write(`${summary.join(', ')}.\n`);
      return hasErrors(diagnostics) ? 1 : 0;
    },
  },
);
