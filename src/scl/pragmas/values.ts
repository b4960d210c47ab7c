/** scl_values: a field holds one of a set of named constants. */
import { bare, isInteger } from '../../c';
import type { Field } from '../fields/field';
import { asHeldBy, bitsOf, enumeratorsOf } from '../fields/values';
import type { NamedValue } from '../language/payload';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';
import { type Reader, typeClause } from '../reading/reader';

const isScalar = (field: Field): boolean => isInteger(field.type) || field.bare.kind === 'pointer';

export const sclValues: PragmaDefinition = {
  name: 'scl_values',
  role: 'qualifier',
  summary: 'Limits an integer or an opaque pointer to the listed constants, or to those of one enum.',
  form: [
    { role: 'target', kind: 'target' },
    { role: 'values', kind: 'constant', repeats: true, missing: 'VAL-2' },
  ],
  suits: isScalar,
  read(args, reader) {
    const { target } = args;
    const fail = (field: Field, advice = ''): never =>
      refuse('VAL-1', target.span, `Values need an integer or an opaque pointer, but ${typeClause(field)}.${advice}`);
    if (!isScalar(target.field)) fail(target.field);
    const given = args.all('values');
    const values = readEnum(given, target.field, reader) ?? readList(given, target.field, reader);
    reader.qualify(target, 'values', values, (field) => {
      if (field.kind === 'integer' || field.kind === 'opaque') return;
      fail(field, ` Make it opaque, or select what it points at with '*${field.specifier}'.`);
    });
  },
};

function checkWidth(field: Field, { name, value }: NamedValue, argument: Argument): string {
  const held = asHeldBy(field, value);
  if (held !== undefined) return held;
  const what = name === value ? value : `'${name}', which is ${value},`;
  return refuse('VAL-3', argument.span, `${what} does not fit the ${bitsOf(field)} bits of '${field.specifier}'.`);
}

function readEnum(given: Argument[], field: Field, reader: Reader): NamedValue[] | undefined {
  const [argument] = given;
  const parsed = reader.scope.evaluate(argument.tokens).ok ? undefined : reader.scope.parseType(argument.tokens);
  if (!parsed?.ok) return undefined;
  const type = bare(parsed.value);
  if (type.kind !== 'enum' || type.enumerators.length === 0) {
    refuse('VAL-2', argument.span, `'${argument.text}' is not an enum with constants.`);
  }
  if (given.length > 1) refuse('VAL-2', given[1].span, 'An enum stands alone: list either one enum, or constants.');
  const values = enumeratorsOf(type);
  for (const each of values) checkWidth(field, each, argument);
  return values;
}

function readList(given: Argument[], field: Field, reader: Reader): NamedValue[] {
  const byValue = new Map<string, NamedValue>();
  for (const argument of given) {
    const named = reader.namedValue(argument, 'VAL-2', field.bare.kind === 'pointer');
    const held = checkWidth(field, named, argument);
    const first = byValue.get(held);
    if (!first) byValue.set(held, named);
    else
      reader.warn('VAL-4', argument.span, `'${named.name}' has the same value as '${first.name}', whose name is kept.`);
  }
  return [...byValue.values()];
}
