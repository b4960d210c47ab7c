/** scl_values and scl_names give a field named constants. Only the first limits it to them. */
import { bare, isInteger } from '../../c';
import type { Field } from '../fields/field';
import type { Properties } from '../fields/settings';
import { asHeldBy, bitsOf, enumeratorsOf } from '../fields/values';
import type { NamedValue } from '../language/payload';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';
import { type Reader, typeClause } from '../reading/reader';

const isScalar = (field: Field): boolean => isInteger(field.type) || field.bare.kind === 'pointer';

function listing(property: 'values' | 'names', summary: string): PragmaDefinition {
  return {
    name: `scl_${property}`,
    role: 'qualifier',
    summary,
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
      reader.qualify(target, property, values, (field) => {
        if (field.kind === 'integer' || field.kind === 'opaque') return;
        fail(field, ` Make it opaque, or select what it points at with '*${field.specifier}'.`);
      });
    },
  };
}

export const sclValues = listing(
  'values',
  'Limits an integer or an opaque pointer to the listed constants, or to those of one enum.',
);

export const sclNames = listing('names', 'Names some values of an integer or an opaque pointer, and refuses none.');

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

function readList(given: Argument[], field: Field, reader: Reader): Properties['values'] {
  const seen = new Set<string>();
  return given.map((argument) => {
    const named = reader.namedValue(argument, 'VAL-2', field.bare.kind === 'pointer');
    const held = checkWidth(field, named, argument);
    if (seen.has(held)) return { ...named, alias: true };
    seen.add(held);
    return named;
  });
}
