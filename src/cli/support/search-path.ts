/** The include directories that come from the environment, searched after those of the command line. */
import { spawnSync } from 'node:child_process';
import { splitArguments } from '../../c/options/arguments';
import { type CompileOptions, withEnvironmentIncludes } from '../../c/options/options';
import { Failure } from './command';
import { systemCause } from './files';

function askPreprocessor(commandLine: string, language: string): string[] {
  const [command, ...rest] = splitArguments(commandLine);
  if (!command) throw new Failure(`TARGET_CPP is '${commandLine}', which names no program.`);
  const answer = spawnSync(command, [...rest, '-E', '-v', `-x${language}`, '-'], {
    input: '',
    encoding: 'utf8',
    env: { ...process.env, LC_ALL: 'C' },
  });
  const list = /<\.\.\.> search starts here:\r?\n(.*?)End of search list/s.exec(
    `${answer.stderr}${answer.stdout}`,
  )?.[1];
  if (list === undefined) {
    throw new Failure(
      `TARGET_CPP is '${commandLine}', which ${answer.error ? `cannot be run: ${systemCause(answer.error)}` : 'listed no include directories'}.`,
    );
  }
  return list
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

export function withSearchPath(options: CompileOptions): CompileOptions {
  if (options.noStandardIncludes) return options;
  const { STRIDE_DIR, TARGET_CPP } = process.env;
  const added = (base: CompileOptions, paths: string[]): CompileOptions => ({
    ...base,
    includeDirectories: [...base.includeDirectories, ...paths.map((path) => ({ path, system: true }))],
  });
  const withVariables = withEnvironmentIncludes(
    added(options, STRIDE_DIR ? [`${STRIDE_DIR}/SDK/Runtime`] : []),
    process.env,
  );
  return added(
    withVariables,
    options.dialect === 'gnu' && TARGET_CPP?.trim() ? askPreprocessor(TARGET_CPP, options.language) : [],
  );
}
