/** Undo for the edits that commands make. One step may span files and settings; typing has the editor's own history. */
import { type Settings, sameButForWatch } from '../../workspace/settings';
import { changeBetween, sameBytes, type WorkspaceChange } from '../../workspace/workspace';
import { type NoticeAction, notify } from '../ui/notices';
import { changeWorkspace, useWorkspace } from './workspace';

const MOST_STEPS = 200;

interface Step {
  title: string;
  forward: WorkspaceChange;
  back: WorkspaceChange;
}

let done: Step[] = [];
let undone: Step[] = [];

useWorkspace.subscribe((workspace, before) => {
  if (workspace.id !== before.id) [done, undone] = [[], []];
});

/** Changes the workspace in a way that one Undo takes back. It gives the button of a notice that undoes this very edit. */
export function applyEdit(title: string, change: WorkspaceChange): NoticeAction {
  const before = useWorkspace.getState();
  changeWorkspace(change);
  const after = useWorkspace.getState();
  const step = { title, forward: changeBetween(before, after), back: changeBetween(after, before) };
  done = [...done.slice(1 - MOST_STEPS), step];
  undone = [];
  const run = (): void => {
    if (!done.includes(step) || !takeBack(step))
      notify({ text: `Not undone: ${title}. The workspace has changed since.` });
  };
  return { title: 'Undo', run };
}

/** A change of settings outside the history would block the Undo of every earlier one. */
export function editSettings(title: string, change: Partial<Settings>): NoticeAction {
  return applyEdit(title, { settings: { ...useWorkspace.getState().settings, ...change } });
}

/** All that a change set is still as it left it, so that reversing it loses nothing. */
function stillHolds({ write = new Map(), remove = [], topLevel, settings }: WorkspaceChange): boolean {
  const now = useWorkspace.getState();
  return (
    [...write].every(([path, bytes]) => sameBytes(now.files.get(path), bytes)) &&
    remove.every((path) => !now.files.has(path)) &&
    (!topLevel || topLevel.join('\n') === now.topLevel.join('\n')) &&
    (!settings || sameButForWatch(settings, now.settings))
  );
}

function lastStep(steps: Step[], path: string | undefined): Step | undefined {
  return steps.findLast(({ forward }) => path === undefined || forward.write?.has(path));
}

function takeBack(step: Step): boolean {
  if (!stillHolds(step.forward)) return false;
  done = done.filter((other) => other !== step);
  undone.push(step);
  changeWorkspace(step.back);
  notify({ text: `Undone: ${step.title}.` });
  return true;
}

/** Takes back the last edit, or with `path` the last one to that file. False if there is none, or it was built on. */
export function undoEdit(path?: string): boolean {
  const step = lastStep(done, path);
  return step !== undefined && takeBack(step);
}

export function redoEdit(path?: string): boolean {
  const step = lastStep(undone, path);
  if (!step || !stillHolds(step.back)) return false;
  undone = undone.filter((other) => other !== step);
  done.push(step);
  changeWorkspace(step.forward);
  notify({ text: `Redone: ${step.title}.` });
  return true;
}

export function whyNoUndo(): string | undefined {
  const step = done.at(-1);
  if (!step) return 'There is no edit to take back';
  return stillHolds(step.forward) ? undefined : 'The text has changed since; undo in the editor first';
}

export function whyNoRedo(): string | undefined {
  const step = undone.at(-1);
  return step && stillHolds(step.back) ? undefined : 'There is no edit to make again';
}
