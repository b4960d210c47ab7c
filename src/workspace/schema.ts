/** What stored and imported settings must look like. Keys that are left out take their defaults. */
import * as z from 'zod/mini';
import en from 'zod/v4/locales/en.js';
import type { CompileOptions } from '../c/options/options';
import {
  DIALECTS,
  INTEGER_KINDS,
  KINDED_TYPES,
  PRESET_NAMES,
  SCALARS,
  type TargetOverrides,
} from '../c/options/target';
import { type ImOptions, MODES, RTOS_NAMES } from '../im/options';
import { WorkspaceError } from './error';
import { DEFAULT_SETTINGS, type Settings } from './settings';
import type { Workspace } from './workspace';

/** Makes a key without a schema a type error: such a key would be refused when it is read back. */
type Shape<Value> = { [Key in keyof Required<Value>]: z.ZodMiniType<Value[Key]> };

const flag = z.optional(z.boolean());
const text = z.optional(z.string());
const off = z._default(z.boolean(), false);
const texts = z._default(z.array(z.string()), []);
const alignment = z.literal([1, 2, 4, 8, 16]);
const mode = z.enum([...MODES, '']);

const overrides = z.strictObject({
  bigEndian: flag,
  plainCharIsUnsigned: flag,
  adaptiveEnums: flag,
  packAlignment: z.optional(alignment),
  sizes: z.optional(z.partialRecord(z.enum(SCALARS), z.literal([1, 2, 4, 8, 12, 16]))),
  alignments: z.optional(z.partialRecord(z.enum(SCALARS), alignment)),
  kinds: z.optional(z.partialRecord(z.enum(KINDED_TYPES), z.enum(INTEGER_KINDS))),
} satisfies Shape<TargetOverrides>);

const compile = z.strictObject({
  target: z._default(z.enum(PRESET_NAMES), 'default'),
  language: z._default(z.enum(['c', 'c++']), 'c'),
  dialect: z.optional(z.enum(DIALECTS)),
  overrides: z._default(overrides, {}),
  includeDirectories: z._default(z.array(z.strictObject({ path: z.string(), system: off })), []),
  defines: texts,
  undefines: texts,
  preincludes: texts,
  noStandardIncludes: off,
  noWarnings: off,
  macros: off,
  documentation: off,
} satisfies Shape<CompileOptions>);

const im = z.strictObject({
  name: z._default(z.string(), DEFAULT_SETTINGS.im.name),
  suffix: text,
  defaultMode: z.optional(mode),
  modes: z.optional(z.record(z.string(), mode)),
  maxPayload: z.optional(z.int().check(z.positive())),
  stripPath: flag,
  disableAccessClass: flag,
  suppressExceptionHandling: flag,
  prototypeTag: text,
  python: flag,
  link: text,
  rtos: z.optional(z.enum(RTOS_NAMES)),
  runtimeSettings: z.optional(z.record(z.string(), z.int().check(z.nonnegative()))),
} satisfies Shape<ImOptions>);

const settingsSchema = z.strictObject({
  compile: z.prefault(compile, {}),
  im: z.prefault(im, {}),
  pragmaPlacement: z._default(z.enum(['header', 'companion']), 'header'),
  project: z.optional(z.strictObject({ file: z.string(), configuration: z.string(), taken: compile, notes: texts })),
  chip: text,
  guessed: z.optional(
    z.strictObject({
      target: z.optional(z.enum(PRESET_NAMES)),
      directories: z.optional(z.array(z.string())),
      notes: z.optional(z.array(z.string())),
    }),
  ),
  watch: z.optional(
    z.strictObject({ paths: texts, plotted: texts, traced: texts, period: z.number().check(z.positive()) }),
  ),
} satisfies Shape<Settings>);

/** What a stored record and an exported settings file have in common. */
const descriptionSchema = z.object({
  name: z.string(),
  topLevel: texts,
  settings: z.prefault(settingsSchema, {}),
});

export type Description = Pick<Workspace, 'name' | 'topLevel' | 'settings'>;

/** Throws a sentence that begins with `subject` and names the first key that is wrong. */
function parseWith<Value>(schema: z.ZodMiniType<Value>, value: unknown, subject: string): Value {
  const result = schema.safeParse(value, { error: en().localeError });
  if (result.success) return result.data;
  const [{ path, message }] = result.error.issues;
  throw new WorkspaceError(`${subject} cannot be read${path.length > 0 ? ` at ${path.join('.')}` : ''}. ${message}.`);
}

/** Reads a description whose `version` may be at most `newest`. */
export function readDescription(value: unknown, newest: number, subject: string): Description {
  const { version } = parseWith(z.object({ version: z.int().check(z.positive()) }), value, subject);
  if (version <= newest) return parseWith(descriptionSchema, value, subject);
  throw new WorkspaceError(
    `${subject} is from a newer SCL Studio: it has version ${version}, and this one reads up to ${newest}.`,
  );
}
