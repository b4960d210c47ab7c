/** Keeps the settings true to the files: a build file that changes is read again, and a stand-in gives way. */
import { baseName } from '../../../c/source/file-system';
import { STAND_IN_FOLDER } from '../../../project/guess/includes';
import { kindOf } from '../../../project/model/kinds';
import { following } from '../../../workspace/project';
import { withoutSpentStandIns } from '../../../workspace/stand-ins';
import type { Files } from '../../../workspace/workspace';
import { runCommandOn } from '../../state/command';
import { applyEdit } from '../../state/history';
import { addIncludeDirectories } from '../../state/includes';
import { engine } from '../../state/worker';
import { changeWorkspace, useWorkspace } from '../../state/workspace';
import { notify } from '../../ui/notices';

async function readAgain(): Promise<void> {
  const { id } = useWorkspace.getState();
  const reading = await engine.currentProject();
  const { id: now, settings } = useWorkspace.getState();
  const { project } = settings;
  if (now !== id || !project || reading === undefined) return;
  if (typeof reading === 'string') {
    const notes = [`${reading} The flags are those that it gave before.`];
    if (project.notes[0] === notes[0]) return;
    changeWorkspace({
      settings: { ...settings, project: { ...project, notes }, guessed: { ...settings.guessed, notes } },
    });
    notify({ tone: 'warning', topic: 'setup', text: notes[0] });
    return;
  }
  const next = following(settings, reading);
  if (next === settings || reading.file !== project.file) return;
  // Not a step of Undo: undoing the change of the file brings the earlier flags back.
  changeWorkspace({ settings: next });
  if (JSON.stringify(next.compile) === JSON.stringify(settings.compile)) return;
  notify({ topic: 'setup', text: `Read ${baseName(reading.file)} again, and took its new flags.` });
  await addIncludeDirectories();
}

export async function followFiles(before: Files): Promise<void> {
  const workspace = useWorkspace.getState();
  const { files, settings, topLevel } = workspace;
  const arrived = [...files.keys()].filter((path) => !before.has(path) && !path.startsWith(`${STAND_IN_FOLDER}/`));
  const hasStandIns =
    arrived.length > 0 && settings.compile.includeDirectories.some(({ path }) => path === STAND_IN_FOLDER);
  const spent = hasStandIns && withoutSpentStandIns(workspace, arrived);
  if (spent) applyEdit('Remove stand-ins', spent);
  if (settings.project) await readAgain();
  if (hasStandIns) await addIncludeDirectories();
  const buildFile = arrived.find((path) => kindOf(path));
  if (!buildFile || settings.project || topLevel.length === 0 || before.size === 0) return;
  const action = { title: 'Take Its Flags…', run: () => runCommandOn('settings.takeFlags', buildFile) };
  notify({ topic: 'build file', text: `${baseName(buildFile)} can say how these headers are compiled.`, action });
}
