import { join } from 'node:path';
import { type CompileOptions, Compiler, type Diagnostic, type FileSystem, MemoryFileSystem } from '../../c';
import { buildDatabase } from '../../database/build';
import type { CheckInput } from '../../database/check';
import { withJointFiles } from '../../engine/joint-files';
import { withOneForPrototypes } from '../../engine/prototypes';
import {
  asksOfSources,
  DEFAULT_IM_NAME,
  generatePackage,
  type ImOptions,
  type Linking,
  withoutStaleModes,
  zipFiles,
} from '../../im';
import type { Project } from '../../project';
import type { Model } from '../../scl';
import { defineCommand, Failure, type Invocation, integerOption, UsageError } from '../support/command';
import { nodeFiles, readFormat, writeAll } from '../support/files';
import { FOLDER_FLAGS, imFlags, imOptions, refuseBadOptions, type TypedImOptions } from '../support/im-options';
import { withSearchPath } from '../support/search-path';

interface Options extends TypedImOptions {
  output: string;
  starting_suid?: string;
  source?: string[];
}

interface Input {
  files: FileSystem;
  headers: string[];
  options: CompileOptions;
  im: ImOptions;
  /** All the files of a workspace, among which are its sources. */
  paths?: string[];
  project?: Project;
}

const isZip = (path: string): boolean => /\.zip$/i.test(path);

async function readInputs({ operands, compileOptions, project }: Invocation<Options>): Promise<Input> {
  if (!operands.some(isZip)) {
    return {
      files: nodeFiles,
      headers: operands,
      options: withSearchPath(compileOptions()),
      im: { name: DEFAULT_IM_NAME },
      project,
    };
  }
  if (operands.length > 1) throw new UsageError('Give either headers or one workspace.');
  if (project) throw new UsageError('A workspace has its own options. Give --project with headers.');
  const { readWorkspaceZip } = await import('../../workspace/zip/archive');
  const { files, topLevel, settings } = readFormat(operands[0], readWorkspaceZip);
  if (topLevel.length === 0) throw new Failure(`${operands[0]}: The workspace has no top-level header.`);
  const memory = new MemoryFileSystem();
  for (const [path, bytes] of files) memory.write(path, bytes);
  return {
    files: memory,
    headers: topLevel,
    options: compileOptions(settings.compile),
    im: settings.im,
    paths: memory.paths(),
    project: settings.project && (await import('../../project')).projectIfReadable(memory, settings.project),
  };
}

async function studiosWarnings(input: Required<CheckInput> & Input, models: Model[]): Promise<Diagnostic[]> {
  if (input.options.noWarnings) return [];
  const { warningsOf } = await import('../../engine/suggest/decisions');
  return warningsOf(input, models, input.project?.sources.length ? input.project.sources : (input.paths ?? []));
}

async function withBoard(options: ImOptions, { paths, ...input }: Input): Promise<ImOptions> {
  if (options.link === undefined || !(input.project || paths)) return options;
  const { fittedToProject } = await import('../support/board');
  return fittedToProject(options, options.link, { ...input, paths: paths ?? [] });
}

async function linkingOf(input: Input, models: Model[], given: string[]): Promise<Linking> {
  const [{ readLinking }, { sourcesAt }, { SourceReader, isSource }, { finish }] = await Promise.all([
    import('../../engine/sources/linking'),
    import('../support/sources'),
    import('../../effects'),
    import('../../workspace/pacing'),
  ]);
  const { files, options, project, paths } = input;
  if (paths && given.length > 0) throw new UsageError('A workspace has its own sources. Give --source with headers.');
  const others = paths?.filter(isSource) ?? sourcesAt(given);
  return finish(readLinking(files, new SourceReader(files), { models, options, project, others }));
}

export default defineCommand<Options>({
  operands: ['<header-or-workspace.zip...>'],
  compiles: true,
  options: [
    { flags: '-o, --output <path>', description: 'A directory, or a name that ends in .zip', required: true },
    ...imFlags(DEFAULT_IM_NAME),
    ...FOLDER_FLAGS,
    {
      flags: '--source <path>',
      description: 'Look in a .c file, or those in a folder, for calls that the linker cannot intercept',
      repeats: true,
    },
    { flags: '--starting_suid <n>', description: 'The first automatic SUID; 1 by default' },
  ],
  examples: ['--target=cortex-m-gcc -Iinclude sensor.h --im_name=sensor --output=im', 'workspace.zip --output=im.zip'],
  async run(invocation) {
    const { options: typed, report } = invocation;
    const startingSuid = integerOption('starting_suid', typed.starting_suid ?? '1', 1, 2 ** 24 - 1);
    const given = await readInputs(invocation);
    const input = { ...given, compiler: new Compiler(withJointFiles(given.files)) };
    const { database, includes, diagnostics, models, units } = buildDatabase({ ...input, startingSuid });
    const warnings = database ? await studiosWarnings(input, models) : [];
    if (report([...withOneForPrototypes(diagnostics), ...warnings]) || !database) return 1;

    const options = await withBoard(imOptions(typed, withoutStaleModes(database, input.im)), input);
    const linking = asksOfSources(database, options) ? await linkingOf(input, models, typed.source ?? []) : undefined;
    const generated = generatePackage(database, includes, options, units, linking);
    refuseBadOptions(generated.diagnostics);
    if (report(generated.diagnostics.filter(({ severity }) => severity === 'error' || !input.options.noWarnings)))
      return 1;
    const { files } = generated;
    if (isZip(typed.output)) writeAll([[typed.output, zipFiles(files)]]);
    else writeAll([...files].map(([path, bytes]) => [join(typed.output, path), bytes]));
    return 0;
  },
});
