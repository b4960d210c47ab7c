/** What is watched. It is kept with the workspace. */
import type { VariableCatalog, VariableInfo } from '../../../host/core/variables';
import type { WatchList } from '../../../workspace/settings';
import { keepWatchList, useWorkspace } from '../../state/workspace';

/** With `MOST_POINTS`, this bounds the plot's memory. */
const MOST_PLOTTED = 16;

const EMPTY: WatchList = { paths: [], plotted: [], traced: [], period: 20 };

export const useWatchList = (): WatchList => useWorkspace(({ settings }) => settings.watch ?? EMPTY);
export const watchList = (): WatchList => useWorkspace.getState().settings.watch ?? EMPTY;

export function changeList(change: Partial<WatchList>): void {
  keepWatchList({ ...watchList(), ...change });
}

/** In the order of their numbers and colours. */
export const seriesOf = ({ plotted, traced }: WatchList): string[] =>
  [...new Set([...plotted, ...traced])].slice(0, MOST_PLOTTED);

export const isNumber = ({ kind }: VariableInfo): boolean => ['integer', 'boolean', 'float'].includes(kind);

const isWithin = (path: string, outer: string): boolean =>
  path.startsWith(outer) && /^(?:$|[.[])/.test(path.slice(outer.length));

const hasRoom = (): boolean => seriesOf(watchList()).length < MOST_PLOTTED;

function needRoom(): void {
  if (!hasRoom()) throw new Error(`At most ${MOST_PLOTTED} values can be plotted at once. Take another off first.`);
}

/** A number is plotted at once. Throws a `Refusal` for a path that leads nowhere. */
export function addPath(variables: VariableCatalog, given: string): void {
  const info = variables.describe(given);
  const { paths, plotted } = watchList();
  const adding = (list: string[]): string[] => [...new Set([...list, info.path])];
  changeList({ paths: adding(paths), plotted: isNumber(info) && hasRoom() ? adding(plotted) : plotted });
}

export function removePath(gone: string): void {
  const paths = watchList().paths.filter((path) => path !== gone);
  changeList({ paths, plotted: watchList().plotted.filter((path) => paths.some((outer) => isWithin(path, outer))) });
}

export function setPlotted(kind: 'plotted' | 'traced', name: string, isOn: boolean): void {
  const list = watchList()[kind];
  if (list.includes(name) === isOn) return;
  if (isOn) needRoom();
  changeList({ [kind]: isOn ? [...list, name] : list.filter((each) => each !== name) });
}
