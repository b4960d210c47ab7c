/** What effects.bench.ts runs: reads the sources that are named, and summarizes every function. */
import { setFlagsFromString } from 'node:v8';
import { parseCompileArguments } from '../../src/c/options/arguments';
import { nodeFiles } from '../../src/cli/support/files';
import { Program, SourceReader } from '../../src/effects';

// As `scl suggest` does.
setFlagsFromString('--no-turbo-inlining');

const { options, rest: paths } = parseCompileArguments(process.argv.slice(2));
const reader = new SourceReader(nodeFiles);
const program = new Program(paths.map((path) => reader.read(path, options)));
const functions = program.sources.flatMap((source) => source.functions);
const summaries = functions.map(({ name, external, file }) => program.summaryOf(name, external ? undefined : file));
const unread = functions.filter(({ body }) => !body).map(({ name }) => name);
if (unread.length > 0) throw new Error(`These were not read: ${unread.join(', ')}`);
process.stdout.write(`${summaries.filter(Boolean).length}`);
