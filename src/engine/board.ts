/** The queries about the board that the open project is for. */
import { type Board, boardOf, Survey } from '../board';
import type { Workspace } from '../workspace/workspace';
import { remembered } from './collections';
import { findNode, interfaceId, type OutlineNode } from './outline/nodes';
import { childId } from './outline/types';
import { projectOf } from './project';
import type { Session } from './session';
import type { Plan, WizardState } from './wizards/choices';

const surveys = new WeakMap<Workspace, { survey: Survey; board: Board }>();

export function surveyOf(session: Session): { survey: Survey; board: Board } {
  const { workspace } = session;
  return remembered(surveys, workspace, () => {
    const { files, options } = session.inputOf(workspace);
    const survey = new Survey({ files, options, paths: [...workspace.files.keys()], project: projectOf(session) });
    return { survey, board: boardOf(survey) };
  });
}

export interface BoardState extends Board {
  /** The project's sources start an IM. */
  isStarted: boolean;
}

export function board(session: Session): BoardState {
  const { survey, board: found } = surveyOf(session);
  return { ...found, isStarted: survey.matches(/\wIMStart\s*\(/g).length > 0 };
}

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
export async function planMaximum(session: Session, name: string, path: string[], max: number): Promise<Plan> {
  const [{ planWizard, startWizard }, { refused }] = await Promise.all([
    import('./wizards/queries'),
    import('./wizards/plan'),
  ]);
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
