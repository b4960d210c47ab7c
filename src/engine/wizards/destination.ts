/** Which file takes new pragmas. */
import { decodeFile, type TextEdit } from '../../c';
import type { Model, SclPragma } from '../../scl';
import { type Addition, isCompanion } from '../../scl/edit';
import type { Catalog } from '../catalog';
import { remembered } from '../collections';
import { headersToInclude, isSound, jointOf } from '../joint';
import type { Session } from '../session';
import { blankCompanion, freeCompanionPath } from './companion';

export interface PlacedAddition extends Addition {
  /** The unit that must see the pragmas. It may be a joint one, which is no file. */
  model: Model;
  /** The header that declares what they are about. */
  header: string;
  /** The capture of the interface that they qualify. */
  capture?: SclPragma;
  /** They are about a type, so they belong with whichever interfaces use it. */
  aboutType?: boolean;
  /** The key of their root. They are put beside the other pragmas with that root. */
  rootKey?: string;
}

export interface Destination {
  path: string;
  text: string;
  guard?: string;
  /** It is a companion that has yet to be made. */
  isNew?: boolean;
  /** The top-level headers that a companion comes to include. */
  takesIn?: string[];
}

export interface FileEdits {
  file: Destination;
  edits: TextEdit[];
  /** How many pragmas the compiler must find in the file afterwards, beyond those it finds now. */
  gained?: number;
}

/** A file of the workspace as it is now. */
export function existing({ workspace, catalog }: Session, path: string): Destination | undefined {
  const bytes = workspace.files.get(path);
  const file = catalog.modelOf(path)?.unit.file(path);
  return bytes && { path, text: file?.text ?? decodeFile(bytes).text, guard: file?.guard };
}

function newCompanion({ workspace, catalog }: Session, headers: string[]): Destination {
  const [first] = headers;
  const path = freeCompanionPath(workspace.files, headers);
  const text = blankCompanion(path, headers, catalog.modelOf(first)?.unit.file(first)?.lineEnd ?? '\n');
  return { path, text, guard: path, isNew: true, takesIn: headers };
}

const wideCompanions = new WeakMap<Catalog, Destination[]>();

/** The one companion that reads every top-level header, so that all interfaces see its pragmas. None if they clash. */
function wideCompanion(session: Session): Destination[] {
  const { catalog, workspace } = session;
  return remembered(wideCompanions, catalog, () => {
    const sound = catalog.models.filter(isSound);
    if (!jointOf(session.inputOf(workspace), sound)) return [];
    const isOutermost = ({ unit }: Model): boolean =>
      !sound.some((other) => other.unit !== unit && other.unit.file(unit.path));
    const companion = sound.find((model) => isCompanion(model.unit.path) && isOutermost(model))?.unit;
    const file = companion && existing(session, companion.path);
    const headers = headersToInclude(sound);
    return [
      file ? { ...file, takesIn: headers.filter((path) => !companion.file(path)) } : newCompanion(session, headers),
    ];
  });
}

/**
 * The best first. They are found as they are asked for, since most pragmas fit the first, and the widest costs a
 * compile. The later ones are for pragmas that name what their own header cannot see.
 */
export function* destinationsOf(
  session: Session,
  { model, header, capture, aboutType }: PlacedAddition,
  replaced?: SclPragma,
): Generator<Destination, void> {
  const { catalog, workspace } = session;
  const seen = new Set<string>();
  const files = (...paths: (string | false | undefined)[]): Destination[] =>
    paths.flatMap((path) => (path && !seen.has(path) && seen.add(path) && existing(session, path)) || []);
  const home = catalog.interfaces.get(capture?.subject ?? '')?.model ?? catalog.modelOf(header) ?? model;
  const top = (workspace.files.has(model.unit.path) ? model : home).unit.path;

  yield* files(replaced?.span.file);
  if (workspace.settings.pragmaPlacement === 'header') {
    const isOwn = !model.unit.file(header)?.system;
    yield* files(capture && !aboutType ? capture.span.file : isOwn && header, top);
    if (catalog.models.length > 1) yield* wideCompanion(session);
    return;
  }
  yield* files(isCompanion(top) && top);
  const [wide] = wideCompanion(session);
  if (wide && (!seen.has(wide.path) || wide.takesIn?.length)) yield wide;
  // Its header has errors, or clashes with another.
  if (!isCompanion(top) && wide?.takesIn?.join() !== top) yield newCompanion(session, [top]);
}
