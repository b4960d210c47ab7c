/** The queries about the board that the open project is for. */
import { type Board, boardOf, Survey } from '../board';
import type { Workspace } from '../workspace/workspace';
import { remembered } from './collections';
import { projectOf } from './project';
import type { Session } from './session';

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
  return { ...found, isStarted: survey.callOf('\\w+IMStart') !== undefined };
}
