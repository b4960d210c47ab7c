/**
 * From pragmas to add and remove, to a change of the workspace that is known to compile.
 *
 * The rules are never restated here. Each place where the pragmas could go is compiled in turn, and the first that
 * brings no new error is taken. Only the pragmas at fault move on to another file.
 */

import { type Diagnostic, EncodingError, editText } from '../../c';
import type { Checked } from '../../database/check';
import type { SclPragma } from '../../scl';
import { isOneArgument, type PragmaCall, waysToEdit } from '../../scl/edit';
import type { WorkspaceChange } from '../../workspace/workspace';
import { groupBy } from '../collections';
import type { Session } from '../session';
import { changeOf } from './change';
import type { Plan } from './choices';
import { including } from './companion';
import { type Destination, destinationsOf, existing, type FileEdits, type PlacedAddition } from './destination';
import { previewOf } from './preview';
import { isError, rootKeyOf, tryCalls } from './trials';

export interface PragmaEdit {
  title: string;
  remove: readonly SclPragma[];
  additions: readonly PlacedAddition[];
}

const MOST_PLACES = 6;
const MOST_ROUNDS = 8;
const UNSEEN_PRAGMA = 'HDR-5';

export function refused(title: string, ...errors: string[]): Plan {
  return { title, errors, warnings: [], previews: [] };
}

const messagesOf = (diagnostics: readonly Diagnostic[]): string[] => [
  ...new Set(diagnostics.map(({ message }) => message)),
];

export function planPragmas(session: Session, edit: PragmaEdit): Plan {
  const { title, additions } = edit;
  // Several units may see one line.
  const remove = [...new Map(edit.remove.map((each) => [`${each.span.file} ${each.span.start}`, each])).values()];
  const fixed = remove.find(({ source, span }) => source.operator || !session.workspace.files.has(span.file));
  if (fixed) {
    return refused(
      title,
      `The ${fixed.name} at ${fixed.span.file}:${fixed.span.line} is not a #pragma line of this workspace. Change it by hand.`,
    );
  }
  const wanted = additions.filter(({ pragmas }) => pragmas.length > 0);
  if (wanted.length === 0 && remove.length === 0) return { ...refused(title), change: {} };

  const stray = wanted.flatMap(({ pragmas }) => pragmas.flatMap(({ args }) => args)).find((arg) => !isOneArgument(arg));
  if (stray)
    return refused(title, `'${stray}' is not one argument. Look for a stray comma, bracket, quote or comment.`);

  const options = wanted.map((addition) =>
    destinationsOf(
      session,
      addition,
      wanted.length === 1 ? remove[0] : remove.find((pragma) => rootKeyOf(pragma) === addition.rootKey),
    ),
  );
  const chosen = options.flatMap((each) => each.next().value ?? []);
  if (chosen.length < wanted.length) return refused(title, 'There is no header of this workspace to write to.');
  const [only] = wanted;
  const simple = wanted.length === 1 && !only.code && !only.include;
  const wrong = simple ? tryCalls(only.model, only.pragmas, remove, only.rootKey).errors : [];

  let best: Plan | undefined;
  for (let round = 0; round < MOST_ROUNDS; round++) {
    let faults: Fault[] = [];
    for (const files of placements(session, remove, wanted, chosen)) {
      if (wrong.length > 0) return { ...describeEdits(title, files), errors: messagesOf(wrong) };
      const { plan, ...tried } = tryEdits(session, title, files);
      faults = tried.faults;
      if (plan.change && faults.length === 0) return plan;
      if (!best?.change && (!best || plan.errors.length <= best.errors.length)) best = plan;
      // Another place in the same files would be seen by the same headers.
      if (plan.change) break;
    }
    const blamed = wanted.flatMap((addition, at) =>
      faults.some((fault) => isAt(fault, addition, chosen[at])) ? at : [],
    );
    const moveOn = (indexes: number[]): boolean =>
      indexes.filter((at) => {
        const { value } = options[at].next();
        if (value) chosen[at] = value;
        return value;
      }).length > 0;
    if (!moveOn(blamed) && (best?.change || !moveOn([...wanted.keys()]))) break;
  }
  return best ?? refused(title, 'There is no place for the pragmas.');
}

/** A line of the edited text that brings an error, or a pragma that some interfaces would not get. */
interface Fault {
  file: string;
  text: string;
}

/** The file's own style decides about spaces and quotes. */
const withoutStyle = (text: string): string => text.replace(/[\s"]/g, '');

function isAt({ file, text }: Fault, { pragmas }: PlacedAddition, { path }: Destination): boolean {
  return file === path && pragmas.some(({ name, args }) => text.includes(withoutStyle(`${name}(${args.join()})`)));
}

/** The edits of every file concerned, for each place in turn. */
function placements(
  session: Session,
  remove: readonly SclPragma[],
  additions: readonly PlacedAddition[],
  chosen: Destination[],
): FileEdits[][] {
  const removedFrom = groupBy(remove, ({ span }) => span.file);
  const addedTo = groupBy(additions, (addition) => chosen[additions.indexOf(addition)].path);
  const perFile = [...new Set([...addedTo.keys(), ...removedFrom.keys()])].flatMap((path) => {
    const here = chosen.filter((each) => each.path === path);
    const file = here.find(({ takesIn }) => takesIn) ?? here[0] ?? existing(session, path);
    const added = addedTo.get(path) ?? [];
    const removed = removedFrom.get(path) ?? [];
    // Two units may both want a pragma about a type that they share.
    const pragmas = [
      ...new Map(added.flatMap((addition) => addition.pragmas).map((call) => [JSON.stringify(call), call])).values(),
    ];
    const related = (added.at(-1)?.model.pragmas ?? [])
      .filter(
        (pragma) =>
          pragma.span.file === path && !remove.includes(pragma) && rootKeyOf(pragma) === (added.at(-1)?.rootKey ?? ''),
      )
      .map(({ span }) => span.start);
    const code = added.flatMap((addition) => addition.code ?? []).join('\n');
    const change = { ...added[0], code, pragmas, related, remove: removed.map(({ span }) => span) };
    if (!file) return [];
    const includes = file.isNew ? [] : including(path, file.text, file.takesIn ?? []);
    const gained = pragmas.length - removed.length;
    return [waysToEdit(file, change).map((edits) => ({ file, edits: [...includes, ...edits], gained }))];
  });
  const count = Math.min(MOST_PLACES, Math.max(...perFile.map(({ length }) => length)));
  return Array.from({ length: count }, (_, place) =>
    perFile.map((ways) => ways[place === count - 1 ? ways.length - 1 : Math.min(place, ways.length - 1)]),
  );
}

function describeEdits(title: string, files: readonly FileEdits[]): Plan {
  const shown = files.map(({ file, edits }) => ({
    file,
    ...previewOf(file.path, file.text, edits, file.isNew === true),
  }));
  const previews = shown.map(({ file, lines }) => ({ file: file.path, isNew: file.isNew === true, lines }));
  return { title, errors: [], warnings: [], previews, reveal: shown[0]?.span };
}

function pragmaCount({ models }: Checked, path: string): number {
  return Math.max(0, ...models.map(({ pragmas }) => pragmas.filter(({ span }) => span.file === path).length));
}

/** Compiles edits of text, and refuses them if they bring an error. `mayRevealErrors` is for edits that mend broken text. */
export function planEdits(session: Session, title: string, files: readonly FileEdits[], mayRevealErrors = false): Plan {
  return tryEdits(session, title, files, mayRevealErrors).plan;
}

function tryEdits(
  session: Session,
  title: string,
  files: readonly FileEdits[],
  mayRevealErrors = false,
): { plan: Plan; faults: Fault[] } {
  const plan = describeEdits(title, files);
  let change: WorkspaceChange;
  try {
    change = changeOf(session, files);
  } catch (error) {
    if (error instanceof EncodingError) return { plan: { ...plan, errors: [error.message] }, faults: [] };
    throw error;
  }
  const reveal = change.remove?.includes(plan.reveal?.file ?? '') ? undefined : plan.reveal;
  if (mayRevealErrors) return { plan: { ...plan, reveal, change }, faults: [] };

  const after = session.buildAfter(change);
  const identity = ({ code, file, message }: Diagnostic): string => `${code} ${file} ${message}`;
  const known = new Set(session.build.diagnostics.map(identity));
  const introduced = after.diagnostics.filter((each) => !known.has(identity(each)));
  const unread = files.filter(
    ({ file, gained = 0 }) =>
      gained > 0 && pragmaCount(after, file.path) < pragmaCount(session.build, file.path) + gained,
  );
  const errors = [
    ...messagesOf(introduced.filter(isError)),
    ...unread.map(
      ({ file }) => `The compiler would not read new pragmas in ${file.path}. Look for an open comment or #if there.`,
    ),
  ];
  const warnings = messagesOf(introduced.filter((each) => !isError(each)));
  const faulty = introduced.filter((each) => isError(each) || each.code === UNSEEN_PRAGMA);
  const faults = files.flatMap(({ file, edits }) => {
    const own = faulty.filter((each) => each.file === file.path);
    const lines = own.length > 0 ? editText(file.text, edits).split(/\r\n?|\n/) : [];
    return own.map(({ line }) => ({ file: file.path, text: withoutStyle(lines[line - 1] ?? '') }));
  });
  return { plan: { ...plan, reveal, errors, warnings, change: errors.length === 0 ? change : undefined }, faults };
}

/** Leaves alone the pragmas that would only be written again as they are. */
export function withoutUnchanged(
  remove: readonly SclPragma[],
  calls: readonly PragmaCall[],
): { remove: SclPragma[]; calls: PragmaCall[] } {
  // Spaces count inside a string, such as a trace point's format. A keyword may be written without its quotes.
  const plain = (arg: string): string => (arg.startsWith('"') ? arg.replace(/^"|"$/g, '') : arg.replace(/\s/g, ''));
  const spelling = (name: string, args: string[]): string => `${name}(${args.map(plain).join()})`;
  const written = (pragma: SclPragma): string => spelling(pragma.name, Object.values(pragma.roles).flat());
  const kept = new Set(remove.map(written));
  const wanted = new Set(calls.map(({ name, args }) => spelling(name, args)));
  return {
    remove: remove.filter((pragma) => !wanted.has(written(pragma))),
    calls: calls.filter(({ name, args }) => !kept.has(spelling(name, args))),
  };
}
