/** scl_cast: the host treats a field as another type of the same size. */
import { bare, isInteger, layoutOf, note, printType, type Span, type Type } from '../../c';
import { type Field, keepsWidth } from '../fields/field';
import { typeKeys } from '../fields/root';
import type { Setting } from '../fields/settings';
import { elementOf, isDataPointer, membersOf, recordOf } from '../fields/type-facts';
import type { SclPragma } from '../language/pragma';
import { refuse } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';
import type { Program } from '../reading/program';
import { typeClause } from '../reading/reader';

const isScalar = (type: Type): boolean => isInteger(type) || bare(type).kind === 'pointer';

export const sclCast: PragmaDefinition = {
  name: 'scl_cast',
  role: 'qualifier',
  summary: 'The host treats an integer or a pointer as another type of the same size.',
  form: [
    { role: 'target', kind: 'target' },
    { role: 'type', kind: 'type' },
  ],
  suits: (field) => isScalar(field.type) || field.cast !== undefined,
  read(args, reader) {
    const { target } = args;
    const { field, span } = target;
    const type = reader.type(args.get('type'), 'CAST-2');
    if (reader.repeats(field, 'cast', type)) return;
    if (!isScalar(field.type) && !field.cast) {
      refuse('CAST-1', span, `Only an integer or a pointer can be cast, but ${typeClause(field)}.`);
    }
    if (field.member?.bitWidth !== undefined) {
      refuse('CAST-4', span, `'${field.specifier}' is a bit-field, which cannot be cast. Use scl_values.`);
    }
    const earlier = describedBy(field, reader.program);
    if (earlier) {
      const notes = [note(earlier.span, `The earlier '${earlier.name}' is here.`)];
      const message = `An earlier pragma describes '${field.specifier}' or data below it. A cast must come first.`;
      refuse('CAST-5', span, message, { notes });
    }
    checkNewType(field, type, args.get('type').span);
    reader.qualify(target, 'cast', type, (each) => {
      // A typedef's cast may reach a bit-field, which can take an enum's values but not become a pointer.
      if (each.member?.bitWidth !== undefined && !isInteger(each.type)) {
        refuse('CAST-4', span, `'${each.specifier}' is a bit-field, which cannot be cast.`);
      }
      if (holdsItself(each)) {
        refuse(
          'CAST-2',
          span,
          `'${field.specifier}' cannot become '${printType(type)}', which would then hold itself.`,
        );
      }
    });
  },
};

/** Whether one cast applies again within the union that it made, with no pointer between. */
function holdsItself(field: Field, above: readonly unknown[] = []): boolean {
  const cast = field.cast?.pragma;
  if (!cast || field.bare.kind !== 'union') return false;
  return above.includes(cast) || field.parts().some((part) => holdsItself(part, [...above, cast]));
}

function checkNewType(field: Field, type: Type, span: Span): void {
  const { target } = field.context.unit;
  const union = recordOf(type);
  const members = union?.kind === 'union' ? membersOf(union) : [];
  const isPointerUnion = members.length > 0 && members.every((member) => bare(member.type).kind === 'pointer');
  if (!isScalar(type) && !(isPointerUnion && isDataPointer(field.type))) {
    const allowed = isDataPointer(field.type)
      ? 'an integer, a pointer or a union of pointers'
      : 'an integer or a pointer';
    refuse('CAST-2', span, `'${field.specifier}' can become ${allowed}, but not '${printType(type)}'.`);
  }
  const [from, to] = [layoutOf(field.type, target)?.size, layoutOf(type, target)?.size];
  if (from !== to && !keepsWidth(field.type, type)) {
    refuse(
      'CAST-3',
      span,
      `A cast keeps the size, but '${field.specifier}' has ${from} bytes and '${printType(type)}' has ${to}.`,
    );
  }
}

/** An earlier qualifier that selects some of the same run-time values. */
function describedBy(field: Field, { store, targets }: Program): SclPragma | undefined {
  const here = field.matches.flatMap(({ branch }) => branch.below());
  const types = new Set<Type>([field.type]);
  let below: Setting | undefined;
  for (const type of types) {
    for (const key of typeKeys(type)) below ??= store.root(key)?.below()[0];
    const record = recordOf(type);
    for (const part of record ? membersOf(record).map((member) => member.type) : [elementOf(type)]) {
      if (part) types.add(part);
    }
  }
  const found = here[0] ?? below;
  if (found || field.root.kind !== 'type') return found?.pragma;
  // A cast on a type also reaches the fields of that type which pragmas further out have qualified.
  for (const [pragma, target] of targets)
    if (target.field.lineage.some((each) => isSelected(each, field))) return pragma;
  return undefined;
}

/** Whether the specifier of `selector`, which is rooted at a type, selects `field`. */
function isSelected(field: Field | undefined, selector: Field): boolean {
  if (!field) return false;
  if (selector.parent) return field.step === selector.step && isSelected(field.parent, selector.parent);
  return !field.isParameterList && [field.declared, field.type].flatMap(typeKeys).includes(selector.root.key);
}
