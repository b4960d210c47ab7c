import type { Plan } from '../../engine/wizards/choices';
import { notify } from '../ui/notices';
import { compileNow } from './compile';
import { applyEdit } from './history';
import { openAt } from './tabs';
import { engine } from './worker';
import { useWorkspace } from './workspace';

function reportRefusal({ title, errors }: Plan): void {
  notify({ tone: 'warning', text: `${title}: nothing was changed. ${errors.join(' ')}` });
}

/** Has the worker plan an edit, and makes it. If the text moves meanwhile it is planned again, so it is never misplaced. */
export async function carryOut(makePlan: () => Promise<Plan>, onRefusal = reportRefusal): Promise<boolean> {
  const { id } = useWorkspace.getState();
  for (let basis = useWorkspace.getState(); basis.id === id; basis = useWorkspace.getState()) {
    const plan = await makePlan();
    if (basis !== useWorkspace.getState()) continue;
    const { title, change, reveal, remark } = plan;
    if (!change) {
      onRefusal(plan);
      return false;
    }
    if (plan.previews.length === 0) return true;
    const action = applyEdit(title, change);
    // A tree that is held at its last good state would hide the edit.
    void engine.showCurrent().catch(() => undefined);
    void compileNow();
    if (reveal) openAt(reveal, { fresh: true });
    notify({ tone: remark ? 'warning' : 'success', text: `Done: ${title}. ${remark ?? ''}`, action });
    return true;
  }
  return false;
}
