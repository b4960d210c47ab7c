/** What one compiler command says about reading headers. Other flags are passed over. */
import { type CompileOptions, compileOptions, macroName } from '../../c/options/options';
import { joinPath } from '../../c/source/file-system';
import { type Command, type Project, ProjectError } from '../model/project';
import type { Tree } from '../model/tree';
import { isMicrosoftCompiler, processorOf } from './processor';
import { splitCommand, withoutLauncher } from './words';

/** Include directories are searched in this order, and files of macros are read before the other preincludes. */
const ROLES = ['quote', 'include', 'system', 'after', 'macros', 'preinclude'] as const;
type Role = (typeof ROLES)[number] | 'define' | 'undefine' | 'prefix' | 'prefixed' | 'prefixedAfter';

/** A name comes before any that it begins with. */
const FLAGS: [string, Role | undefined][] = [
  ['-iwithprefixbefore', 'prefixed'],
  ['-iwithprefix', 'prefixedAfter'],
  ['-iprefix', 'prefix'],
  ['-iquote', 'quote'],
  ['-isystem', 'system'],
  ['-idirafter', 'after'],
  ['-imacros', 'macros'],
  ['--imacros', 'macros'],
  ['-include-pch', undefined],
  ['--include_path', 'include'],
  ['--include-directory', 'include'],
  ['-include', 'preinclude'],
  ['--include', 'preinclude'],
  ['--preinclude', 'preinclude'],
  ['--define-macro', 'define'],
  ['--define', 'define'],
  ['--undefine', 'undefine'],
  ['-I', 'include'],
  ['-D', 'define'],
  ['-U', 'undefine'],
];

const MICROSOFT_FLAGS = Object.entries<Role>({
  'external:I': 'system',
  imsvc: 'system',
  FI: 'preinclude',
  I: 'include',
  D: 'define',
  U: 'undefine',
}).flatMap(([name, role]): typeof FLAGS => [
  [`/${name}`, role],
  [`-${name}`, role],
]);

const MOST_WORDS = 200_000;

/** Paths are absolute, as on the machine that built them. A preinclude may be a bare name. */
export interface Flags extends Pick<Project, 'toolchain' | 'lto'> {
  compiler: string;
  options: CompileOptions;
}

function expandResponseFiles(tree: Tree, { words, directory }: Command): string[] {
  const expanded: string[] = [];
  const isIar = /icc\w+(?:\.exe)?$/i.test(words[0] ?? '');
  function add(more: readonly string[], open: readonly string[]): void {
    for (let at = 0; at < more.length; at++) {
      const word = more[at];
      const isNamedNext = word === '--via' || (isIar && word === '-f');
      const name = isNamedNext ? more[++at] : /^(?:@|--via=|--cmd_file=)(.+)/.exec(word)?.[1];
      if (name === undefined) {
        if (expanded.push(word) > MOST_WORDS) throw new ProjectError('Its response files have too many flags.');
        continue;
      }
      const path = tree.locate(joinPath(directory, name));
      const text = path && tree.text(path);
      if (path && open.includes(path)) throw new ProjectError(`The response file '${name}' includes itself.`);
      if (path && text !== undefined) add(['', ...splitCommand(text)], [...open, path]);
      else tree.notes.add(`The flags in '${name}' are left out: that file is missing.`);
    }
  }
  add(withoutLauncher(words), []);
  return expanded;
}

function toolchainOf(compiler: string): Project['toolchain'] {
  if (/(?:^|[\\/])arm(?:cc|clang)(?:\.exe)?$/i.test(compiler)) return 'arm';
  if (/(?:^|[\\/])icc\w+(?:\.exe)?$/i.test(compiler)) return 'iar';
  return /(?:gcc|[gc]\+\+|clang|(?:^|[\\/-])cc)[^\\/]*$/i.test(compiler) ? 'gnu' : 'other';
}

export function readFlags(tree: Tree, command: Command): Flags {
  const [compiler = '', ...written] = expandResponseFiles(tree, command);
  const words = written.flatMap((word) => {
    if (word.startsWith('-Wp,')) return word.split(',').slice(1);
    return /^(?:-Xclang|-Xpreprocessor|)$/.test(word) ? [] : word;
  });
  const { target = 'default', ...processor } = processorOf(compiler, words);
  const isC = command.sources.length === 0 || command.sources.some((source) => source.endsWith('.c'));
  const options = compileOptions({ target, language: isC ? 'c' : 'c++', ...processor });
  const paths: { role: Role; path: string }[] = [];
  let prefix = '';
  for (let at = 0; at < words.length; at++) {
    const [name, role] =
      (isMicrosoftCompiler(compiler) ? MICROSOFT_FLAGS : FLAGS).find(([each]) => words[at].startsWith(each)) ?? [];
    if (!name || !role) continue;
    // A flag whose value was an empty variable must not swallow the next flag.
    const value = words[at].slice(name.length).replace(/^=/, '') || (words[at + 1]?.startsWith('-') ? '' : words[++at]);
    if (!value) continue;
    if (role === 'prefix') prefix = value;
    else if (role === 'define' || role === 'undefine') {
      if (!/^[A-Za-z_$][\w$]*$/.test(macroName(value))) continue;
      options.defines = options.defines.filter((definition) => macroName(definition) !== macroName(value));
      options[role === 'define' ? 'defines' : 'undefines'].push(value);
    } else if (role === 'prefixed' || role === 'prefixedAfter') {
      paths.push({
        role: role === 'prefixed' ? 'include' : 'after',
        path: joinPath(command.directory, prefix + value),
      });
    } else if (role === 'macros' || role === 'preinclude') {
      // One that is not beside the compiler is looked for in the include directories.
      const path = joinPath(command.directory, value);
      paths.push({ role, path: value.startsWith('.') || tree.existing(path) ? path : joinPath('.', value) });
    } else paths.push({ role, path: joinPath(command.directory, value) });
  }
  const inRoles = (roles: readonly Role[]): string[] => [
    ...new Set(roles.flatMap((role) => paths.filter((each) => each.role === role).map(({ path }) => path))),
  ];
  // Builds pass an SDK as a system directory to quiet its warnings. The IM must still carry its headers.
  options.includeDirectories = inRoles(ROLES.slice(0, 4)).map((path) => ({ path, system: false }));
  options.preincludes = inRoles(ROLES.slice(4));
  const lto = /^(?:-flto|--lto|--mfc)/.test(
    words.findLast((word) => /^(?:-f(?:no-)?lto|--lto|--mfc)(?:=|$)/.test(word)) ?? '',
  );
  return { compiler, options, toolchain: toolchainOf(compiler), lto };
}
