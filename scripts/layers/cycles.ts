import type { Import } from './imports';

/**
 * The two neighbours that an import joins: subfolders of the deepest folder that holds both files, or that folder's own
 * files. Every cycle between folders, at whatever depths, shows as one between neighbours.
 */
function neighbours(file: string, target: string): string[] {
  const [from, to] = [file, target].map((path) => path.split('/').slice(0, -1));
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return [from, to].map((folders) => [...folders.slice(0, shared + 1), folders.length > shared ? '' : '*'].join('/'));
}

/** Each cycle, as one import for each of its steps. */
export function cyclesIn(imports: Import[]): Import[][] {
  const steps = new Map<string, Map<string, Import>>();
  for (const each of imports) {
    if (!each.target) continue;
    const [from, to] = neighbours(each.file, each.target);
    if (from !== to) steps.set(from, (steps.get(from) ?? new Map()).set(to, each));
  }

  const cycles: Import[][] = [];
  const done = new Set<string>();
  function walk(folder: string, above: string[], taken: Import[]) {
    if (above.includes(folder)) cycles.push(taken.slice(above.indexOf(folder)));
    else if (!done.has(folder)) {
      for (const [next, step] of steps.get(folder) ?? []) walk(next, [...above, folder], [...taken, step]);
      done.add(folder);
    }
  }
  for (const folder of steps.keys()) walk(folder, [], []);
  return cycles;
}
