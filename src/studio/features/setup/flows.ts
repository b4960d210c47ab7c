/** Set-up: what to compile, and with which options. Each step ends by finding the include directories it needs. */
import type { Diagnostic } from '../../../c';
import { type CompileOptions, compileOptions, macroName } from '../../../c/options/options';
import { PRESET_NAMES } from '../../../c/options/target';
import { baseName } from '../../../c/source/file-system';
import { plural } from '../../../engine/words';
import type { Project } from '../../../project';
import type { Chip } from '../../../project/guess/chips';
import { type MissingInclude, standInPath, withDirectory } from '../../../project/guess/includes';
import { isOptionsFile, kindOf } from '../../../project/model/kinds';
import { listed } from '../../../project/model/project';
import { following, withBuildFlags } from '../../../workspace/project';
import type { Settings } from '../../../workspace/settings';
import { asSketch } from '../../../workspace/sketch';
import { addStandIn } from '../../../workspace/stand-ins';
import { compileNow, useCompile } from '../../state/compile';
import { applyEdit, editSettings } from '../../state/history';
import { addIncludeDirectories } from '../../state/includes';
import { showPanel } from '../../state/layout';
import { openFile } from '../../state/tabs';
import { engine } from '../../state/worker';
import { changeWorkspace, useWorkspace } from '../../state/workspace';
import { notify } from '../../ui/notices';
import { openDialog } from '../../ui/overlays';
import { BuildFlagsDialog, type TakenFlags } from './BuildFlagsDialog';
import { ConditionsDialog } from './ConditionsDialog';
import { type HeadersChoice, HeadersDialog, type HeadersProps } from './HeadersDialog';
import { type IncludeChoice, IncludeDialog } from './IncludeDialog';

const WHICH_BOARD = 'A sketch does not name its board, so choose the chip.';

const presentOptions = (): CompileOptions => useWorkspace.getState().settings.compile;

export async function findIncludeDirectories(): Promise<void> {
  if (await addIncludeDirectories()) return;
  notify({ topic: 'setup', text: 'No include directory is certain to help. Problems lists what is still missing.' });
}

type Arrival = Pick<HeadersProps, 'imported' | 'skipped' | 'showSkipped'>;

function showHeaders(topLevel: readonly string[], before: readonly string[]): void {
  if (topLevel.length === 0) return;
  openFile(topLevel.find((path) => !before.includes(path)) ?? topLevel[0], { preview: true });
  showPanel('side', 'interfaces');
}

function reportProject({ file, options, sources }: Project, remarks: readonly (string | false)[]): void {
  const counts = `${plural(options.includeDirectories.length, 'include directory', 'include directories')} and ${plural(sources.length, 'source')}`;
  notify({
    tone: 'success',
    topic: 'import',
    text: [`Read ${baseName(file)}: ${options.target}, ${counts}.`, ...remarks].filter(Boolean).join(' '),
    action: { title: 'Show', run: () => takeFlagsFrom() },
  });
}

const names = (paths: readonly string[]): string => listed(paths.map(baseName), 3);

/** Says what it did, if some headers need those that the sources include before them. */
async function orderHeaders(): Promise<string | false> {
  const before = useWorkspace.getState();
  const ordering = await engine.orderHeaders();
  const { files, topLevel } = useWorkspace.getState();
  if (!ordering || files !== before.files || topLevel !== before.topLevel) return false;
  const { companion, headers, inactive, change } = ordering;
  applyEdit('Read the headers in the sources’ order', change);
  const included = headers.length > 0 ? names(headers) : 'the headers';
  const sentences = [
    companion && `${baseName(companion)} includes ${included} in the order of the sources.`,
    inactive.length > 0 && `Left out what these macros do not include: ${names(inactive)}.`,
  ];
  return sentences.filter(Boolean).join(' ');
}

async function leaveOutBroken(): Promise<string | false> {
  const { topLevel } = useWorkspace.getState();
  const broken = await engine.brokenHeaders();
  if (broken.length === 0 || useWorkspace.getState().topLevel !== topLevel) return false;
  applyEdit('Leave out headers', { topLevel: topLevel.filter((path) => !broken.includes(path)) });
  return `Left out what does not compile: ${names(broken)}.`;
}

export async function readInOrder(): Promise<void> {
  const text = await orderHeaders();
  notify({ topic: 'import', text: text || 'No top-level header is mended by what its source includes before it.' });
}

/** `quietly` says nothing where there is nothing to declare. */
export async function declareFunctions(quietly = false): Promise<void> {
  const { files } = useWorkspace.getState();
  const declared = await engine.planDeclaring();
  if (useWorkspace.getState().files !== files || (quietly && !declared)) return;
  if (!declared) {
    const text = 'The program has no other function that is not static and whose types a header knows.';
    return notify({ topic: 'setup', text });
  }
  const { header, count, leftOut, change } = declared;
  const action = applyEdit('Declare the sources’ functions', change);
  showHeaders([header], []);
  const rest = leftOut.length > 0 ? ` Left out, for a type that no header has: ${listed(leftOut, 3)}.` : '';
  const text = `Declared ${plural(count, 'function')} of the sources in ${baseName(header)}.${rest}`;
  notify({ tone: 'success', topic: 'setup', text, action });
}

function withChip(settings: Settings, name: string, chips: readonly Chip[]): Settings {
  const chip = chips.find((each) => each.name === name);
  const { target = PRESET_NAMES.find((each) => each === name) ?? 'default', defines = [], undefines = [] } = chip ?? {};
  const compile = withBuildFlags(settings.compile, compileOptions({ target, defines, undefines }));
  return {
    ...settings,
    compile,
    ...(chip && { chip: name }),
    ...(target === 'default' && { guessed: { ...settings.guessed, target } }),
  };
}

/** After an import, a build file that says enough leaves nothing to ask. */
export async function chooseHeaders(arrival?: Arrival): Promise<void> {
  const { id, topLevel: before, settings } = useWorkspace.getState();
  const isLeft = (): boolean => useWorkspace.getState().id !== id;
  const finding = arrival && !settings.project ? await engine.findProject() : undefined;
  if (isLeft()) return;
  const { project } = finding ?? {};
  if (project) editSettings(`Read ${baseName(project.file)}`, following(useWorkspace.getState().settings, project));
  const sketch = finding && !project && before.length === 0 && asSketch(useWorkspace.getState());
  if (sketch) applyEdit('Set up the sketch', sketch);
  const isFirst = arrival !== undefined && before.length === 0;
  const headers = isFirst ? await engine.findOwnHeaders() : before;
  if (isLeft()) return;
  const saysEnough = project !== undefined && project.options.target !== 'default';
  const onTakeFlags = async (): Promise<string[] | undefined> => (await askForFlags())?.topLevel;
  const isAsked = settings.chip !== undefined || settings.guessed?.target !== undefined;
  const asking = sketch ? { ...finding, reason: finding.reason ?? WHICH_BOARD } : finding;
  const props = { ...arrival, finding: isAsked ? undefined : asking, ticked: headers, onTakeFlags };
  const isTicked = saysEnough && headers.length > 0;
  if (saysEnough && !isTicked) reportProject(project, []);
  const choice: HeadersChoice | undefined = isTicked
    ? { topLevel: [...headers] }
    : await openDialog<HeadersProps, HeadersChoice>(HeadersDialog, props);
  if (isLeft()) return;
  const { topLevel, chip } = choice ?? {};
  const present = useWorkspace.getState().settings;
  const isOpen = finding !== undefined && present.compile.target === 'default';
  const change = { topLevel, ...(isOpen && { settings: withChip(present, chip ?? '', finding.chips) }) };
  if (topLevel) applyEdit('Choose top-level headers', change);
  else if (isOpen) changeWorkspace(change);
  showHeaders(topLevel ?? [], before);
  await compileNow();
  const needsMore = useCompile.getState().summary?.errors !== 0 || !saysEnough;
  if (needsMore) await addIncludeDirectories();
  if (isLeft()) return;
  if (isFirst && topLevel?.length === 0) return declareFunctions(true);
  const ordered = isFirst && (await orderHeaders());
  if (isTicked) {
    const ticked = isFirst && `Ticked ${plural(headers.length, 'header')} of the project’s own.`;
    reportProject(project, [ticked, ordered, isFirst && (await leaveOutBroken())]);
  } else if (ordered) notify({ topic: 'import', text: ordered });
}

async function askForFlags(path?: string): Promise<TakenFlags | undefined> {
  const { files, settings: before } = useWorkspace.getState();
  const found = [...files.keys()]
    .filter((each) => kindOf(each) || isOptionsFile(each))
    .sort((a, b) => a.length - b.length);
  const initial = path ?? before.project?.file ?? found.find((each) => each.endsWith('.json')) ?? found[0];
  const props = { paths: [...new Set([...(initial ? [initial] : []), ...found])], initial };
  const flags = await openDialog<typeof props, TakenFlags>(BuildFlagsDialog, props);
  if (!flags) return undefined;
  const { topLevel, settings } = useWorkspace.getState();
  const { project, bytes } = flags;
  applyEdit('Take the build’s flags', {
    ...(project && bytes && { write: new Map([[project.file, bytes]]) }),
    settings: project
      ? following(settings, project)
      : { ...settings, compile: withBuildFlags(settings.compile, flags.options) },
    topLevel: [...new Set([...topLevel, ...flags.topLevel])],
  });
  return project && topLevel.length === 0 ? { ...flags, topLevel: await engine.findOwnHeaders() } : flags;
}

export async function takeFlagsFrom(path?: string): Promise<void> {
  const flags = await askForFlags(path);
  if (!flags) return;
  if (useWorkspace.getState().topLevel.length === 0 && flags.topLevel.length > 0) {
    applyEdit('Choose top-level headers', { topLevel: flags.topLevel });
    showHeaders(flags.topLevel, []);
  }
  await addIncludeDirectories();
  const text = flags.project && (await orderHeaders());
  if (text) notify({ topic: 'import', text });
}

/** The header itself is changed, so that the firmware's build needs no further flag. */
export async function includeDeclaration(file: string, name: string): Promise<void> {
  const before = useWorkspace.getState().files.get(file);
  const plan = await engine.planInclude(file, name);
  if (useWorkspace.getState().files.get(file) !== before) return;
  if (!plan)
    notify({ tone: 'warning', text: `No header in the workspace declares ${name}. Import the one that does.` });
  else notify({ text: `Added ${plan.line} to ${baseName(file)}.`, action: applyEdit(`Add ${plan.line}`, plan.change) });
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
  const macros = definitions.map(macroName);
  const options = presentOptions();
  const defines = [...options.defines.filter((each) => !macros.includes(macroName(each))), ...definitions];
  editSettings(`Define ${macros.join(', ')}`, { compile: { ...options, defines } });
  await addIncludeDirectories();
}
