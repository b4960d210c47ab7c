/** From headers to a database in one call. The Studio's worker and the command line both use it. */

import { Compiler, hasErrors, type Unit } from '../c';
import { bind } from './bind';
import { bindable, type Checked, type CheckInput, diagnosticsOf, modelsOf } from './check';
import { perFile, perParse } from './constants';
import type { Database } from './database';
import { type HeaderLayout, placeHeaders } from './header-paths';
import type { Meta } from './meta';
import { portableHeader } from './portable-headers';

export interface BuildInput extends CheckInput {
  startingSuid?: number;
  /** Only the models and diagnostics are wanted, so a lone header, which can conflict with no other, is not bound. */
  checkOnly?: boolean;
}

export interface Build extends Checked {
  /** Absent if there is an error, or no header. */
  database?: Database;
  /** The user's headers that the database needs, by their paths under `include/`. */
  includes: Map<string, Uint8Array>;
  /** Those of the database's `setup.headers`. */
  units?: Unit[];
}

const TESTS_FOR_SCL = /!\s*defined[\s(]*_SCL\b|#\s*ifndef\s+_SCL\b|\b_SCL\b.*#\s*el/s;

const hidesInclude = perFile(
  ({ path, text }, unit) =>
    text.includes('_SCL') &&
    TESTS_FOR_SCL.test(text) &&
    unit.inactiveRanges(path).some(({ start, end }) => /#\s*include/.test(text.slice(start, end))),
);

const skipsAnInclude = perParse((unit) => unit.files.some((file) => !file.system && hidesInclude(file, unit)));

/** A header may keep an `#include` from SCL with `#ifndef _SCL`. The target's compiler needs that file all the same. */
function withTargetsView(unit: Unit, compiler: Compiler): Unit[] {
  if (!skipsAnInclude(unit)) return [unit];
  const { path, options } = unit;
  return [unit, compiler.compile(path, { ...options, undefines: [...options.undefines, '_SCL'] })];
}

/** `models` are those of the headers, from a caller that has compiled them already. */
export function buildDatabase(input: BuildInput, models = modelsOf(input)): Build {
  const { files, options, startingSuid, checkOnly } = input;
  const units = bindable(checkOnly && models.length === 1 ? [] : models);
  let layout: HeaderLayout | undefined;
  const place = (used: readonly Meta[]): HeaderLayout => {
    const compiler = new Compiler(files);
    const needed = used.flatMap((meta) => units.get(meta) ?? []).flatMap((unit) => withTargetsView(unit, compiler));
    layout = placeHeaders(needed, files);
    return layout;
  };
  const bound = units.size > 0 ? bind([...units.keys()], { startingSuid, place }) : undefined;
  const diagnostics = diagnosticsOf(models, bound?.diagnostics ?? [], options);

  const includes = new Map<string, Uint8Array>();
  if (!bound || hasErrors(diagnostics)) return { diagnostics, includes, models };
  for (const [path, placed] of layout?.placed ?? []) {
    const bytes = files.read(path);
    if (bytes) includes.set(placed, portableHeader(bytes, layout?.operands.get(placed)));
  }
  for (const [placed, text] of layout?.added ?? []) includes.set(placed, new TextEncoder().encode(text));
  const byPlace = new Map([...units.values()].map((unit) => [layout?.placed.get(unit.path), unit]));
  const tops = bound.database?.setup.headers.flatMap((header) => byPlace.get(header) ?? []);
  return { database: bound.database, diagnostics, includes, models, units: tops };
}
