/** From headers as text to running programs. */
import { join } from 'node:path';
import { type CompileOptions, compileOptions, formatDiagnostic, MemoryFileSystem } from '../../src/c';
import { buildDatabase } from '../../src/database/build';
import { generatePackage, type ImOptions } from '../../src/im';
import { make, runPair, SANITIZED, type Variables } from './make';
import { type Files, runOk, scratch } from './run';

export interface Project {
  /** Headers and sources, by path. */
  files: Files;
  /** The top-level headers; every `.h` file by default. */
  headers?: string[];
  options?: Partial<CompileOptions>;
  im?: Partial<ImOptions>;
}

const STRICT_EVERYWHERE = ['conversion', 'sign-conversion', 'cast-qual', 'shadow', 'undef', 'cast-align'];
const STRICT_IN_C = ['strict-prototypes', 'missing-prototypes'];
export const strictFlags = (language: 'c' | 'c++') =>
  [...STRICT_EVERYWHERE, ...(language === 'c' ? STRICT_IN_C : [])].map((name) => `-W${name}`);

/** Every build of an IM is held to these. As flags, they would hold for the tests' own sources too. */
const asErrors = (names: string[]) => names.map((name) => `#pragma GCC diagnostic error "-W${name}"\n`).join('');
const STRICT = `${asErrors(STRICT_EVERYWHERE)}#ifndef __cplusplus\n${asErrors(STRICT_IN_C)}#endif\n#line 1\n`;

/** Generates the IM into a new directory, with the project's files under `sources/`. The preset is x86-64. */
export function generate({ files, headers, options, im }: Project) {
  const built = buildDatabase({
    files: new MemoryFileSystem(files),
    headers: headers ?? Object.keys(files).filter((path) => path.endsWith('.h')),
    options: compileOptions({ target: 'x86-64', ...options }),
  });
  if (!built.database) throw new Error(built.diagnostics.map(formatDiagnostic).join('\n'));
  const generated = generatePackage(built.database, built.includes, { name: 'stride', ...im }, built.units);
  if (generated.files.size === 0) throw new Error(generated.diagnostics.map(formatDiagnostic).join('\n'));
  const sources = Object.entries(files).map(([path, content]) => [`sources/${path}`, content]);
  const written = [...generated.files].map(([path, bytes]) => [
    path,
    /^(host\/)?\w+\.c(pp)?$/.test(path) ? STRICT + new TextDecoder().decode(bytes) : bytes,
  ]);
  const directory = scratch(Object.fromEntries([...written, ...sources]));
  return {
    directory,
    database: built.database,
    estimate: generated.estimate,
    diagnostics: [...built.diagnostics, ...generated.diagnostics],
    /** `paths` are among the project's files. */
    make: (goal: 'target' | 'host', paths: string[], variables: Variables = {}) =>
      make(directory, goal, { SOURCES: paths.map((path) => `sources/${path}`).join(' '), ...variables }),
    /** What the sources print when they are linked together with no IM. */
    async direct(
      paths: string[],
      { CC = 'gcc', CFLAGS = SANITIZED, LDLIBS = '' }: Variables = {},
      args: string[] = [],
    ) {
      const flags = `${CFLAGS} -Wno-unknown-pragmas -I. -I../runtime ${paths.join(' ')} ${LDLIBS} -o ../direct`;
      await runOk(CC, flags.split(' ').filter(Boolean), { cwd: join(directory, 'sources') });
      return runOk(join(directory, 'direct'), args);
    },
  };
}

/** What `driver` prints through the IM, and when it is linked straight to `implementation`. */
export async function bothWays(
  project: Project,
  implementation: string[],
  driver: string[],
  variables: Variables = {},
) {
  const im = generate(project);
  const target = await im.make('target', implementation, variables);
  const host = await im.make('host', driver, variables);
  const compiler = project.options?.language === 'c++' ? { CC: 'g++' } : {};
  return {
    remote: await runPair(target, host),
    direct: await im.direct([...implementation, ...driver], { ...variables, ...compiler }),
  };
}
