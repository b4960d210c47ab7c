import { ChevronsDownUp, ChevronsUpDown, Code, Copy, ListFilter } from 'lucide-react';
import { ROOT_ID } from '../../../engine/outline/types';
import type { Command } from '../../state/command';
import { collapseAll, expandAll, useInterfaces } from '../../state/interfaces';
import { showPanel } from '../../state/layout';
import { openAt } from '../../state/tabs';

export const FILTER_ID = 'interfaces-filter';

export const expandSelection: Command = {
  id: 'interfaces.expandAll',
  title: 'Expand All',
  group: 'Interfaces',
  icon: ChevronsUpDown,
  run() {
    const { ids } = useInterfaces.getState().selection;
    return expandAll(ids.size > 0 ? [...ids] : [ROOT_ID]);
  },
};

export const collapseTree: Command = {
  id: 'interfaces.collapseAll',
  title: 'Collapse All',
  group: 'Interfaces',
  icon: ChevronsDownUp,
  run: collapseAll,
};

export const goToSource: Command = {
  id: 'interfaces.source',
  title: 'Go to Declaration',
  group: 'Interfaces',
  icon: Code,
  disabledReason: () => (useInterfaces.getState().subject?.span ? undefined : 'Select a declaration first'),
  run() {
    const span = useInterfaces.getState().subject?.span;
    if (span) openAt(span, { focus: true });
  },
};

export const copyName: Command = {
  id: 'interfaces.copyName',
  title: 'Copy Name',
  group: 'Interfaces',
  icon: Copy,
  disabledReason: () => (useInterfaces.getState().subject ? undefined : 'Select a declaration first'),
  run: () => navigator.clipboard.writeText(useInterfaces.getState().subject?.name ?? ''),
};

export const interfaceCommands: Command[] = [
  {
    id: 'interfaces.filter',
    title: 'Filter Interfaces',
    group: 'Interfaces',
    keys: 'Alt+Slash',
    icon: ListFilter,
    run() {
      showPanel('side', 'interfaces', { focus: true });
      document.querySelector<HTMLInputElement>(`#${FILTER_ID}`)?.select();
    },
  },
  expandSelection,
  collapseTree,
  goToSource,
  copyName,
];
