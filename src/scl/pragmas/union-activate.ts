/** scl_union_activate: the values of a discriminant that select one member. */
import { note, type Span } from '../../c';
import { dereferenced, type Field, isAnonymous, memberNamed } from '../fields/field';
import { discriminantOf } from '../fields/unions';
import { asHeldBy, bitsOf } from '../fields/values';
import type { NamedValue } from '../language/payload';
import type { Argument } from '../language/pragma';
import { attempt, Refusal, refuse } from '../language/rules';
import { namesMember, type Selection, selectAbsolute, selectRelative } from '../reading/addressing';
import type { PragmaDefinition } from '../reading/form';
import type { Reader } from '../reading/reader';
import { unionAt } from './union';

export const sclUnionActivate: PragmaDefinition = {
  name: 'scl_union_activate',
  role: 'qualifier',
  summary: "Lists the discriminant's values that select one member of a union. Several pragmas add up.",
  form: [
    { role: 'target', kind: 'container' },
    { role: 'member', kind: 'member' },
    { role: 'values', kind: 'constant', repeats: true, missing: 'ACT-3' },
  ],
  suits: (field) => unionAt(field) !== undefined,
  read(args, reader) {
    const { pragma } = reader;
    let given = args.all('values');
    let { span } = args.get('member');
    let selection = selectMember(selectAbsolute(args.get('target'), reader), args.get('member'), reader);
    // The union may be given as a container and a relative specifier, as it is to scl_union.
    if (selection.field.bare.kind === 'union' && namesMember(selection.field, given[0], reader)) {
      selection = selectRelative(selection, given[0], reader);
      [{ span }, ...given] = given;
      if (given.length === 0) refuse('ACT-3', pragma.span, 'At least one value must select the member.');
    }
    const member = ownMember(selection.field);
    const union = member?.parent;
    if (!member || !union) refuse('ACT-2', span, `'${selection.field.specifier}' is not a member of a union.`);
    pragma.target = union.address;
    pragma.roles = { target: [union.specifier], member: [selection.field.name], values: given.map(({ text }) => text) };
    checkDiscriminated(union, args.get('target').span, reader);

    const values = given.map((argument) => reader.namedValue(argument, 'ACT-3', true));
    const activation = { member: member.index, values };
    reader.qualify({ ...selection, field: union, span }, 'activation', activation, (field) => {
      for (const [index, value] of values.entries()) checkValue(field, member.index, value, given[index].span, reader);
    });
  },
};

/** The member of a union that a field is, or lies in by way of anonymous structs. */
function ownMember(field: Field): Field | undefined {
  const { parent } = field;
  if (parent?.bare.kind === 'union') return field;
  return parent && isAnonymous(parent) ? ownMember(parent) : undefined;
}

function selectMember(container: Selection, argument: Argument, reader: Reader): Selection {
  const holder = dereferenced(container.field);
  const name = reader.name(argument);
  const direct = attempt(() => selectRelative(container, argument, reader));
  if (!(direct instanceof Refusal)) return direct;
  const unions = holder
    .parts()
    .map(dereferenced)
    .filter((part) => part.bare.kind === 'union');
  const found = [unionAt(container.field), ...unions].flatMap((union) => (union && memberNamed(union, name)) ?? []);
  const distinct = [...new Set(found)];
  if (distinct.length === 1) return { ...container, field: distinct[0] };
  if (distinct.length > 1) {
    refuse(
      'ACT-2',
      argument.span,
      `Several unions in '${holder.specifier}' have a member '${name}'. Name the union too.`,
    );
  }
  const { diagnostic } = direct;
  throw new Refusal(diagnostic.code === 'ADDR-1' ? { ...diagnostic, code: 'ACT-2' } : diagnostic);
}

function checkDiscriminated(union: Field, span: Span, { program }: Reader): void {
  const choice = union.union;
  if (choice && 'discriminant' in choice.value) return;
  if (choice?.pragma) {
    const notes = [note(choice.pragma.span, 'Its member is fixed here.')];
    refuse('ACT-1', span, `'${union.specifier}' always has the same member, so no value selects one.`, { notes });
  }
  // Selected by its type, the union may have been given its discriminant where it is used.
  const isGivenFurtherOut = program.store.inOrder.some(({ property, value, pragma }) => {
    const isDiscriminant = property === 'union' && typeof value === 'object' && 'discriminant' in value;
    return isDiscriminant && program.targets.get(pragma)?.field.bare === union.bare;
  });
  if (union.root.kind === 'type' && isGivenFurtherOut) return;
  refuse('ACT-1', span, `'${union.specifier}' has no discriminant yet. Put an scl_union before this pragma.`);
}

function checkValue(union: Field, member: number, { name, value }: NamedValue, span: Span, { pragma }: Reader): void {
  const discriminant = discriminantOf(union);
  if (!discriminant || (discriminant.kind !== 'integer' && discriminant.kind !== 'opaque')) return;
  const held = asHeldBy(discriminant, value);
  const what = name === value ? value : `'${name}', which is ${value},`;
  if (held === undefined) {
    refuse('ACT-5', span, `${what} does not fit the ${bitsOf(discriminant)} bits of '${discriminant.specifier}'.`);
  }
  if (discriminant.values?.value.every((each) => each.value !== held)) {
    refuse('ACT-5', span, `${what} is not among the values of '${discriminant.specifier}'.`);
  }
  // A pragma rooted further out overrides; only those on one specifier contradict each other.
  const { activations } = union;
  const own = activations.findIndex((each) => each.pragma === pragma);
  const rival = activations.slice(0, Math.max(own, 0)).find((other) => {
    const sameValue = other.value.values.some((each) => asHeldBy(discriminant, each.value) === held);
    return other.pragma?.target === pragma.target && other.value.member !== member && sameValue;
  });
  if (rival?.pragma) {
    const notes = [note(rival.pragma.span, 'It is listed here too.')];
    refuse('ACT-4', span, `${what} selects '${union.parts()[rival.value.member].name}' already.`, { notes });
  }
}
