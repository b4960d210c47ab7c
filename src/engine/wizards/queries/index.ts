/** The queries behind the wizards. None changes anything: a plan is the page's to carry out. */
import type { Session } from '../../session';
import type { Plan, Review, WizardKind, WizardStart, WizardState } from '../choices';
import { planPragmas, refused } from '../plan';
import { listingOf } from '../preview';
import { withDependents } from '../trials';
import { sittingOf } from './sitting';
import { suggestedStart } from './suggested-start';

export { planFix } from './fixes';
export { offers } from './offers';
export { planCapture } from './quick-capture';

const GONE =
  'The header has changed, and what this wizard is about is no longer there as it was. Mend the text, or select it again.';

export function startWizard(session: Session, kind: WizardKind, nodes: string[]): WizardStart | { refusal: string } {
  const sitting = sittingOf(session, { kind, nodes });
  if (!sitting) return { refusal: GONE };
  const { name, type, reaches, reach, facts } = sitting;
  return {
    kind,
    nodes,
    name,
    type,
    reaches,
    reach,
    facts,
    choices: sitting.read(),
    ...suggestedStart(session, kind, sitting),
  };
}

/** Computes the edit from the text as it is now. With `remove`, it takes the wizard's pragmas out. */
export function planWizard(session: Session, state: WizardState, remove = false): Plan {
  const sitting = sittingOf(session, state);
  if (!sitting) return refused('Edit', GONE);
  if (remove) {
    const all = withDependents(sitting.subject.model, sitting.inForce);
    const others = all.filter((pragma) => !sitting.inForce.includes(pragma)).map(({ name }) => name);
    const plan = planPragmas(session, { title: `Remove the pragmas of ${sitting.name}`, remove: all, additions: [] });
    return {
      ...plan,
      remark: others.length > 0 ? `What depended on them went too: ${[...new Set(others)].join(', ')}.` : undefined,
    };
  }
  const missing = sitting.missing(state.choices);
  if (missing) return refused('Edit', missing);
  const edit = sitting.edit(state.choices);
  // Pragmas that say the same in other words are the user's to keep.
  const untouched = sitting.inForce.length > 0 && edit.remove.every((pragma) => sitting.inForce.includes(pragma));
  const same = untouched && JSON.stringify(state.choices) === JSON.stringify(sitting.read());
  return planPragmas(session, same ? { ...edit, remove: [], additions: [] } : edit);
}

export function reviewWizard(session: Session, state: WizardState): Review {
  const sitting = sittingOf(session, state);
  if (!sitting) return { refusals: {}, plan: refused('Edit', GONE) };
  const refusals = sitting.refusals?.(state.choices) ?? {};
  const missing = sitting.missing(state.choices);
  if (missing) return { refusals, missing };
  const plan = planWizard(session, state);
  const inForce =
    plan.change && plan.previews.length === 0 ? listingOf(sitting.subject.model, sitting.inForce) : undefined;
  return { refusals, plan, inForce, ...(plan.change && sitting.outcome?.(state.choices)) };
}
