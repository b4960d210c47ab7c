/** What suggestions are made from. The Studio has one for each compile, and `scl build` one for its run. */
import type { CheckInput } from '../../database/check';
import { isSource } from '../../effects';
import type { Catalog } from '../catalog';
import { remembered } from '../collections';
import { projectOf as buildProjectOf } from '../project';
import type { Session } from '../session';
import { readingsOf } from '../sources';
import type { Readings } from '../sources/readings';

export interface Project {
  catalog: Catalog;
  /** Its compiler reads through `withJointFiles`. */
  input: Required<CheckInput>;
  /** The paths of the sources. */
  sources: readonly string[];
  readings: Readings;
}

export const sourcesAmong = (paths: Iterable<string>): string[] => [...paths].filter(isSource).sort();

const projects = new WeakMap<object, Project>();

export function projectOf(session: Session): Project {
  const { workspace, catalog, build } = session;
  const built = buildProjectOf(session)?.sources ?? [];
  return remembered(projects, build, () => ({
    catalog,
    input: session.inputOf(workspace),
    sources: sourcesAmong(built.length > 0 ? built : workspace.files.keys()),
    readings: readingsOf(session),
  }));
}
