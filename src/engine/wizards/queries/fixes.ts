/** Quick fixes, and any other pragmas that come as text. */
import type { Diagnostic, Fix } from '../../../c';
import { type Model, tryPragmas } from '../../../scl';
import { parsePragmaCall } from '../../../scl/edit';
import { groupBy } from '../../collections';
import type { Session } from '../../session';
import type { Plan } from '../choices';
import { existing, type PlacedAddition } from '../destination';
import { planEdits, planPragmas, refused } from '../plan';
import { declaringHeader } from '../qualify';

/** Decides where pragmas given as text belong: each with its interface's capture, or beside its type. */
function placed(model: Model, texts: readonly string[]): PlacedAddition[] {
  const tried = tryPragmas(model, { add: [...texts] }).model;
  return tried.pragmas.slice(model.pragmas.length).map((pragma, index) => {
    const root =
      tried.settings.find((setting) => setting.pragma === pragma)?.root ??
      tried.interfaces.find(({ name }) => name === pragma.subject)?.root;
    return {
      model,
      pragmas: [parsePragmaCall(texts[index])],
      header: root ? declaringHeader(tried, tried.fieldsOf(root), root.name) : model.unit.path,
      capture: model.interfaces.find((captured) => captured.root.key === root?.key)?.pragma,
      aboutType: root?.kind === 'type',
      rootKey: root?.key,
    };
  });
}

export function planFix(session: Session, diagnostic: Diagnostic, { title, change }: Fix): Plan {
  const isSame = (other: Diagnostic): boolean =>
    other.file === diagnostic.file && other.start === diagnostic.start && other.message === diagnostic.message;
  if (!session.build.diagnostics.some(isSame))
    return refused(title, 'The text has changed, and that problem is no longer there.');

  if (change.kind === 'pragmas') {
    const { models } = session.catalog;
    const model =
      models.findLast(({ diagnostics }) => diagnostics.some(isSame)) ?? session.catalog.modelOf(diagnostic.file);
    return planPragmas(session, { title, remove: [], additions: model ? placed(model, change.pragmas) : [] });
  }
  const files = [...groupBy(change.kind === 'edit' ? change.edits : [], ({ file }) => file)].flatMap(
    ([path, edits]) => {
      const file = existing(session, path);
      return file ? [{ file, edits }] : [];
    },
  );
  return files.length > 0
    ? planEdits(session, title, files, true)
    : refused(title, 'That file is not part of this workspace.');
}
