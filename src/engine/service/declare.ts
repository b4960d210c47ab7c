/** A sketch, and many a small program, has no header. This writes the one that its functions can be captured from. */
import { prototypesOf } from '../../board/survey/prototypes';
import { baseName, directoryOf, joinPath } from '../../c/source/file-system';
import { modelsOf } from '../../database/check';
import type { WorkspaceChange } from '../../workspace/workspace';
import { surveyOf } from '../board';
import { groupBy } from '../collections';
import { headersToInclude, isSound } from '../joint';
import type { Session } from '../session';
import { companionWith, includeLines } from '../wizards/companion';

export interface Declared {
  header: string;
  count: number;
  /** Those with a type that only their source knows. */
  leftOut: string[];
  change: WorkspaceChange;
}

const STANDARD = ['stdbool.h', 'stddef.h', 'stdint.h'].map((name) => `#include <${name}>\n`).join('');

/** Undefined if no source has a function that the top-level headers lack. */
export function planDeclaring(session: Session): Declared | undefined {
  const { workspace, catalog } = session;
  const { entry, sources } = surveyOf(session).survey;
  if (!entry) return undefined;
  const stem = joinPath(directoryOf(entry.source.path), baseName(entry.source.path).replace(/\.\w+$/, '_functions'));
  let header = `${stem}.h`;
  for (let attempt = 2; workspace.files.has(header); attempt++) header = `${stem}_${attempt}.h`;
  const all = [...groupBy(sources.flatMap(prototypesOf), ({ name }) => name)].flatMap(([name, same]) =>
    same.length > 1 || catalog.models.some(({ unit }) => unit.scope.lookup(name)) ? [] : same,
  );

  const written = (lines: string, prototypes: typeof all): { text: string; change: WorkspaceChange } => {
    const text = companionWith(header, `${lines}\n${prototypes.map((each) => `${each.text}\n`).join('')}`);
    return { text, change: { write: new Map([[header, new TextEncoder().encode(text)]]) } };
  };
  const compiled = ({ change }: { change: WorkspaceChange }) =>
    session.trying(change, () => modelsOf({ ...session.inputOf(workspace), headers: [header] })[0]);
  const own = STANDARD + includeLines(header, headersToInclude(catalog.models.filter(isSound)));
  const includes = isSound(compiled(written(own, []))) ? own : STANDARD;
  // An unknown type is reported at its first use alone.
  const sound = (prototypes: typeof all): typeof all => {
    const attempt = written(includes, prototypes);
    const lines = attempt.text.split('\n');
    const faulty = compiled(attempt).unit.diagnostics.flatMap(({ file, line }) =>
      file === header ? lines[line - 1] : [],
    );
    const rest = prototypes.filter(({ text }) => !faulty.includes(text));
    return rest.length < prototypes.length ? sound(rest) : rest;
  };
  const kept = sound(all);
  if (kept.length === 0) return undefined;
  return {
    header,
    count: kept.length,
    leftOut: all.flatMap((each) => (kept.includes(each) ? [] : each.name)),
    change: { ...written(includes, kept).change, topLevel: [...workspace.topLevel, header] },
  };
}
