/** The Makefile and CMakeLists.txt, from their templates. */
import type { Database, HeaderSetup } from '../../database/database';
import { runtimeFiles } from '../../runtime';
import type { ImOptions } from '../options';
import { builtInFlags } from '../options/built-ins';
import type { FileNames } from '../source/conventions';
import { wrappedIn } from '../source/wrapping';
import cmakeTemplate from './CMakeLists.txt.in?raw';
import { hasSystem } from './c-library';
import makeTemplate from './Makefile.in?raw';

const fill = (template: string, values: Record<string, string>): string =>
  template.replace(/@([A-Z_]+)@/g, (_, key: string) => values[key]);

/** A backslash goes outside the quotes, where a shell and every compiler's response file read it alike. */
const shellWord = (word: string): string =>
  /^[\w=./+,:-]+$/.test(word) ? word : `'${word.replace(/['\\]/g, (mark) => `'\\${mark}'`)}'`;

/** With --strip_path the IM includes each header by its bare name, so its folder is searched too. */
function directories({ includeDirectories, headers }: HeaderSetup, { stripPath }: ImOptions): string[] {
  const folders = stripPath ? headers.map((header) => header.replace(/\/?[^/]*$/, '')) : [];
  return [...new Set(['', ...includeDirectories, ...folders])].map((folder) =>
    folder ? `include/${folder}` : 'include',
  );
}

const macroFlags = ({ undefines, defines }: HeaderSetup): string[] => [
  ...undefines.map((name) => `-U${name}`),
  ...defines.map((definition) => `-D${definition}`),
];

/** The compiler options that the user's headers need, from the root of the zip, as a shell takes them. */
export function headerFlags({ setup }: Database, options: ImOptions): string {
  const words = [
    ...directories(setup, options).map((folder) => `-I${folder}`),
    ...macroFlags(setup),
    ...setup.preincludes.flatMap((header) => ['-include', header]),
  ];
  return words.map(shellWord).join(' ');
}

const common = ({ name }: ImOptions, files: FileNames): Record<string, string> => ({
  NAME: name,
  SOURCE: files.source,
  README: files.readMe,
  STANDALONE: files.standalone,
  GENERATED: [files.source, files.prototypes, files.entry, files.api].join(' '),
});

export function makefile(database: Database, options: ImOptions, files: FileNames): string {
  const flags = headerFlags(database, options).replace(/[$#]/g, (mark) => (mark === '$' ? '$$' : '\\#'));
  const ldflags = wrappedIn(database, options).length > 0 ? `@${files.ldflags}` : '';
  return fill(makeTemplate, {
    ...common(options, files),
    HEADER_FLAGS: flags,
    CALL_FLAGS: builtInFlags(database, options).join(' '),
    LDFLAGS: ldflags,
  });
}

export function cmakeLists(database: Database, options: ImOptions, files: FileNames): string {
  const { setup, language, target } = database;
  const escaped = (text: string): string => text.replace(/[\\"$;]/g, '\\$&');
  const list = (items: string[]): string => items.map((item) => `    ${item}`).join('\n');
  return fill(cmakeTemplate, {
    ...common(options, files),
    MICROCONTROLLER: hasSystem(target.preset) ? 'OFF' : 'ON',
    LDFLAGS: wrappedIn(database, options).length > 0 ? files.ldflags : '',
    CALL_FLAGS: builtInFlags(database, options).join(';'),
    LANGUAGES: language === 'c++' ? 'C CXX' : 'C',
    RUNTIME: list([...runtimeFiles().keys()].filter((path) => /^\w+\.c$/.test(path)).map((path) => `runtime/${path}`)),
    OPTIONS: list([
      ...macroFlags(setup).map((flag) => `"${escaped(flag)}"`),
      ...setup.preincludes.map((header) => `"$<IF:$<BOOL:\${MSVC}>,/FI,-include>${escaped(header)}"`),
    ]),
    DIRECTORIES: list(directories(setup, options).map((folder) => `"\${here}/${escaped(folder)}"`)),
  });
}
