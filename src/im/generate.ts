/** From a database to the files of an IM. */
import { isMicrocontroller, type Unit } from '../c';
import { type Diagnostic, hasErrors } from '../c/diagnostics/diagnostic';
import { startOfFile } from '../c/source/span';
import type { Database } from '../database/database';
import { writeDatabase } from '../database/serialize';
import { pythonFiles } from '../python';
import { runtimeFiles } from '../runtime';
import { allCalls, withCalls } from '../wire/calls';
import { WireHashes } from '../wire/hash';
import { WireShape } from '../wire/shape';
import { WireSizes } from '../wire/size';
import { render } from './c/code';
import { type Estimate, largestPointer } from './firmware/estimate';
import { firmwareFolder } from './firmware/folder';
import { layoutChecks } from './firmware/layout-checks';
import { tooDeep } from './firmware/originals';
import { boardOf } from './firmware/settings';
import { type ImOptions, withWrappedDefaults } from './options';
import { builtInsOf } from './options/built-ins';
import type { Linking, Missed } from './options/linking';
import {
  badOption,
  builtInFaked,
  cannotGenerate,
  checkOptions,
  emptyModule,
  headerLeftOut,
  LIBRARY_CALLS,
  macroFaked,
  misdeclared,
  missedCalls,
  payloadTooLarge,
  shadowsLibrary,
  slotsTooLarge,
  spanOf,
  wrapsUnderLto,
} from './options/problems';
import { apiHeader, hasApi } from './package/api-header';
import { cmakeLists, makefile } from './package/build-files';
import { entryHeader, hostHeader, prototypeHeader } from './package/headers';
import { NEWLIB_HEADER, newlibHeader } from './package/newlib';
import { readMe } from './package/read-me';
import { standaloneHeader } from './package/standalone';
import { fileNames } from './source/conventions';
import { allSlotsBytes, bufferBytes, largestNeed } from './source/module';
import { Side } from './source/side';
import { gather, sourceLines } from './source/source';
import { linkerFlags, missedIn, wrappedIn } from './source/wrapping';

export interface Generated<Content> {
  /** By path. There are none if there is an error. */
  files: Map<string, Content>;
  diagnostics: Diagnostic[];
  /** The static memory of the IM's buffers on a bare-metal target. */
  bufferBytes: number;
  /** What `firmware/` takes, if there is one. */
  estimate?: Estimate;
  missed?: Missed[];
}

function oversized(side: Side): Diagnostic[] {
  const { database, maxPayload: max } = side;
  const sizes = new WireSizes(database, max, side.shape);
  return allCalls(database)
    .filter((entry) => /[SPT]/.test(side.modeOf(entry)))
    .flatMap((entry) =>
      [
        { part: 'command', bytes: sizes.command(entry) },
        { part: 'response', bytes: sizes.response(entry) },
      ]
        .filter(({ bytes }) => bytes > max)
        .map((found) => payloadTooLarge(spanOf(entry.origin), { name: entry.name, max, ...found })),
    );
}

/** Whoever has given a maximum payload has thought of the memory. */
function tooLargeForTheChip(side: Side): Diagnostic[] {
  const { database, options } = side;
  const [bytes, { name }] = [allSlotsBytes(side), largestNeed(side)];
  const spare = database.target.pointerSize < 4 ? 2048 : 32768;
  if (bytes <= spare || options.maxPayload !== undefined || !isMicrocontroller(database.target.preset)) return [];
  const origin = allCalls(database).find((entry) => entry.name === name)?.origin;
  return origin ? [slotsTooLarge(spanOf(origin), { name, bytes, pointer: largestPointer(side, name) })] : [];
}

function shadowing(side: Side): Diagnostic[] {
  const wrapped = wrappedIn(side.database, side.options);
  return side.database.functions
    .filter(({ callee }) => callee.kind === 'function' && callee.linkage === 'C' && !callee.inline)
    .filter((entry) => LIBRARY_CALLS.has(entry.name) && (/S|^P$/.test(side.modeOf(entry)) || wrapped.includes(entry)))
    .map((entry) => shadowsLibrary(spanOf(entry.origin), entry.name));
}

function emptiness(side: Side): Diagnostic[] {
  const { database, options } = side;
  const calls = allCalls(database).filter(({ callee }) => callee.kind !== 'callback');
  if (
    database.tracePoints.length + database.objects.length + database.variables.length > 0 ||
    calls.some((entry) => side.modeOf(entry))
  )
    return [];
  return [
    emptyModule(startOfFile(database.setup.headers[0] ?? `${options.name}.sidb`), { captured: calls.length > 0 }),
  ];
}

function ignoredFakes(side: Side): Diagnostic[] {
  const { database, options, linking } = side;
  const wrapped = wrappedIn(database, options);
  const missed = [
    ...missedIn(side).map((each) => missedCalls(spanOf({ header: each.uses[0].file, line: each.uses[0].line }), each)),
    ...builtInsOf(database, options, /[PI]/).map(({ name, origin }) => builtInFaked(spanOf(origin), name)),
    ...wrapped
      .filter(({ name }) => database.shadowingMacros.includes(name))
      .map(({ name, origin }) => macroFaked(spanOf(origin), name)),
  ];
  const [first] = wrapped;
  const isRefused = first && linking.lto && !options.runtimeSettings?.SR_WRAP_UNDER_LTO;
  return isRefused ? [wrapsUnderLto(spanOf(first.origin), first.name), ...missed] : missed;
}

function generate(
  bound: Database,
  given: ImOptions,
  packaged: boolean,
  units: readonly Unit[] = [],
  linking?: Linking,
): Generated<string> {
  const database = withCalls(bound);
  const options = withWrappedDefaults(database, given);
  const { board, refusals } = boardOf(options);
  const atOptions = startOfFile(`${options.name}.sidb`);
  const diagnostics = [...checkOptions(database, options), ...refusals.map((text) => badOption(atOptions, text))];
  for (const each of linking?.misdeclared ?? [])
    diagnostics.push(misdeclared(spanOf({ header: each.file, line: each.line }), each));
  if (hasErrors(diagnostics)) return { files: new Map(), diagnostics, bufferBytes: 0 };
  const shape = new WireShape(database.nodes);
  const target = new Side('target', database, options, shape, linking);
  const host = packaged ? new Side('host', database, options, shape) : undefined;
  const hashes = new WireHashes(database, shape);
  const problems = [...gather(target, hashes), ...(host ? gather(host, hashes) : [])];
  diagnostics.push(...new Map(problems.map((problem) => [problem.message, problem])).values(), ...oversized(target));
  diagnostics.push(...tooLargeForTheChip(target), ...emptiness(target), ...ignoredFakes(target));
  for (const { name, origin } of board ? tooDeep(target, board.rtos) : []) {
    const why = 'the RTOS calls it to take a lock, and a trace or an override takes one. Give it mode I or SI';
    diagnostics.push(cannotGenerate(spanOf(origin), { name, why }));
  }
  if (host) diagnostics.push(...shadowing(host));
  if (hasErrors(diagnostics)) return { files: new Map(), diagnostics, bufferBytes: 0 };

  const names = fileNames(database, options);
  const bytes = bufferBytes(target);
  const originals = {
    // First, since they may need names for nested types, which the source defines.
    checks: board ? layoutChecks(target) : [],
    source: sourceLines(target, hashes, names),
    prototypes: prototypeHeader(database, options, names),
    api: hasApi(database) ? apiHeader('target', database, options, names) : [],
    ldflags: wrappedIn(database, options).length > 0 ? linkerFlags(database, options, names) : '',
  };
  const files = new Map([
    [names.source, render(originals.source)],
    [names.prototypes, render(originals.prototypes)],
    [names.entry, render(entryHeader(database, options, names))],
    [names.readMe, readMe(target, names, bytes, packaged, board)],
  ]);
  if (hasApi(database)) files.set(names.api, render(originals.api));
  if (originals.ldflags) files.set(names.ldflags, originals.ldflags);
  if (host) {
    if (hasApi(database)) files.set(`host/${names.api}`, render(apiHeader('host', database, options, names)));
    files.set(`host/${names.source}`, render(sourceLines(host, hashes, names)));
    files.set(`host/${names.prototypes}`, render(hostHeader(database, options, names)));
    files.set(`host/${names.standalone}`, render(standaloneHeader(database, options, names)));
    const proxies = bound.functions.filter((entry) => target.modeOf(entry) === 'P').map(({ name }) => name);
    files.set(names.database, writeDatabase({ ...bound, maxPayload: options.maxPayload, proxies }));
    files.set('Makefile', makefile(database, options, names));
    files.set('CMakeLists.txt', cmakeLists(database, options, names));
    for (const [path, text] of runtimeFiles()) files.set(`runtime/${path}`, text);
  }
  const generated = { files, diagnostics, bufferBytes: bytes, missed: missedIn(target) };
  if (!board || !packaged) return generated;
  const folder = firmwareFolder(target, board, names, originals, units);
  for (const [name, text] of folder.files) files.set(`firmware/${name}`, text);
  diagnostics.push(...folder.lacking.map((header) => headerLeftOut(atOptions, header)));
  return { ...generated, estimate: folder.estimate };
}

/** Whether the IM is the better for a `Linking`. */
export const asksOfSources = (database: Database, options: ImOptions): boolean =>
  options.link !== undefined || wrappedIn(database, withWrappedDefaults(database, options)).length > 0;

/** The target's own files, as s2sinstrument writes them. */
export function generateIm(database: Database, options: ImOptions): Generated<string> {
  return generate(database, options, false);
}

/**
 * All that the zip holds. `includes` are the user's headers, by their paths under `include/`. From the build's `units`,
 * `firmware/` learns where the project has them.
 */
export function generatePackage(
  database: Database,
  includes: ReadonlyMap<string, Uint8Array>,
  options: ImOptions,
  units?: readonly Unit[],
  linking?: Linking,
): Generated<Uint8Array> {
  const generated = generate(database, options, true, units, linking);
  const encoder = new TextEncoder();
  const files = new Map<string, Uint8Array>([...generated.files].map(([path, text]) => [path, encoder.encode(text)]));
  if (files.size === 0) return { ...generated, files };
  for (const [path, bytes] of includes) files.set(`include/${path}`, bytes);
  for (const [path, text] of options.python ? pythonFiles(database, units ?? []) : [])
    files.set(`python/${path}`, encoder.encode(text));
  const newlib = newlibHeader(database, includes.values());
  if (newlib) files.set(NEWLIB_HEADER, encoder.encode(render(newlib)));
  return { ...generated, files };
}
