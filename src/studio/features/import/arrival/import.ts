/** An import from start to end. The workspace changes in one step, once all is read and the user has agreed. */
import { baseName } from '../../../../c/source/file-system';
import { plural } from '../../../../engine/words';
import { STAND_IN_FOLDER } from '../../../../project/guess/includes';
import { isOptionsFile, kindOf } from '../../../../project/model/kinds';
import { below, isHeader, isSource } from '../../../../project/model/paths';
import { type Collected, collect } from '../../../../workspace/import/collect';
import { hasPragmas } from '../../../../workspace/import/merge';
import {
  carryOutPlan,
  commonFolder,
  type ImportPlan,
  likelyPlace,
  placed,
  planImport,
} from '../../../../workspace/import/plan';
import { nextTask, type Pacer } from '../../../../workspace/pacing';
import { DEFAULT_SETTINGS, type Settings } from '../../../../workspace/settings';
import { type Files, newWorkspaceId } from '../../../../workspace/workspace';
import { runCommandOn } from '../../../state/command';
import { compileNow, useCompile } from '../../../state/compile';
import { applyEdit } from '../../../state/history';
import { addIncludeDirectories } from '../../../state/includes';
import { showPanel } from '../../../state/layout';
import { mayLeave, switchTo, unusedName } from '../../../state/open';
import { openFile } from '../../../state/tabs';
import { withProgress } from '../../../state/views/progress';
import { SAMPLE_ID, useWorkspace } from '../../../state/workspace';
import { messageOf, type NoticeAction, notify } from '../../../ui/notices';
import { openDialog } from '../../../ui/overlays';
import { type Destination, ReviewDialog, type ReviewProps, type Verdict } from './ReviewDialog';
import { countSkipped, SkippedDialog } from './Skipped';
import { type Chosen, listSources } from './sources';

/** Up to this many headers that were chosen one by one are all meant to be compiled. */
const MOST_LOOSE = 50;

interface Arrival extends Collected {
  /** Single files, as opposed to a tree. */
  isLoose: boolean;
  withPragmas: ReadonlySet<Uint8Array>;
}

export async function receive(chosen: readonly Chosen[], pacer: Pacer): Promise<Arrival> {
  const collected = await collect(await listSources(chosen, pacer), pacer);
  const { files, description } = collected;
  const withPragmas = new Set<Uint8Array>();
  pacer.begin('Looking for pragmas', files.size);
  for (const [path, bytes] of description ? [] : files) {
    if (isHeader(path) && hasPragmas(bytes)) withPragmas.add(bytes);
    await pacer.step();
  }
  const paths = [...files.keys()];
  // A zip may have a whole project at its top.
  const isProject = paths.some(kindOf) && paths.some(isSource);
  const isLoose = files.size <= MOST_LOOSE && !isProject && paths.every((path) => !path.includes('/'));
  return { ...collected, isLoose, withPragmas };
}

/** The file names that the last compile could not include, or had a stand-in for. */
function missingNames(): Set<string> {
  const details = useCompile.getState().summary?.diagnostics.map(({ detail }) => detail) ?? [];
  const standIns = [...useWorkspace.getState().files.keys()].filter((path) => below(STAND_IN_FOLDER, path));
  const missing = details.flatMap((detail) => (detail?.kind === 'missing-include' ? [detail.name] : []));
  return new Set([...missing, ...standIns].map(baseName));
}

function headersToCompile({ isLoose, withPragmas }: Arrival, added: Files): string[] {
  return [...added]
    .flatMap(([path, bytes]) => (isHeader(path) && (isLoose || withPragmas.has(bytes)) ? [path] : []))
    .sort();
}

/** A project or an SDK has a vendor's files and generated ones, which must stay as they are. */
const settingsFor = ({ isLoose }: Arrival, settings: Settings): Settings =>
  isLoose ? settings : { ...settings, pragmaPlacement: 'companion' };

function report(text: string, { skipped }: Arrival, undo?: NoticeAction): void {
  const count = countSkipped(skipped);
  const details = { title: 'Show Skipped', run: () => openDialog(SkippedDialog, { skipped }) };
  const left = count > 0 ? ` Skipped ${plural(count, 'file')}.` : '';
  notify({ tone: 'success', topic: 'import', text: text + left, action: count > 0 ? details : undo });
}

/** What follows the arrival of new files: showing them, or asking which to compile. A new workspace has no `undo`. */
async function setUp(arrival: Arrival, added: Files, undo?: NoticeAction): Promise<void> {
  const paths = [...added.keys()];
  if (
    !arrival.isLoose &&
    paths.some((path) => isHeader(path) || kindOf(path)) &&
    (!undo || useWorkspace.getState().topLevel.length === 0)
  ) {
    showPanel('side', 'files');
    await nextTask();
    const { skipped } = arrival;
    await runCommandOn('files.chooseHeaders', {
      imported: added.size,
      skipped: countSkipped(skipped),
      showSkipped: () => openDialog(SkippedDialog, { skipped }),
    });
    return;
  }
  report(`Imported ${plural(added.size, 'file')}.`, arrival, undo);
  const [header, buildFile] = arrival.isLoose
    ? [paths.find(isHeader), paths.find((path) => kindOf(path) || isOptionsFile(path))]
    : [];
  if (header) openFile(header);
  if (buildFile) await runCommandOn('settings.takeFlags', buildFile);
  await compileNow();
  if (missingNames().size > 0) await addIncludeDirectories();
}

/** `onOpen` runs once the workspace is open, before anything else is asked. */
export async function openAsNew(arrival: Arrival, onOpen?: (id: string) => Promise<void>): Promise<void> {
  const { files, description } = arrival;
  const name = await unusedName(description?.name.trim() || arrival.name);
  if (!(await mayLeave())) return;
  const id = newWorkspaceId();
  const { topLevel = headersToCompile(arrival, files), settings = settingsFor(arrival, DEFAULT_SETTINGS) } =
    description ?? {};
  switchTo({ id, name, files, originals: files, topLevel, settings });
  await onOpen?.(id);
  await nextTask();
  if (description) report(`Opened “${name}”, with ${plural(files.size, 'file')}.`, arrival);
  else await setUp(arrival, files);
}

async function destinationsFor({ files, isLoose }: Arrival, pacer: Pacer): Promise<Destination[]> {
  const workspace = useWorkspace.getState();
  const planAt = (incoming: Files): Promise<ImportPlan> =>
    pacer.run(planImport(workspace, incoming, (!isLoose && commonFolder(incoming.keys())) || undefined));
  pacer.begin('Comparing files');
  const asIs = await planAt(files);
  const isKnown = asIs.unchanged > 0 || asIs.entries.some(({ mine }) => mine);
  const here = { title: isKnown ? 'Update this workspace' : 'Add to this workspace', plan: asIs };
  // A header that was missing is no new version of its namesakes.
  const missing = missingNames();
  const place = [...files.keys()].some((path) => missing.has(path)) ? undefined : likelyPlace(workspace, files);
  if (!place) return [here];
  const moved = placed(files, place);
  const there = { title: `Update ${commonFolder(moved.keys()) || workspace.name}`, plan: await planAt(moved) };
  return [there, { ...here, title: 'Add beside it' }];
}

async function addToWorkspace(arrival: Arrival): Promise<void> {
  const { id, files } = useWorkspace.getState();
  const destinations = await withProgress('Importing', (pacer) => destinationsFor(arrival, pacer));
  if (!destinations) return;
  const [{ plan }] = destinations;
  if (plan.entries.length === 0) {
    report(`Nothing has changed in the ${plural(plan.unchanged, 'file')}.`, arrival);
    return;
  }
  const onlyAdds = destinations.length === 1 && plan.entries.every(({ difference }) => difference === 'new');
  const props = { title: `Import ${arrival.name}`, action: 'Import', destinations, offerNew: true };
  const verdict =
    onlyAdds && (arrival.isLoose || files.size === 0)
      ? plan
      : await openDialog<ReviewProps, Verdict>(ReviewDialog, props);
  const workspace = useWorkspace.getState();
  if (verdict === 'new') await openAsNew(arrival);
  else if (verdict && workspace.id === id) {
    const change = carryOutPlan(workspace, verdict);
    const written = change.write ?? new Map<string, Uint8Array>();
    // A header that was missing has come to be included, not to be compiled by itself.
    const missing = missingNames();
    const added = new Map([...written].filter(([path]) => !workspace.files.has(path) && !missing.has(path)));
    const undo = applyEdit(`Import ${arrival.name}`, {
      ...change,
      ...(workspace.files.size === 0 && { settings: settingsFor(arrival, workspace.settings) }),
      topLevel: [...workspace.topLevel, ...headersToCompile(arrival, added)],
    });
    await setUp(arrival, written, undo);
  }
}

/** True if there is something to import. Otherwise the user has been told why not. */
export function hasContent(arrival: Arrival | undefined): arrival is Arrival {
  if (!arrival) notify({ topic: 'import', text: 'The import was cancelled. Nothing was changed.' });
  else if (arrival.files.size > 0 || arrival.description) return true;
  else {
    const { skipped } = arrival;
    const action = { title: 'Show Skipped', run: () => openDialog(SkippedDialog, { skipped }) };
    const text = 'Nothing was imported: there are no C or C++ source files in what you chose.';
    notify({ tone: 'error', topic: 'import', text, action: skipped.size > 0 ? action : undefined });
  }
  return false;
}

/** The sample is left as it is: files that come while it is open start a workspace of their own. */
export async function importChosen(chosen: readonly Chosen[]): Promise<void> {
  try {
    const arrival = await withProgress('Importing', (pacer) => receive(chosen, pacer));
    if (!hasContent(arrival)) return;
    const isOwn = arrival.description !== undefined || ['', SAMPLE_ID].includes(useWorkspace.getState().id);
    await (isOwn ? openAsNew(arrival) : addToWorkspace(arrival));
  } catch (error) {
    notify({ tone: 'error', topic: 'import', text: `Nothing was imported. ${messageOf(error)}` });
  }
}
