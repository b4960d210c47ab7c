/** From headers to their models and all their diagnostics, without the code that makes a database. */
import {
  type CompileOptions,
  Compiler,
  type Diagnostic,
  type FileSystem,
  hasErrors,
  normalizePath,
  type Unit,
} from '../c';
import { type Model, resolveUnit, withoutRepeats } from '../scl';
import { admit } from './admit';
import { describeUnit } from './describe';
import { contestedParts, factsOf } from './facts';
import type { Meta } from './meta';

export interface CheckInput {
  files: FileSystem;
  /** The top-level headers, in order. */
  headers: readonly string[];
  options: CompileOptions;
  /** One that is kept from call to call, over the same `files`, compiles only what has changed. */
  compiler?: Compiler;
}

export interface Checked {
  /** Those of the front end, of SCL and of binding. One that several headers reach comes once. */
  diagnostics: Diagnostic[];
  models: Model[];
}

const described = new WeakMap<Model, Meta>();

function metaOf(model: Model): Meta {
  const meta = described.get(model) ?? describeUnit(model, { alone: true });
  described.set(model, meta);
  return meta;
}

const own = (model: Model): Diagnostic[] => [...model.unit.diagnostics, ...model.diagnostics];

export function modelsOf({ files, headers, options, compiler = new Compiler(files) }: CheckInput): Model[] {
  return [...new Set(headers.map(normalizePath))].map((path) => resolveUnit(compiler.compile(path, options)));
}

/** The headers that have no error of their own, each with the facts on which they could disagree. */
export function bindable(models: readonly Model[]): Map<Meta, Unit> {
  const sound = models.filter((model) => !hasErrors(own(model)));
  const contested = sound.length > 1 ? contestedParts(sound.map(({ unit }) => unit)) : undefined;
  const facts = ({ unit }: Model) => (contested ? factsOf(unit, contested) : { values: [], structures: [] });
  return new Map(sound.map((model) => [Object.assign(metaOf(model), facts(model)), model.unit]));
}

export function diagnosticsOf(models: readonly Model[], binding: Diagnostic[], options: CompileOptions): Diagnostic[] {
  const conflicts = binding.filter(({ severity }) => severity === 'error' || !options.noWarnings);
  return withoutRepeats([...models.flatMap(own), ...conflicts]);
}

export function checkHeaders(input: CheckInput): Checked {
  const models = modelsOf(input);
  // A lone header can conflict with no other.
  const { diagnostics } = admit(models.length > 1 ? [...bindable(models).keys()] : []);
  return { models, diagnostics: diagnosticsOf(models, diagnostics, input.options) };
}
