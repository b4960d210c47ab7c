/** The queries behind the Intercept Module Wizard. */

import { type Diagnostic, decodeFile, type Span } from '../c';
import type { Build } from '../database/build';
import type { FunctionInterface } from '../database/database';
import {
  generatePackage,
  type ImOptions,
  MODES,
  type ModeOrNone,
  modeOf,
  whyNotMode,
  withoutStaleModes,
  zipFiles,
} from '../im';
import { buildOf } from './database';
import type { Session } from './session';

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
    : { refusal: 'Capture a function first: select it under Type Info and press Alt+C.' };
}

export function moduleSetup(session: Session): { options: ImOptions; interfaces: ModuleInterface[] } | Refusal {
  const options = withoutStaleModes(buildOf(session).database, session.workspace.settings.im);
  const interfaces = entriesOf(buildOf(session)).map((entry) => ({
    name: entry.name,
    header: entry.origin.header,
    defaultMode: modeOf(entry, { ...options, modes: undefined }),
    refusals: Object.fromEntries(MODES.map((mode) => [mode, whyNotMode(entry, mode)]).filter(([, reason]) => reason)),
  }));
  return whyNoModule(session) ?? { options, interfaces };
}

const lastGenerated = new WeakMap<Build, { key: string; generated: ReturnType<typeof generatePackage> }>();

function generate(session: Session, options: ImOptions): ReturnType<typeof generatePackage> {
  const build = buildOf(session);
  const key = JSON.stringify(options);
  const last = lastGenerated.get(build);
  if (last?.key === key) return last.generated;
  if (!build.database) return { files: new Map(), diagnostics: build.diagnostics, bufferBytes: 0 };
  const generated = generatePackage(
    build.database,
    build.includes,
    withoutStaleModes(build.database, options),
    build.units,
  );
  lastGenerated.set(build, { key, generated });
  return generated;
}

export function previewModule(session: Session, options: ImOptions): ModulePreview {
  const { files, diagnostics, bufferBytes } = generate(session, options);
  return {
    files: [...files].map(([path, { length }]) => ({ path, bytes: length })),
    bufferBytes,
    errors: diagnostics.filter(({ severity }) => severity === 'error').map(({ message }) => message),
    warnings: diagnostics.filter(({ severity }) => severity === 'warning'),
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
