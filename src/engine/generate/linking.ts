/** What the workspace's sources say of the link. */
import type { Linking } from '../../im';
import { finish } from '../../workspace/pacing';
import { remembered } from '../collections';
import { projectOf } from '../project';
import type { Session } from '../session';
import { readingsOf } from '../sources';
import { readLinking } from '../sources/linking';
import { sourcesAmong } from '../suggest/project';

const linkings = new WeakMap<object, Linking>();

export function linkingOf(session: Session): Linking {
  const { workspace, build } = session;
  return remembered(linkings, workspace, () => {
    const { files, options } = session.inputOf(workspace);
    const others = sourcesAmong(workspace.files.keys());
    const request = { models: build.models, options, project: projectOf(session), others };
    return finish(readLinking(files, readingsOf(session).reader, request));
  });
}
