/** Set-up: what to compile, and with which options. Each step ends by finding the include directories it needs. */
import type { Diagnostic } from '../../../c';
import type { CompileOptions } from '../../../c/options/options';
import { isBuildFile } from '../../../workspace/paths';
import { macroName } from '../../../workspace/settings';
import { type BuildFlags, withBuildFlags } from '../../../workspace/setup/build-files';
import { addStandIn, type MissingInclude, standInPath, withDirectory } from '../../../workspace/setup/includes';
import { applyEdit, editSettings } from '../../state/history';
import { addIncludeDirectories } from '../../state/includes';
import { showPanel } from '../../state/layout';
import { openFile } from '../../state/tabs';
import { useWorkspace } from '../../state/workspace';
import { notify } from '../../ui/notices';
import { openDialog } from '../../ui/overlays';
import { BuildFlagsDialog } from './BuildFlagsDialog';
import { ConditionsDialog } from './ConditionsDialog';
import { HeadersDialog, type HeadersProps } from './HeadersDialog';
import { type IncludeChoice, IncludeDialog } from './IncludeDialog';

const presentOptions = (): CompileOptions => useWorkspace.getState().settings.compile;

export async function findIncludeDirectories(): Promise<void> {
  if (await addIncludeDirectories()) return;
  notify({ topic: 'setup', text: 'No include directory is certain to help. Problems lists what is still missing.' });
}

export async function chooseHeaders(props: Omit<HeadersProps, 'onTakeFlags'> = {}): Promise<void> {
  const before = useWorkspace.getState().topLevel;
  const onTakeFlags = async (): Promise<string[] | undefined> => (await askForFlags())?.topLevel;
  const topLevel = await openDialog<HeadersProps, string[]>(HeadersDialog, { ...props, onTakeFlags });
  if (topLevel && topLevel.length > 0) {
    openFile(topLevel.find((path) => !before.includes(path)) ?? topLevel[0], { preview: true });
    showPanel('side', 'interfaces');
  }
  if (topLevel) applyEdit('Choose top-level headers', { topLevel });
  await addIncludeDirectories();
}

async function askForFlags(path?: string): Promise<BuildFlags | undefined> {
  const paths = [...useWorkspace.getState().files.keys()].filter(isBuildFile);
  const props = { paths, initial: path ?? paths.find((each) => each.endsWith('.json')) ?? paths[0] };
  const flags = await openDialog<typeof props, BuildFlags>(BuildFlagsDialog, props);
  if (!flags) return undefined;
  const topLevel = [...new Set([...useWorkspace.getState().topLevel, ...flags.topLevel])];
  const compile = withBuildFlags(presentOptions(), flags.options);
  applyEdit('Take the build’s flags', { settings: { ...useWorkspace.getState().settings, compile }, topLevel });
  return flags;
}

export async function takeFlagsFrom(path?: string): Promise<void> {
  if (await askForFlags(path)) await addIncludeDirectories();
}

export async function settleInclude(missing: MissingInclude, choice: IncludeChoice): Promise<void> {
  const path = standInPath(missing);
  if ('directory' in choice)
    editSettings(`Include from ${choice.directory}`, { compile: withDirectory(presentOptions(), choice.directory) });
  else if (path !== undefined) {
    applyEdit(`Add ${path}`, addStandIn(useWorkspace.getState(), path, choice.template));
    notify({ text: `Added ${path}.`, action: { title: 'Open', run: () => openFile(path, { focus: true }) } });
  }
  await addIncludeDirectories();
}

export async function chooseInclude(missing: MissingInclude): Promise<void> {
  const choice = await openDialog<{ missing: MissingInclude }, IncludeChoice>(IncludeDialog, { missing });
  if (choice) await settleInclude(missing, choice);
}

export async function explainConditions(diagnostic: Diagnostic): Promise<void> {
  const definitions = await openDialog<{ diagnostic: Diagnostic }, string[]>(ConditionsDialog, { diagnostic });
  if (!definitions) return;
  const names = definitions.map(macroName);
  const options = presentOptions();
  const defines = [...options.defines.filter((each) => !names.includes(macroName(each))), ...definitions];
  editSettings(`Define ${names.join(', ')}`, { compile: { ...options, defines } });
  await addIncludeDirectories();
}
