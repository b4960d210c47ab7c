import { childId, ID_SEPARATOR, type NodeKind, type Outline } from '../../../engine/outline/types';
import type { TreeRow } from '../../ui/treeModel';

export interface OutlineRow extends TreeRow {
  kind: NodeKind;
}

export function rowsOf({ text, levels, states }: Outline): OutlineRow[] {
  const parents: string[] = [];
  return (text ? text.split('\n') : []).map((line, index) => {
    const [kind, key, label = key] = line.split(ID_SEPARATOR);
    const level = levels[index];
    const id = level === 1 ? key : childId(parents[level - 1], key);
    parents[level] = id;
    return { id, label, level, kind: kind as NodeKind, expanded: states[index] ? states[index] === 2 : undefined };
  });
}
