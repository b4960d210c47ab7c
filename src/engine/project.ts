/** The open workspace's project. */
import { type Project, ProjectError, readProject } from '../project';
import type { Session } from './session';

const readings = new WeakMap<object, Project | undefined>();

/** Undefined if the workspace follows no build file, or that cannot be read. Its paths are the workspace's. */
export function projectOf(session: Session): Project | undefined {
  const { project } = session.workspace.settings;
  if (!project) return undefined;
  if (readings.has(project)) return readings.get(project);
  readings.set(project, undefined);
  try {
    readings.set(project, readProject(session.inputOf(session.workspace).files, project));
  } catch (error) {
    if (!(error instanceof ProjectError)) throw error;
  }
  return readings.get(project);
}
