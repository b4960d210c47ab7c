/** The session's database. The tree needs none, so this code is not in the worker's first chunk. */
import { type Build, buildDatabase } from '../database/build';
import type { Checked } from '../database/check';
import type { Session } from './session';

const builds = new WeakMap<Checked, Build>();

export function buildOf(session: Session): Build {
  const checked = session.build;
  const build = builds.get(checked) ?? buildDatabase(session.inputOf(session.workspace), checked.models);
  builds.set(checked, build);
  return build;
}
