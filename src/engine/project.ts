/** The open workspace's project. */
import { type Project, ProjectError, readProject } from '../project';
import { remembered } from './collections';
import type { Session } from './session';

const readings = new WeakMap<object, Map<string, Project | ProjectError>>();

/** A build file is read again only when the files that it may depend on have changed. */
export function readingOf(session: Session, file: string, configuration?: string): Project | ProjectError {
  const known = remembered(readings, session.layout, () => new Map<string, Project | ProjectError>());
  return remembered(known, JSON.stringify([file, configuration]), () => {
    try {
      return readProject(session.inputOf(session.workspace).files, { file, configuration });
    } catch (error) {
      if (error instanceof ProjectError) return error;
      throw error;
    }
  });
}

/** Undefined if the workspace follows no build file, or that cannot be read. Its paths are the workspace's. */
export function projectOf(session: Session): Project | undefined {
  const { project } = session.workspace.settings;
  const reading = project && readingOf(session, project.file, project.configuration);
  return reading instanceof ProjectError ? undefined : reading;
}
