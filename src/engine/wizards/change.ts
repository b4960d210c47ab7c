/** From edits of text to a change of the workspace, in which companions come and go. */
import { editFile, editText } from '../../c';
import type { Model } from '../../scl';
import { isCompanion } from '../../scl/edit';
import type { WorkspaceChange } from '../../workspace/workspace';
import type { Session } from '../session';
import { blankCompanion, includedBy } from './companion';
import type { FileEdits } from './destination';

/** If the edits leave a companion with nothing but its includes, those headers. */
function spentFor({ catalog }: Session, { file, edits }: FileEdits): string[] | undefined {
  const readers = catalog.models.filter(({ unit }) => unit.file(file.path));
  const unit = readers[0]?.unit;
  if (readers.length !== 1 || unit.path !== file.path || !isCompanion(file.path)) return undefined;
  const headers = includedBy(unit);
  const blank = headers.length > 0 && blankCompanion(file.path, headers, unit.file(file.path)?.lineEnd ?? '\n');
  return editText(file.text, edits) === blank ? headers : undefined;
}

/** Throws `EncodingError`. */
export function changeOf(session: Session, files: readonly FileEdits[]): WorkspaceChange {
  const { workspace, catalog } = session;
  const write = new Map<string, Uint8Array>();
  const remove: string[] = [];
  let topLevel = [...workspace.topLevel];
  for (const { file, edits } of files) {
    const { path, text, takesIn } = file;
    const freed = spentFor(session, { file, edits });
    if (freed) {
      remove.push(path);
      const isStillRead = (header: string): boolean =>
        catalog.models.some(({ unit }) => !remove.includes(unit.path) && unit.file(header));
      topLevel = topLevel.flatMap((each) => (each === path ? freed.filter((header) => !isStillRead(header)) : each));
      continue;
    }
    write.set(path, editFile(workspace.files.get(path) ?? new TextEncoder().encode(text), edits));
    if (!takesIn) continue;
    // A header with captures of its own gives up its place, or its interfaces would not see the companion's pragmas.
    const captures = ({ unit, interfaces }: Model): boolean =>
      interfaces.length > 0 || files.some((other) => other.file.path !== path && unit.file(other.file.path));
    const givesWay = (header: string): boolean =>
      takesIn.includes(header) && catalog.models.some((model) => model.unit.path === header && captures(model));
    topLevel = [...new Set([...topLevel.map((each) => (givesWay(each) ? path : each)), path])];
  }
  return { write, remove, topLevel };
}
