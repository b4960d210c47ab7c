/** Compares files that come in with those of a workspace, so that the user sees what an import would do. */

import { STAND_IN_FOLDER } from '../../project/guess/includes';
import { type Alignment, aligned, bestAlignment } from '../../project/model/align';
import { checkSizes } from '../limits';
import type { Job } from '../pacing';
import { below } from '../paths';
import { isEmptyStandIn } from '../stand-ins';
import { type Files, fileChange, sameBytes, type Workspace, type WorkspaceChange } from '../workspace';
import { lostPragmas, mergeFiles } from './merge';

/**
 * - `updated`: only the incoming file has changed.
 * - `edited`: only the user's has.
 * - `conflict`: both have, or the incoming one lacks pragmas that the user's has.
 * - `gone`: it came with an earlier import of this folder, and does not come now.
 */
export type Difference = 'conflict' | 'edited' | 'updated' | 'new' | 'gone';

export type Choice = 'mine' | 'theirs' | 'merged';

export interface PlanEntry {
  path: string;
  difference: Difference;
  mine?: Uint8Array;
  theirs?: Uint8Array;
  /** Both sets of edits, where they do not overlap. */
  merged?: Uint8Array;
  /** How many of the user's pragmas `theirs` lacks. */
  lostPragmas: number;
  /** What happens unless the user says otherwise. It never loses their work. */
  choice: Choice;
}

export interface ImportPlan {
  entries: PlanEntry[];
  unchanged: number;
  /** Unchanged files whose original is out of date. */
  confirmed: Map<string, Uint8Array>;
}

/** Where the files seem to be a version of ones that the workspace has under another folder name. */
export function likelyPlace(workspace: Workspace, incoming: Files): Alignment | undefined {
  const paths = [...incoming.keys()];
  const place = bestAlignment(
    paths,
    [...workspace.files.keys()].filter((path) => !below(STAND_IN_FOLDER, path)),
  );
  if (!place || place.from === place.to) return undefined;
  const matches = paths.filter((path) => workspace.files.has(aligned(place, path) ?? '')).length;
  const matchesAsIs = paths.filter((path) => workspace.files.has(path)).length;
  return matches > matchesAsIs && matches * 2 >= paths.length ? place : undefined;
}

export function placed(incoming: Files, place: Alignment): Files {
  return new Map([...incoming].map(([path, bytes]) => [aligned(place, path) ?? path, bytes]));
}

/** The one folder that all the paths are in. */
export function commonFolder(paths: Iterable<string>): string {
  let common: string[] | undefined;
  for (const path of paths) {
    const folders = path.split('/').slice(0, -1);
    const differs = (common ?? folders).findIndex((name, index) => name !== folders[index]);
    common = differs < 0 ? (common ?? folders) : folders.slice(0, differs);
  }
  return common?.join('/') ?? '';
}

function compare(path: string, mine: Uint8Array, theirs: Uint8Array, original: Uint8Array | undefined): PlanEntry {
  const entry = { path, mine, theirs, lostPragmas: lostPragmas(mine, theirs).length };
  if (sameBytes(theirs, original)) return { ...entry, difference: 'edited', choice: 'mine' };
  if ((sameBytes(mine, original) || isEmptyStandIn(mine)) && entry.lostPragmas === 0)
    return { ...entry, difference: 'updated', choice: 'theirs' };
  const merged = original && mergeFiles(original, mine, theirs);
  return { ...entry, difference: 'conflict', merged, choice: merged ? 'merged' : 'mine' };
}

/** `incoming` is taken for the whole of `folder`, if one is given. */
export function* planImport(workspace: Workspace, incoming: Files, folder?: string): Job<ImportPlan> {
  const { files, originals } = workspace;
  const plan: ImportPlan = { entries: [], unchanged: 0, confirmed: new Map() };
  for (const [path, theirs] of incoming) {
    const [mine, original] = [files.get(path), originals?.get(path)];
    if (!mine) plan.entries.push({ path, difference: 'new', theirs, lostPragmas: 0, choice: 'theirs' });
    else if (!sameBytes(mine, theirs)) plan.entries.push(compare(path, mine, theirs, original));
    else {
      plan.unchanged++;
      if (mine !== original) plan.confirmed.set(path, mine);
    }
    yield;
  }
  for (const [path, mine] of files) {
    if (folder === undefined || incoming.has(path) || !originals?.has(path) || !below(folder, path)) continue;
    plan.entries.push({ path, difference: 'gone', mine, lostPragmas: 0, choice: 'mine' });
  }
  return plan;
}

/** Throws if the workspace would outgrow its limits. A file that was edited after the plan was made is left alone. */
export function carryOutPlan(workspace: Workspace, { entries, confirmed }: ImportPlan): WorkspaceChange {
  const current = entries.filter(({ path, mine }) => workspace.files.get(path) === mine);
  const taken = current.filter(({ choice }) => choice !== 'mine');
  const change = fileChange(taken.map((entry) => [entry.path, entry[entry.choice]]));
  checkSizes(
    Array.from(new Map([...workspace.files, ...(change.write ?? [])]), ([path, { length }]) => ({
      path,
      size: length,
    })),
  );
  const originals = current
    .filter(({ difference, choice }) => difference !== 'edited' || choice !== 'mine')
    .map(({ path, theirs }): [string, Uint8Array | undefined] => [path, theirs]);
  return { ...change, originals: new Map([...confirmed, ...originals]) };
}
