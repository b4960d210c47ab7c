/** Alt+C: captures whatever is selected, and leaves out what cannot be captured. */
import type { Model } from '../../../scl';
import type { PragmaCall } from '../../../scl/edit';
import { groupBy } from '../../collections';
import { findNode, type OutlineNode } from '../../outline/nodes';
import type { Session } from '../../session';
import type { Plan } from '../choices';
import type { PlacedAddition } from '../destination';
import { planPragmas, refused } from '../plan';
import { narrowedTo, tryCalls } from '../trials';
import { call } from '../wizard';
import { sourceCaptures, variableCalls } from './variables';

const MOST_CAUSES = 3;

/** Halves the list until each cause is pinned on one call, which takes few tries when most are sound. */
function sift(model: Model, calls: PragmaCall[], causes: string[]): PragmaCall[] {
  const [error] = tryCalls(model, calls, []).errors;
  if (!error) return calls;
  if (calls.length === 1) {
    causes.push(error.message);
    return [];
  }
  const half = calls.length >> 1;
  return [...sift(model, calls.slice(0, half), causes), ...sift(model, calls.slice(half), causes)];
}

function uncaptured({ catalog }: Session, ids: readonly string[]): OutlineNode[] {
  const inside = (node: OutlineNode): OutlineNode[] => (node.kind === 'header' ? (node.children?.() ?? []) : [node]);
  const nodes = new Set(ids.flatMap((id) => findNode(catalog, id) ?? []).flatMap(inside));
  return [...nodes].filter(({ kind, label, declaration, defined }) => {
    if (!defined?.isStatic && (!(declaration ?? defined) || catalog.interfaces.has(label))) return false;
    return kind === 'function' || kind === 'variable';
  });
}

export function planCapture(session: Session, ids: readonly string[]): Plan {
  const causes: string[] = [];
  const wanted = uncaptured(session, ids);
  const byHeader = groupBy(
    wanted.filter(({ declaration }) => declaration),
    ({ model, declaration }) => declaration && model?.unit.fileOf(declaration.loc)?.path,
  );
  const additions = [...byHeader].flatMap(([header, nodes]): PlacedAddition[] => {
    const [{ model }] = nodes;
    if (!model) return [];
    const calls = nodes.flatMap(({ declaration, label }) =>
      declaration?.kind === 'variable'
        ? variableCalls(session, model, label, declaration.type)
        : call('scl_function', label),
    );
    return [{ model, header, pragmas: sift(narrowedTo(model), calls, causes) }];
  });
  additions.push(
    ...sourceCaptures(
      session,
      wanted.flatMap(({ defined }) => defined ?? []),
      causes,
    ),
  );

  const names = [...new Set(additions.flatMap(({ pragmas }) => pragmas.map(({ args }) => args[0])))];
  const title = `Capture ${names.length === 1 ? names[0] : `${names.length} declarations`}`;
  const more = causes.length > MOST_CAUSES ? [`And ${causes.length - MOST_CAUSES} more.`] : [];
  const reasons = [...new Set(causes.slice(0, MOST_CAUSES)), ...more];
  if (names.length === 0)
    return refused('Capture', ...(causes.length > 0 ? reasons : ['All that is selected is captured already.']));
  const remark = causes.length > 0 ? `Left out ${causes.length}: ${reasons.join(' ')}` : undefined;
  return { ...planPragmas(session, { title, remove: [], additions }), remark };
}
