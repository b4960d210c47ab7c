/** What the user can do to files. Each change is one step of Undo. */
import { baseName } from '../../../c/source/file-system';
import { plural } from '../../../engine/words';
import { withDirectory } from '../../../project/guess/includes';
import { filesUnder, type Move, moveFiles, whyNoMove, whyNoNewFile } from '../../../workspace/operations';
import { below, folderOf, foldersOf, inFolder, isHeader } from '../../../workspace/paths';
import { fileChange } from '../../../workspace/workspace';
import { applyEdit, editSettings } from '../../state/history';
import { addIncludeDirectories } from '../../state/includes';
import { followMove, openFile } from '../../state/tabs';
import { useWorkspace } from '../../state/workspace';
import { notify } from '../../ui/notices';
import { askText } from '../../ui/prompts';
import { ROOT, revealFile, useFileTree } from './store';

const describe = (paths: readonly string[]): string =>
  paths.length === 1 ? baseName(paths[0]) : plural(paths.length, 'file');

export async function newFile(): Promise<void> {
  const { focus = ROOT } = useFileTree.getState().selection;
  const folder = useWorkspace.getState().files.has(focus) ? folderOf(focus) : focus;
  const initial = inFolder(folder, 'new.h');
  const path = await askText({
    title: 'New File',
    label: 'Path',
    hint: 'Folders in the path are made as needed.',
    action: 'Create',
    initial,
    selected: [initial.length - 'new.h'.length, initial.length - '.h'.length],
    whyNot: (text) => whyNoNewFile(useWorkspace.getState(), text),
  });
  if (path === undefined) return;
  const { topLevel } = useWorkspace.getState();
  applyEdit(`Create ${baseName(path)}`, {
    write: new Map([[path, new TextEncoder().encode(isHeader(path) ? '#pragma once\n\n' : '')]]),
    topLevel: isHeader(path) ? [...topLevel, path] : topLevel,
  });
  revealFile(path);
  openFile(path, { focus: true, range: { line: 3, column: 1, endLine: 3, endColumn: 1 } });
}

function carryOutMoves(title: string, moves: readonly Move[]): void {
  const moved = (path: string): string => {
    const move = moves.find(({ from }) => below(from, path) !== undefined);
    return move ? inFolder(move.to, below(move.from, path) ?? '') : path;
  };
  followMove(() => applyEdit(title, moveFiles(useWorkspace.getState(), moves)), moved);
  useFileTree.setState(({ expanded }) => ({ expanded: new Set([...expanded].map(moved)) }));
  revealFile(moves[0].to);
}

export async function rename(from: string): Promise<void> {
  const name = baseName(from);
  const movesTo = (text: string): Move[] => [{ from, to: text && inFolder(folderOf(from), text) }];
  const text = await askText({
    title: `Rename ${name}`,
    label: 'Name',
    action: 'Rename',
    initial: name,
    selected: [0, name.replace(/(?<=.)\.\w+$/, '').length],
    whyNot: (each) => (each === name ? undefined : whyNoMove(useWorkspace.getState(), movesTo(each))),
  });
  if (text !== undefined && text !== name) carryOutMoves(`Rename ${name}`, movesTo(text));
}

export async function move(paths: readonly string[]): Promise<void> {
  const chosen = new Set(paths);
  const outermost = paths.filter((path) => ![...foldersOf([path])].some((folder) => chosen.has(folder)));
  const movesTo = (folder: string): Move[] =>
    outermost.map((from) => ({ from, to: inFolder(folder.replace(/^\.?\/|^\.$|\/$/g, ''), baseName(from)) }));
  const folder = await askText({
    title: `Move ${describe(outermost)}`,
    label: 'To folder',
    hint: 'A new folder is made as needed. Leave it empty for Source Files.',
    action: 'Move',
    initial: folderOf(outermost[0]),
    suggestions: [...foldersOf(useWorkspace.getState().files.keys())].sort(),
    whyNot: (text) => whyNoMove(useWorkspace.getState(), movesTo(text)),
  });
  if (folder !== undefined) carryOutMoves(`Move ${describe(outermost)}`, movesTo(folder));
}

export function remove(paths: readonly string[]): void {
  const files = filesUnder(useWorkspace.getState(), paths);
  if (files.length === 0) return;
  const action = applyEdit(`Delete ${describe(files)}`, { remove: files });
  notify({ text: `Deleted ${describe(files)}.`, action });
}

/** Brings back files as they were imported, deleted ones too. */
export function revert(paths: readonly string[]): void {
  const { originals } = useWorkspace.getState();
  const action = applyEdit(`Revert ${describe(paths)}`, fileChange(paths.map((path) => [path, originals?.get(path)])));
  notify({ text: `Reverted ${describe(paths)}.`, action });
}

/** A folder stands for the headers in it. */
export async function setTopLevel(paths: readonly string[], on: boolean): Promise<void> {
  const workspace = useWorkspace.getState();
  const chosen = new Set(paths);
  const headers = new Set(filesUnder(workspace, paths).filter((path) => !on || chosen.has(path) || isHeader(path)));
  const topLevel = on
    ? [...new Set([...workspace.topLevel, ...[...headers].sort()])]
    : workspace.topLevel.filter((path) => !headers.has(path));
  applyEdit(on ? 'Mark as top-level' : 'Unmark as top-level', { topLevel });
  if (on) await addIncludeDirectories();
}

export function addIncludeDirectory(folder: string): void {
  const { compile } = useWorkspace.getState().settings;
  editSettings('Add include directory', { compile: withDirectory(compile, folder || '.') });
}
