/** Eclipse's `.cproject`, as STM32CubeIDE and its relatives write it. Every source is built that is not excluded. */
import type { XmlElement } from '@rgrove/parse-xml';
import { directoryOf, joinPath } from '../../c/source/file-system';
import { splitCommand } from '../flags/words';
import { commandForChip, coreFlags } from '../model/chips';
import { below } from '../model/paths';
import { type Build, chooseConfiguration, ProjectError } from '../model/project';
import type { Tree } from '../model/tree';
import { EclipsePaths } from './eclipse-paths';
import { all, descendants, readXml } from './xml';

const LIST_FLAGS: Record<string, string> = {
  definedSymbols: '-D',
  undefDefinedSymbols: '-U',
  includePath: '-I',
  includeFiles: '-include',
};

/** Check boxes, by the end of their id. */
const SWITCHES: [RegExp, string][] = [
  [/[._]f?lto$/, '-flto'],
  [/\.signedchar$/, '-fsigned-char'],
  [/\.f?short_?enums?$/, '-fshort-enums'],
  [/\.(?:mcmse|secure)$/, '-mcmse'],
];

const idOf = ({ attributes }: XmlElement): string => (attributes.superClass ?? attributes.id ?? '').toLowerCase();

function compilerOf(tree: Tree, chain: XmlElement): string[] {
  const options = descendants(chain, 'option');
  const value = (id: RegExp): string =>
    options.find((option) => id.test(idOf(option)) && option.attributes.value)?.attributes.value ?? '';
  const chip = value(/[._](?:target_)?mcu$|\.chip$/);
  const prefix = value(/\.(?:command\.)?prefix$/);
  const isArm = /\barm|stm32|ac6|atollic|crt\.advproject/.test(idOf(chain)) || prefix.startsWith('arm');
  if (!isArm) return commandForChip(chip) ?? [`${prefix}gcc`];
  const core = /(?:cortex-|\.c)(m\d+(?:plus)?)/.exec(value(/\.(?:family|architecture|mcpu|cpu)$/))?.[1];
  // The two cores of an STM32H7 have a project each.
  const second = all(chain, 'tool/option/listOptionValue')
    .map(({ attributes }) => /^CORE_C(M\d+)/.exec(attributes.value ?? '')?.[1])
    .find(Boolean);
  const fpu = /fpv\d[\w-]*/.exec(value(/\.fpu(?:\.unit)?$/))?.[0];
  const abi = /(?:hard|softfp)$/.exec(value(/\.(?:floatabi|fpu\.abi|fpu)$/))?.[0];
  return [
    'arm-none-eabi-gcc',
    ...((core ?? second) ? [`-mcpu=cortex-${core ?? second}`] : coreFlags(chip, tree.notes)),
    ...(fpu ? [`-mfpu=${fpu}`] : []),
    ...(abi ? [`-mfloat-abi=${abi}`] : []),
  ];
}

function flagsOf(option: XmlElement, paths: EclipsePaths): string[] {
  const { value = '', valueType = '' } = option.attributes;
  const listed = all(option, 'listOptionValue').map(({ attributes }) => attributes.value ?? '');
  const expanded = (values: string[]): string[] => values.flatMap((each) => paths.expand(each) ?? []).filter(Boolean);
  const flag = Object.hasOwn(LIST_FLAGS, valueType) && LIST_FLAGS[valueType];
  // A definition goes to the shell as it was typed.
  if (flag === '-D') return expanded(listed).map((each) => flag + splitCommand(each).join(' '));
  if (flag) return expanded(listed).map((each) => flag + each.replaceAll('"', ''));
  if (/other(?:flags)?$/.test(idOf(option))) return expanded([value, ...listed].flatMap(splitCommand));
  return value === 'true' ? SWITCHES.flatMap(([id, each]) => (id.test(idOf(option)) ? each : [])) : [];
}

/** `info` has the settings of the project, a folder or a file. */
function toolFlags(info: XmlElement, isC: boolean, paths: EclipsePaths): string[] | undefined {
  const compilers = descendants(info, 'tool').filter(
    (tool) => /compiler|\.g(?:cc|pp|\+\+)\b/.test(idOf(tool)) && !/assembler|linker|archiver/.test(idOf(tool)),
  );
  const tool = compilers.find((each) => /cpp|gpp|\+\+/.test(idOf(each)) !== isC);
  return tool && all(tool, 'option').flatMap((option) => flagsOf(option, paths));
}

function isBuilt(entries: readonly XmlElement[], name: string): boolean {
  const takes = ({ attributes }: XmlElement): boolean => {
    const inside = below(attributes.name ?? '', name);
    const excludes = (pattern: string): boolean => {
      const source = pattern
        .replace(/\/$/, '')
        .replace(/\*\*\/|[^\w/]/g, (part) => ({ '**/': '(?:.*/)?', '*': '[^/]*', '?': '.' })[part] ?? `\\${part}`);
      return new RegExp(`^${source}(?:/|$)`).test(inside ?? '');
    };
    return inside !== undefined && !(attributes.excluding ?? '').split('|').filter(Boolean).some(excludes);
  };
  return entries.length === 0 || entries.some(takes);
}

export function eclipseBuild(tree: Tree, file: string, text: string, wanted?: string): Build {
  const holders = descendants(readXml(text, 'cproject'), 'cconfiguration');
  const elements = holders.flatMap((holder) =>
    all(holder, 'storageModule/configuration').map((element) => ({ holder, element })),
  );
  const configurations = elements.map(({ element }) => element.attributes.name ?? '');
  const configuration = chooseConfiguration(configurations, wanted);
  const { holder, element } = elements[configurations.indexOf(configuration)];
  const home = directoryOf(file);
  const macros = descendants(holder, 'stringMacro').map(({ attributes }): [string, string] => [
    attributes.name,
    attributes.value ?? '',
  ]);
  const paths = new EclipsePaths(tree, home, [['ConfigName', configuration], ...macros]);
  const infos = [...all(element, 'folderInfo'), ...all(element, 'fileInfo')]
    .map((info) => ({
      info,
      path: info.attributes.resourcePath ?? '',
      c: toolFlags(info, true, paths),
      cxx: toolFlags(info, false, paths),
    }))
    .sort((a, b) => b.path.length - a.path.length);
  const [chain] = all(infos.at(-1)?.info, 'toolChain');
  if (!chain) throw new ProjectError(`'${configuration}' has no toolchain.`);
  const compiler = [...compilerOf(tree, chain), ...all(chain, 'option').flatMap((option) => flagsOf(option, paths))];
  // The build runs in a folder that is named after the configuration.
  const directory = joinPath(home, configuration.replace(/[\\/]/g, '_'));
  const wordsFor = (name: string): string[] => {
    const flags = infos
      .filter(({ path }) => below(path, name) !== undefined)
      .map(({ c, cxx }) => (name.endsWith('.c') ? c : cxx));
    return [...compiler, ...(flags.find(Boolean) ?? [])];
  };
  const entries = all(element, 'sourceEntries/entry');
  const commands = [...paths.sources()]
    .filter(([name]) => isBuilt(entries, name))
    .map(([name, path]) => ({ words: wordsFor(name), directory, sources: [path] }));
  return {
    configurations,
    configuration,
    commands: commands.length > 0 ? commands : [{ words: wordsFor('any.c'), directory, sources: [] }],
  };
}
