/** A project of Keil's µVision. Its targets are the configurations; a group or a file may add to their options. */
import type { XmlElement } from '@rgrove/parse-xml';
import { directoryOf, joinPath } from '../../c/source/file-system';
import { splitWindows } from '../flags/words';
import { coreFlags } from '../model/chips';
import { isSource } from '../model/paths';
import { type Build, chooseConfiguration, listed, ProjectError } from '../model/project';
import type { Tree } from '../model/tree';
import { all, readXml, textAt } from './xml';

/** Commas and spaces both part them, outside quotes and brackets. */
const macrosIn = (text: string): string[] =>
  (text.match(/(?:\\"|"[^"]*"|'[^']*'|\([^)]*\)|[^\s,])+/g) ?? []).flatMap((word) =>
    splitWindows(word.replace(/='(".*")'$/, (_, quoted) => `=${quoted.replaceAll('"', '\\"')}`)).join(' '),
  );

function controls(holder: XmlElement | undefined): string[] {
  const text = (name: string): string => textAt(holder, `Cads/VariousControls/${name}`);
  return [
    ...macrosIn(text('Define')).map((macro) => `-D${macro}`),
    ...macrosIn(text('Undefine')).map((macro) => `-U${macro}`),
    ...text('IncludePath')
      .split(';')
      .flatMap((path) => (path.trim() ? `-I${path.trim().replaceAll('"', '')}` : [])),
    ...splitWindows(text('MiscControls')),
  ];
}

function compilerOf(tree: Tree, target: XmlElement, ads: XmlElement): string[] {
  const isOn = (path: string): boolean => textAt(ads, path) === '1';
  const cpu = textAt(ads, 'ArmAdsMisc/AdsCpuType').replaceAll('"', '');
  const unit = Number(textAt(ads, 'ArmAdsMisc/RvdsVP'));
  const isClang = textAt(target, 'uAC6') === '1';
  const switches = {
    '-mbig-endian': isOn('ArmAdsMisc/BigEnd'),
    '-fsigned-char': isOn('Cads/PlainCh'),
    '-fshort-enums': isClang && isOn('Cads/vShortEn'),
    '-fshort-wchar': isClang && isOn('Cads/vShortWch'),
    '-flto': isClang && isOn('Cads/v6Lto'),
    '--enum_is_int': !isClang && isOn('Cads/EnumInt'),
    '-mfloat-abi=hard': unit >= 2,
    '-mfpu=fpv5-sp-d16': unit === 2,
    '-D__MICROLIB': isOn('ArmAdsMisc/useUlib'),
  };
  return [
    isClang ? 'armclang' : 'armcc',
    ...(cpu ? [`-mcpu=${cpu}`] : coreFlags(textAt(target, 'TargetOption/TargetCommonOption/Device'), tree.notes)),
    ...Object.entries(switches).flatMap(([flag, on]) => (on ? flag : [])),
  ];
}

/** µVision takes a pack's headers from where the pack is installed, and writes their configuration into `RTE`. */
function packFlags(tree: Tree, project: XmlElement, directory: string, name: string): string[] {
  const components = all(project, 'RTE/components/component').filter((component) =>
    all(component, 'targetInfos/targetInfo').some(({ attributes }) => attributes.name === name),
  );
  if (components.length === 0) return [];
  const packs = new Set(components.flatMap((each) => all(each, 'package')).map(({ attributes }) => attributes.name));
  tree.notes.add(`The include directories and macros of its packs are not in the project: ${listed(packs)}.`);
  const configured = all(project, 'RTE/files/file/instance').map(({ text }) =>
    directoryOf(joinPath(directory, text.trim())),
  );
  const folders = [...configured, joinPath(directory, `RTE/_${name.replace(/[^\w.-]/g, '_')}`)];
  return ['-D_RTE_', ...folders.filter((folder) => tree.existing(folder)).map((folder) => `-I${folder}`)];
}

export function keilBuild(tree: Tree, file: string, text: string, wanted?: string): Build {
  const project = readXml(text, 'Project');
  const targets = all(project, 'Targets/Target');
  const configurations = targets.map((target) => textAt(target, 'TargetName'));
  const configuration = chooseConfiguration(configurations, wanted);
  const target = targets[configurations.indexOf(configuration)];
  const [ads] = all(target, 'TargetOption/TargetArmAds');
  if (!ads)
    throw new ProjectError(`'${configuration}' is not built with Arm's compiler, whose settings alone are read.`);
  const directory = directoryOf(file);
  const words = [
    ...compilerOf(tree, target, ads),
    ...controls(ads),
    ...packFlags(tree, project, directory, configuration),
  ];
  const isBuilt = (element: XmlElement, options: string): boolean =>
    textAt(element, `${options}/CommonProperty/IncludeInBuild`) !== '0';
  const commands = all(target, 'Groups/Group')
    .filter((group) => isBuilt(group, 'GroupOption'))
    .flatMap((group) =>
      all(group, 'Files/File')
        .filter((each) => isBuilt(each, 'FileOption') && isSource(textAt(each, 'FilePath')))
        .map((each) => ({
          words: [
            ...words,
            ...controls(all(group, 'GroupOption/GroupArmAds')[0]),
            ...controls(all(each, 'FileOption/FileArmAds')[0]),
          ],
          directory,
          sources: [joinPath(directory, textAt(each, 'FilePath'))],
        })),
    );
  return {
    configurations,
    configuration,
    commands: commands.length > 0 ? commands : [{ words, directory, sources: [] }],
  };
}
