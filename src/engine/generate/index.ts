/** The queries behind the Intercept Module Wizard. */

import {
  type Added,
  type Changes,
  changesFor,
  definedInCxx,
  findLink,
  type Plan,
  planFor,
  rtosFor,
  type Step,
  whyNotLink,
} from '../../board';
import { type Diagnostic, decodeFile, type Span } from '../../c';
import type { Build } from '../../database/build';
import type { FunctionInterface } from '../../database/database';
import {
  asksOfSources,
  fileNames,
  generatePackage,
  type ImOptions,
  type Linking,
  MODES,
  type ModeOrNone,
  modeOf,
  whyNotMode,
  withoutStaleModes,
  withWrappedDefaults,
  zipFiles,
} from '../../im';
import { boardOf, type Estimate } from '../../im/firmware';
import { HOST_FOLDER, isForHost } from '../../im/generated';
import { listUses } from '../../im/options/problems';
import { below, inFolder } from '../../workspace/paths';
import { type BoardState, board, surveyOf } from '../board';
import { buildOf } from '../database';
import type { Session } from '../session';
import type { Plan as EditPlan } from '../wizards/choices';
import { planCatching, withoutCatching } from './catching';
import { linkingOf } from './linking';

export interface ModuleInterface {
  name: string;
  header: string;
  /** What it gets when the options do not name it. */
  defaultMode: ModeOrNone;
  /** Why it cannot have a mode, for those that it cannot. */
  refusals: Partial<Record<ModeOrNone, string>>;
}

export interface ModulePreview {
  files: { path: string; bytes: number }[];
  bufferBytes: number;
  /** With a link: what `firmware/` takes, and how the project gets it. */
  estimate?: Estimate;
  plan?: Plan;
  /** A captured function that needs the workspace to be C++, which it is not. */
  needsCxx?: string;
  /** The functions that the linker intercepts, and whose own files name them. */
  missed: { name: string; uses: string }[];
  errors: string[];
  /** The generator's. The headers' own are in the summary. */
  warnings: Diagnostic[];
}

export interface ModuleFile {
  path: string;
  text: string;
  /** The declarations that its lines name, by line number. */
  links: Map<number, Span>;
}

type Refusal = { refusal: string };

/** As `sourceComment` of the generator writes it. */
const SOURCE_COMMENT = /^\s*\/\* .* ([\w:]+), from \S/;

function entriesOf({ database }: Build): FunctionInterface[] {
  return database?.functions.filter((entry) => !whyNotMode(entry, '')) ?? [];
}

function whyNoModule(session: Session): Refusal | undefined {
  if (!buildOf(session).database) return { refusal: 'The headers have errors: mend those in Problems first.' };
  return session.catalog.interfaces.size > 0
    ? undefined
    : { refusal: 'Capture a function or a variable first: select it under Type Info and press Alt+C.' };
}

export interface ModuleSetup {
  options: ImOptions;
  interfaces: ModuleInterface[];
  board: BoardState;
}

/** Until a link has been chosen, the options have the one that the project suggests. */
export function moduleSetup(session: Session): ModuleSetup | Refusal {
  const stored = withoutStaleModes(buildOf(session).database, session.workspace.settings.im);
  const found = board(session);
  const link = stored.link === undefined ? found.suggested : undefined;
  const options = link ? { ...stored, link, rtos: rtosFor(found, link) } : stored;
  const { database } = buildOf(session);
  const defaults = { ...options, modes: undefined };
  const byDefault = database ? withWrappedDefaults(database, defaults) : defaults;
  const interfaces = entriesOf(buildOf(session)).map((entry) => ({
    name: entry.name,
    header: entry.origin.header,
    defaultMode: modeOf(entry, byDefault),
    refusals: Object.fromEntries(MODES.map((mode) => [mode, whyNotMode(entry, mode)]).filter(([, reason]) => reason)),
  }));
  return whyNoModule(session) ?? { options, interfaces, board: found };
}

const lastGenerated = new WeakMap<
  Build,
  { key: string; linking?: Linking; generated: ReturnType<typeof generatePackage> }
>();

function generate(session: Session, options: ImOptions): ReturnType<typeof generatePackage> {
  const build = buildOf(session);
  const { database, includes, units, diagnostics } = build;
  if (!database) return { files: new Map(), diagnostics, bufferBytes: 0 };
  const current = withoutStaleModes(database, options);
  const linking = asksOfSources(database, current) ? linkingOf(session) : undefined;
  const key = JSON.stringify(options);
  const last = lastGenerated.get(build);
  if (last?.key === key && last.linking === linking) return last.generated;
  const generated = generatePackage(database, includes, current, units, linking);
  lastGenerated.set(build, { key, linking, generated });
  return generated;
}

function firmwareOf(session: Session, options: ImOptions): Added | undefined {
  const all = [...generate(session, options).files];
  const forHost = new Map(options.python ? all.filter(([path]) => isForHost(inFolder(HOST_FOLDER, path))) : []);
  const files = new Map(
    all.flatMap(([path, bytes]): [string, Uint8Array][] => {
      const name = below('firmware', path);
      return name ? [[name, bytes]] : [];
    }),
  );
  const rtos = boardOf(options).board?.rtos;
  if (files.size === 0 || !rtos) return undefined;
  const { survey, board: found } = surveyOf(session);
  const link = findLink(found, options.link ?? '');
  return {
    files,
    forHost,
    plan: planFor(survey, found.platform, { name: options.name, files: [...files.keys()], rtos, link }),
  };
}

export function previewModule(session: Session, options: ImOptions): ModulePreview {
  const { files, diagnostics, bufferBytes, estimate, missed } = generate(session, options);
  const errors = diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message);
  const isC = options.link !== undefined && session.workspace.settings.compile.language === 'c';
  const lacking = options.link !== undefined && whyNotLink(surveyOf(session).board, options.link);
  return {
    files: [...files].map(([path, { length }]) => ({ path, bytes: length })),
    bufferBytes,
    estimate,
    needsCxx: isC ? definedInCxx(surveyOf(session).survey, [...session.catalog.interfaces.keys()]) : undefined,
    plan: firmwareOf(session, options)?.plan,
    missed: (missed ?? []).map(({ name, uses }) => ({ name, uses: listUses(uses, 3) })),
    errors: lacking ? [lacking, ...errors] : errors,
    warnings: diagnostics.filter(({ severity }) => severity === 'warning'),
  };
}

export function planCatchingAll(session: Session, name: string, options: ImOptions): EditPlan {
  const { prototypes } = fileNames(session.workspace.settings.compile, options);
  const folder = firmwareOf(session, options)?.plan.folder;
  return planCatching(
    session,
    name,
    folder === undefined ? { name: prototypes } : { path: inFolder(folder, prototypes) },
  );
}

/** What adds `firmware/` to the project. Without options, what takes it out again. */
export function projectChanges(
  session: Session,
  options?: ImOptions,
): { root: string; changes: Changes; generated: string[]; byHand: Step[] } | Refusal {
  const { survey } = surveyOf(session);
  const added = options && firmwareOf(session, options);
  const refusal =
    options && (previewModule(session, options).errors[0] ?? (added ? added.plan.refusal : 'Choose a link first.'));
  if (refusal) return { refusal };
  const changes = changesFor(survey, added);
  const inFirmware = added ? [...added.files.keys()].map((name) => inFolder(added.plan.folder, name)) : [];
  return {
    root: survey.root,
    changes: added ? changes : withoutCatching(session.workspace.files, changes),
    generated: [...inFirmware, ...[...changes.keys()].filter(isForHost)],
    byHand: added?.plan.steps.filter(({ place, done }) => !place && !done) ?? [],
  };
}

export function moduleFile(session: Session, options: ImOptions, path: string): ModuleFile | undefined {
  const bytes = generate(session, options).files.get(path);
  if (!bytes) return undefined;
  const text = decodeFile(bytes).text.replace(/\r\n?/g, '\n');
  const links = new Map<number, Span>();
  for (const [index, line] of text.split('\n').entries()) {
    const entry = session.catalog.interfaces.get(SOURCE_COMMENT.exec(line)?.[1] ?? '');
    if (!entry) continue;
    const { loc, pragma } = entry.captured;
    links.set(index + 1, loc === undefined ? pragma.span : entry.model.unit.span(loc));
  }
  return { path, text, links };
}

export function generateIm(
  session: Session,
  options = session.workspace.settings.im,
): { name: string; zip: Uint8Array } | Refusal {
  const refusal = whyNoModule(session);
  if (refusal) return refusal;
  const { errors } = previewModule(session, options);
  if (errors.length > 0) return { refusal: errors.slice(0, 3).join(' ') };
  return { name: `${options.name}${options.suffix ?? 'IM'}.zip`, zip: zipFiles(generate(session, options).files) };
}
