/** Adding `firmware/` to the project, or taking it out: one step of Undo, and then out to the disk. */
import { baseName } from '../../../../c/source/file-system';
import type { ImOptions } from '../../../../im/options';
import { below } from '../../../../workspace/paths';
import { applyChange, changedFiles, fileChange } from '../../../../workspace/workspace';
import { findCommand, runCommandOn } from '../../../state/command';
import { applyEdit } from '../../../state/history';
import { downloadZip } from '../../../state/views/downloadZip';
import { engine } from '../../../state/worker';
import { useWorkspace } from '../../../state/workspace';
import { messageOf, notify } from '../../../ui/notices';
import { openDialog } from '../../../ui/overlays';
import { type ChangedFile, ChangesDialog, type ChangesProps, type Delivery } from './ChangesDialog';

const topic = 'generate';

const isLinked = (): boolean => findCommand('workspace.saveToFolder')?.disabledReason?.() === undefined;

const save = (): Promise<void> =>
  runCommandOn('workspace.saveToFolder', undefined).catch((error) =>
    notify({ tone: 'error', topic, text: `Nothing was written. ${messageOf(error)}` }),
  );

/** Without options it takes all out. `onAgreed` runs once the user has seen the changes, and may refuse them. */
export async function changeProject(options: ImOptions | undefined, onAgreed: () => Promise<boolean>): Promise<void> {
  const basis = useWorkspace.getState();
  const answer = await engine.projectChanges(options);
  if ('refusal' in answer) return notify({ tone: 'warning', topic, text: `Nothing was changed. ${answer.refusal}` });
  const { root, changes, generated, byHand } = answer;
  const change = fileChange(changes);
  const next = applyChange(basis, change);
  const files = changedFiles(next).flatMap(({ path }): ChangedFile[] => {
    const inside = below(root, path);
    const [before, after] = [next.originals?.get(path), next.files.get(path)];
    return inside ? [{ path: inside, before, after, isGenerated: generated.includes(path) }] : [];
  });
  const title = options ? 'Add to Project' : 'Remove from Project';
  const folder = baseName(root) || basis.name;
  const props = { title, folder, files, byHand, isLinked: isLinked() };
  const delivery = files.length > 0 ? await openDialog<ChangesProps, Delivery>(ChangesDialog, props) : 'none';
  if (!delivery || !(await onAgreed())) return;
  if (useWorkspace.getState().files !== basis.files)
    return notify({
      tone: 'warning',
      topic,
      text: 'Nothing was changed, since the files changed meanwhile. Try it again.',
    });
  const undo = changes.size > 0 ? applyEdit(title, change) : undefined;
  if (delivery === 'none') return notify({ topic, text: `Nothing has to change in ${folder}.` });

  const action = undo && { title: undo.title, run: () => [undo.run(), isLinked() && save()] };
  const then = 'Then build it, flash it and choose Connect.';
  if (delivery === 'download') {
    const name = `${folder}-changes`;
    const gone = files.flatMap(({ path, after }) => (after ? [] : path));
    const deleting = gone.length > 0 ? `, and delete ${gone.join(', ')}` : '';
    if (
      await downloadZip(
        name,
        files.flatMap(({ path, after }): [string, Uint8Array][] => (after ? [[path, after]] : [])),
      )
    )
      notify({
        tone: 'success',
        topic,
        text: `Unpack ${name}.zip inside ${folder}${deleting}. ${options ? then : ''}`,
        action,
      });
    return;
  }
  await save();
  const isWritten = !changedFiles(useWorkspace.getState()).some(({ path }) => below(root, path));
  const done = options
    ? `The IM is in ${folder}. Build it, flash it and choose Connect.`
    : `The IM is out of ${folder}.`;
  const text = isWritten ? done : `The changes are in the workspace, and not yet all in ${folder}.`;
  notify({ tone: isWritten ? 'success' : 'warning', topic: 'folder', text, action });
}
