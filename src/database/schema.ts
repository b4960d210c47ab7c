/** The shapes of `.sidb` and `.meta` files. Names end up in generated C, so they are held to what C can spell. */
import { z } from 'zod';
import { type Formula, OPERATORS } from '../scl/language/formula';
import type { FieldRef, PayloadNode } from '../scl/language/payload';
import { USAGES } from '../scl/language/payload';
import { type CType, type Database, NEWEST_VERSION } from './database';
import type { Meta } from './meta';

const count = z.int().nonnegative();
const flag = z.literal(true).optional();
const line = z.string().regex(/^[^\r\n]*$/, 'Expected one line');
const lines = z.array(line);
const name = z.string().regex(/^[^\s"'(){}[\];,*/#]*$/, 'Expected a name');
const decimal = z.string().regex(/^-?\d+$/, 'Expected a whole number');
const indices = z.array(count);
const namedValues = z.array(z.object({ name: line, value: decimal }));
const origin = z.object({ header: line, line: count, scope: z.enum(['user', 'system', 'scl']) });
const kind = <K extends string, S extends z.ZodRawShape>(kinds: K | K[], shape: S) =>
  z.object({ kind: z.literal([kinds].flat() as K[]), ...shape });

const cType: z.ZodType<CType> = z.discriminatedUnion('kind', [
  kind('basic', { name: line }),
  kind('qualified', { type: count, qualifiers: z.array(z.enum(['const', 'volatile', 'restrict'])), atomic: flag }),
  kind(['pointer', 'reference'], { type: count }),
  kind('array', { type: count, length: count.optional() }),
  kind('function', {
    returns: count,
    parameters: indices,
    variadic: z.boolean(),
    convention: name.optional(),
    noreturn: flag,
    noexcept: flag,
  }),
  kind('typedef', { name, type: count, origin, aligned: count.optional() }),
  kind(['struct', 'union'], {
    tag: name.optional(),
    origin,
    body: z
      .object({
        members: z.array(
          z.object({
            name,
            type: count,
            bitWidth: count.optional(),
            bitOffset: count,
            packed: flag,
            aligned: count.optional(),
          }),
        ),
        size: count,
        align: count,
        pack: count.optional(),
        aligned: count.optional(),
      })
      .optional(),
  }),
  kind('enum', {
    tag: name.optional(),
    origin,
    enumerators: namedValues,
    size: count,
    packed: flag,
    fixed: flag,
    scoped: flag,
  }),
]);

const typed = { type: count, castFrom: count.optional() };
const constants = { values: namedValues.optional(), names: namedValues.optional() };
const fieldRef = z.object({ up: count, path: z.array(z.union([count, z.literal('*')])) });
const formula: z.ZodType<Formula<FieldRef>> = z.lazy(() =>
  z.union([fieldRef, z.int(), z.object({ operator: z.enum(OPERATORS), left: formula, right: formula })]),
);
const members = z.array(z.object({ name, node: count, bitWidth: count.optional(), packed: flag }));
const selectors = z.array(z.array(decimal));

const node: z.ZodType<PayloadNode> = z.discriminatedUnion('kind', [
  kind('integer', {
    ...typed,
    encoding: z.enum(['byte', 'bool', 'signed', 'unsigned']),
    signed: z.boolean(),
    size: count,
    ...constants,
  }),
  kind('float', { ...typed, precision: z.enum(['float', 'double', 'long double']) }),
  kind('opaque', { ...typed, ...constants, undecided: line.min(1).optional(), from: count.optional() }),
  kind('pointer', {
    ...typed,
    direction: z.enum(['IN', 'OUT', 'INOUT', 'RETURN', 'INRETURN']),
    usage: z.enum(USAGES),
    element: count,
    sized: z
      .object({ max: count, count: formula.optional(), filled: fieldRef.optional(), terminated: flag })
      .optional(),
    string: count.optional(),
    format: flag,
    freedBy: name.optional(),
  }),
  kind('array', { ...typed, element: count, length: count, string: count.optional() }),
  kind('struct', {
    ...typed,
    members,
    tail: z
      .discriminatedUnion('kind', [
        kind('conformant', { array: indices, count: indices, max: count }),
        kind('sized', { array: indices.optional(), size: z.union([indices, count]), max: count.optional() }),
      ])
      .optional(),
  }),
  kind('union', {
    ...typed,
    members,
    active: z.discriminatedUnion('kind', [
      kind('fixed', { index: count }),
      kind('discriminated', { discriminant: fieldRef, values: selectors }),
      kind('internal', { discriminant: indices, values: selectors }),
    ]),
  }),
  kind('callback', {
    ...typed,
    callees: z.discriminatedUnion('kind', [kind('listed', { names: z.array(name) }), kind('any', { name })]),
  }),
]);

const callable = { name, suid: count.max(2 ** 24 - 1), origin, parameters: members, returns: count.optional() };
const passing = z.enum(['value', 'pool', 'private']).optional();
const routine = z.object({ name, result: z.enum(['void', 'integer', 'bool']), origin });
const interception = z.object({
  context: z.enum(['REFERENCE', 'DEFINITION']),
  mangling: z.enum(['IMPLICIT', 'EXPLICIT']),
  group: name,
});
const formatArgument = z.union([
  z.object({ path: indices }),
  z.object({ integer: decimal }),
  z.object({ float: z.number() }),
  z.object({ text: z.string() }),
]);

const language = z.enum(['c', 'c++']);
const macroAddress = z.union([
  z.object({ address: decimal }),
  z.object({
    variable: name,
    path: z.string().regex(/^(\[\d+\]|\.[\p{L}\p{N}_$]+)*$/u, 'Expected members and indices'),
  }),
]);

const tables = {
  version: z.literal([1, 2, NEWEST_VERSION]),
  language,
  target: z.object({ preset: line, pointerSize: count, settings: z.record(z.string(), line) }),
  types: z.array(cType),
  nodes: z.array(node),
  functions: z.array(
    z.object({
      ...callable,
      type: count,
      callee: z.discriminatedUnion('kind', [
        kind('function', {
          inline: z.boolean(),
          linkage: z.enum(['C', 'C++']),
          interception: interception.optional(),
          weak: flag,
          label: line.optional(),
          variadic: flag,
          definitions: z.object({ names: z.array(name), needs: z.array(name) }).optional(),
        }),
        kind('callback', {}),
        kind('method', { member: name }),
      ]),
      documentation: z.string().optional(),
    }),
  ),
  messages: z.array(
    z.object({
      ...callable,
      smid: count,
      kind: z.enum(['command', 'response', 'two-way', 'broadcast']),
      passing: z.object({ command: passing, response: passing }),
      responses: z.array(name),
    }),
  ),
  tracePoints: z.array(
    z.object({
      name,
      id: count,
      origin,
      payload: count.optional(),
      format: z.object({ text: z.string(), arguments: z.array(formatArgument) }).optional(),
    }),
  ),
  testUnits: z.array(
    z.object({
      ...callable,
      form: z.discriminatedUnion('kind', [
        kind('list', {}),
        kind('class', { type: line }),
        kind('cclass', { type: line, init: name, deinit: name.optional() }),
      ]),
      tests: z.array(routine),
      setup: routine.optional(),
      teardown: routine.optional(),
    }),
  ),
  variables: z
    .array(z.object({ name, type: count, origin, undeclared: language.optional(), node: count, readOnly: flag }))
    .default([]),
  objects: z.array(
    z.object({ name, type: count, origin, undeclared: language.optional(), macro: macroAddress.optional() }),
  ),
  constants: z.array(z.object({ name, text: line, origin })),
  hostMacros: z.array(z.object({ name, parameters: z.array(name).optional(), text: line })).optional(),
  takenNames: lines,
};

const definitions = { defines: lines, undefines: lines, preincludes: lines };

export const databaseSchema: z.ZodType<Database> = z.object({
  format: z.literal('scl-studio-database'),
  ...tables,
  setup: z.object({ headers: lines, includeDirectories: lines, ...definitions }),
  maxPayload: count.optional(),
  proxies: z.array(name).optional(),
  shadowingMacros: z.array(name),
});

const span = z.object({
  file: line,
  start: count,
  line: count,
  column: count,
  end: count,
  endLine: count,
  endColumn: count,
});
const facts = z.array(
  z
    .object({ file: line, names: lines, values: lines, starts: indices, lines: indices, columns: indices })
    .refine(
      ({ file: _, ...lists }) => Object.values(lists).every(({ length }) => length === lists.names.length),
      'Expected lists of one length',
    ),
);

export const metaSchema: z.ZodType<Meta> = z.object({
  format: z.literal('scl-studio-meta'),
  ...tables,
  ...definitions,
  header: line,
  captures: z.array(
    z.object({
      list: z.enum(['functions', 'messages', 'tracePoints', 'testUnits', 'variables']),
      index: count,
      span,
      root: line,
      mentions: count,
    }),
  ),
  qualifiers: z.array(
    z.object({
      root: line,
      onType: z.boolean(),
      address: line,
      property: line,
      fingerprint: line,
      specifier: line,
      span,
    }),
  ),
  sentTypes: lines,
  macros: z.array(name),
  allConstants: z.boolean(),
  values: facts,
  structures: facts,
});
