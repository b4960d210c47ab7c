/** From headers to a database in one call. The Studio's worker and the command line both use it. */
import {
  type CompileOptions,
  Compiler,
  type Diagnostic,
  type FileSystem,
  hasErrors,
  normalizePath,
  type Unit,
  type UnitFile,
} from '../c';
import { type Model, resolveUnit, withoutRepeats } from '../scl';
import { bind } from './bind';
import { perParse } from './constants';
import type { Database } from './database';
import { describeUnit } from './describe';
import { type HeaderLayout, placeHeaders } from './header-paths';
import type { Meta } from './meta';
import { portableHeader } from './portable-headers';

export interface BuildInput {
  files: FileSystem;
  /** The top-level headers, in order. */
  headers: readonly string[];
  options: CompileOptions;
  /** One that is kept from call to call, over the same `files`, compiles only what has changed. */
  compiler?: Compiler;
  startingSuid?: number;
  /** Only the models and diagnostics are wanted, so a lone header, which can conflict with no other, is not bound. */
  checkOnly?: boolean;
}

export interface Build {
  /** Absent if there is an error, or no header. */
  database?: Database;
  /** Those of the front end, of SCL and of binding. One that several headers reach comes once. */
  diagnostics: Diagnostic[];
  /** The user's headers that the database needs, by their paths under `include/`. */
  includes: Map<string, Uint8Array>;
  models: Model[];
}

const described = new WeakMap<Model, { alone: boolean; meta: Meta }>();

function metaOf(model: Model, alone: boolean): Meta {
  const known = described.get(model);
  const meta = known?.alone === alone ? known.meta : describeUnit(model, { alone });
  described.set(model, { alone, meta });
  return meta;
}

const skipsAnInclude = perParse((unit) => {
  const skipsInclude = ({ path, text }: UnitFile) =>
    unit.inactiveRanges(path).some(({ start, end }) => /#\s*include/.test(text.slice(start, end)));
  const testsForScl = /!\s*defined[\s(]*_SCL\b|#\s*ifndef\s+_SCL\b|\b_SCL\b.*#\s*el/s;
  return unit.files.some(
    (file) => !file.system && file.text.includes('_SCL') && testsForScl.test(file.text) && skipsInclude(file),
  );
});

/** A header may keep an `#include` from SCL with `#ifndef _SCL`. The target's compiler needs that file all the same. */
function withTargetsView(unit: Unit, files: FileSystem): Unit[] {
  if (!skipsAnInclude(unit)) return [unit];
  const { path, options } = unit;
  return [unit, new Compiler(files).compile(path, { ...options, undefines: [...options.undefines, '_SCL'] })];
}

export function buildDatabase({
  files,
  headers,
  options,
  compiler = new Compiler(files),
  startingSuid,
  checkOnly = false,
}: BuildInput): Build {
  const models = [...new Set(headers.map(normalizePath))].map((path) => resolveUnit(compiler.compile(path, options)));
  const own = (model: Model) => [...model.unit.diagnostics, ...model.diagnostics];
  const units = new Map(
    models
      .filter((model) => !hasErrors(own(model)) && !(checkOnly && models.length === 1))
      .map((model) => [metaOf(model, models.length === 1), model.unit]),
  );
  let layout: HeaderLayout | undefined;
  const place = (used: readonly Meta[]): HeaderLayout => {
    const needed = used.flatMap((meta) => units.get(meta) ?? []).flatMap((unit) => withTargetsView(unit, files));
    layout = placeHeaders(needed, files);
    return layout;
  };
  const bound = units.size > 0 ? bind([...units.keys()], { startingSuid, place }) : undefined;
  const conflicts = bound?.diagnostics.filter(({ severity }) => severity === 'error' || !options.noWarnings) ?? [];
  const diagnostics = withoutRepeats([...models.flatMap(own), ...conflicts]);

  const includes = new Map<string, Uint8Array>();
  if (!bound || hasErrors(diagnostics)) return { diagnostics, includes, models };
  for (const [path, placed] of layout?.placed ?? []) {
    const bytes = files.read(path);
    if (bytes) includes.set(placed, portableHeader(bytes, layout?.operands.get(placed)));
  }
  for (const [placed, text] of layout?.added ?? []) includes.set(placed, new TextEncoder().encode(text));
  return { database: bound.database, diagnostics, includes, models };
}
