/** A project of IAR Embedded Workbench. A group or a file may be excluded, or have options in place of the project's. */
import type { XmlElement } from '@rgrove/parse-xml';
import { directoryOf, joinPath } from '../../c/source/file-system';
import { splitWindows } from '../flags/words';
import { coreFlags } from '../model/chips';
import { isSource } from '../model/paths';
import { type Build, type Command, chooseConfiguration } from '../model/project';
import type { Tree } from '../model/tree';
import { all, readXml, textAt } from './xml';

/** The values of the options of the tools that fit. */
function optionsOf(configuration: XmlElement | undefined, tool: RegExp): Map<string, string[]> {
  const options = all(configuration, 'settings')
    .filter((settings) => tool.test(textAt(settings, 'name')))
    .flatMap((settings) => all(settings, 'data/option'));
  const states = (option: XmlElement): string[] =>
    all(option, 'state')
      .map(({ text }) => text.trim())
      .filter(Boolean);
  return new Map(options.map((option) => [textAt(option, 'name'), states(option)]));
}

function compilerOf(tree: Tree, configuration: XmlElement): string[] {
  const family = textAt(configuration, 'toolchain/name').toLowerCase();
  if (family !== 'arm') return [`icc${family.replace('msp', '')}`];
  const general = optionsOf(configuration, /^General$/);
  const first = (name: string): string => general.get(name)?.[0] ?? '';
  const unit = Number(first('FPU2'));
  return [
    'iccarm',
    ...coreFlags(
      first('OGChipSelectEditMenu')
        .split(/\s/)[0]
        .replace(/^default$/i, ''),
      tree.notes,
    ),
    ...(first('GEndianMode') === '1' ? ['--endian=big'] : []),
    ...(unit > 0 ? ['-mfloat-abi=hard'] : []),
  ];
}

export function iarBuild(tree: Tree, file: string, text: string, wanted?: string): Build {
  const project = readXml(text, 'project');
  const elements = all(project, 'configuration');
  const configurations = elements.map((each) => textAt(each, 'name'));
  const configuration = chooseConfiguration(configurations, wanted);
  const chosen = elements[configurations.indexOf(configuration)];
  const directory = directoryOf(file);
  const compiler = compilerOf(tree, chosen);
  const variables: Record<string, string> = { PROJ_DIR: directory, WS_DIR: directory, CONFIG_NAME: configuration };

  /** Nothing, if it needs a variable that only the IDE has. */
  function expand(value: string): string[] {
    const expanded = value.replace(/\$(\w+)\$/g, (written, name) => variables[name] ?? written);
    const unknown = /\$\w+\$/.exec(expanded)?.[0];
    if (unknown) tree.notes.add(`${unknown} is not known, so '${value}' is left out.`);
    return unknown ? [] : [expanded];
  }

  function wordsOf(options: Map<string, string[]>): string[] {
    const values = (...names: string[]): string[] => names.flatMap((name) => options.get(name) ?? []);
    const is = (name: string, state: string): boolean => values(name)[0] === state;
    const paths = (...names: string[]): string[] =>
      values(...names).flatMap((path) => expand(path.replaceAll('"', '')));
    const extra = is('IExtraOptionsCheck', '1') ? values('IExtraOptions').flatMap(splitWindows).flatMap(expand) : [];
    return [
      ...compiler,
      // The choices are "signed" and "unsigned", in that order.
      ...(is('CCSignedPlainChar', '0') ? ['--char_is_signed'] : []),
      ...values('CCDefines').map((macro) => `-D${macro}`),
      ...paths('CCIncludePath2', 'newCCIncludePaths', 'CCIncludePaths').map((path) => `-I${path}`),
      ...paths('PreInclude').map((path) => `--preinclude=${path}`),
      ...extra,
    ];
  }

  function commandsIn(element: XmlElement, inherited: string[]): Command[] {
    if (all(element, 'excluded/configuration').some(({ text: name }) => name.trim() === configuration)) return [];
    const own = optionsOf(
      all(element, 'configuration').find((each) => textAt(each, 'name') === configuration),
      /^ICC/,
    );
    const words = own.size > 0 ? wordsOf(own) : inherited;
    if (element.name !== 'file')
      return [...all(element, 'group'), ...all(element, 'file')].flatMap((child) => commandsIn(child, words));
    const name = textAt(element, 'name');
    return isSource(name)
      ? expand(name).map((path) => ({ words, directory, sources: [joinPath(directory, path)] }))
      : [];
  }

  const words = wordsOf(optionsOf(chosen, /^ICC/));
  const commands = commandsIn(project, words);
  return {
    configurations,
    configuration,
    commands: commands.length > 0 ? commands : [{ words, directory, sources: [] }],
  };
}
