/** The Board page's edit of one number in a pragma. */
import { findNode, interfaceId, type OutlineNode } from '../../outline/nodes';
import { childId } from '../../outline/types';
import type { Session } from '../../session';
import type { Plan, WizardState } from '../choices';
import { refused } from '../plan';
import { planWizard, startWizard } from '.';

const DEEPEST = 3;

/** Between two names of a path the tree has rows of its own, such as ParameterList. */
function idAt(node: OutlineNode, id: string, path: readonly string[], slack = DEEPEST): string | undefined {
  if (path.length === 0) return id;
  for (const child of slack > 0 ? (node.children?.() ?? []) : []) {
    const isNamed = child.label === (path[0] === 'return' ? 'ReturnValue' : path[0]);
    const inner = childId(id, child.key);
    const found = isNamed ? idAt(child, inner, path.slice(1)) : idAt(child, inner, path, slack - 1);
    if (found) return found;
  }
  return undefined;
}

/** Changes the most that a buffer or a string may hold, as its wizard would. */
export function planMaximum(session: Session, name: string, path: string[], max: number): Plan {
  const topId = interfaceId(session.catalog, name);
  const top = topId && findNode(session.catalog, topId);
  const id = top && idAt(top, topId, path);
  for (const kind of ['string', 'pointer'] as const) {
    const start = id ? startWizard(session, kind, [id]) : undefined;
    if (!start || 'refusal' in start || !start.reaches.some(({ inForce }) => inForce)) continue;
    return planWizard(session, { ...start, choices: { ...start.choices, max: String(max) } } as WizardState);
  }
  return refused('Change the maximum', `Select ${path.join('.')} of ${name} in the tree, and qualify it there.`);
}
