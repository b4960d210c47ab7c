/** scl_ptr: the direction and usage of a pointer. */
import { isVoid, layoutOf, whyNoLayout } from '../../c';
import type { Field } from '../fields/field';
import type { Properties } from '../fields/settings';
import { calleeOf, isDataPointer, isErroneous, pointeeOf, recordOf } from '../fields/type-facts';
import { isSharing, USAGES } from '../language/payload';
import { refuse } from '../language/rules';
import type { PragmaDefinition, Slot } from '../reading/form';
import type { Arguments } from '../reading/matching';
import { type Reader, typeClause } from '../reading/reader';

const DIRECTIONS = ['IN', 'OUT', 'INOUT', 'RETURN', 'INRETURN'] as const;

export const POINTER_FORM: Slot[] = [
  { role: 'target', kind: 'target' },
  { role: 'direction', kind: 'keyword', keywords: DIRECTIONS, missing: 'PTR-4' },
  { role: 'usage', kind: 'keyword', keywords: USAGES, missing: 'PTR-4' },
];

export const sclPtr: PragmaDefinition = {
  name: 'scl_ptr',
  role: 'qualifier',
  summary: 'Says which way the data behind a pointer goes, and who owns its memory.',
  form: POINTER_FORM,
  suits: isFollowable,
  read(args, reader) {
    const { target } = args;
    const given = readPointer(args, reader);
    reader.qualify(target, 'direction', given, (field) => {
      // A result need only say where it points.
      if (isSharing(given.usage) && !field.sent) return;
      if (field.shape?.value.kind !== 'single' || !isVoid(pointeeOf(field.type) ?? field.type)) return;
      const message = `'${field.specifier}' points at 'void'. Cast it first, or use scl_ptr_sized to send bytes.`;
      refuse('PTR-2', target.span, message);
    });
  },
};

export function isFollowable({ type }: Field): boolean {
  return isDataPointer(type);
}

/** What scl_ptr and scl_ptr_sized have in common. */
export function readPointer(args: Arguments, reader: Reader): Properties['direction'] {
  const { field, span } = args.target;
  const direction = reader.keyword(args.get('direction'), DIRECTIONS, 'PTR-4', 'direction');
  const usage = reader.keyword(args.get('usage'), USAGES, 'PTR-4', 'usage');
  const pointee = pointeeOf(field.type);
  if (!pointee || !isFollowable(field)) {
    const advice = field.isParameterList || recordOf(field.type) ? ' Name the pointer in it.' : '';
    const other = calleeOf(field.type) ? ' Use scl_ptr_flist for a function pointer.' : advice;
    refuse('PTR-1', span, `'${reader.pragma.name}' needs a pointer to data, but ${typeClause(field)}.${other}`);
  }
  if (!isVoid(pointee) && !isErroneous(pointee) && !layoutOf(pointee, reader.program.unit.target)) {
    refuse('PTR-3', span, `What '${field.specifier}' points at has no size: ${whyNoLayout(pointee)}.`);
  }
  return { direction, usage };
}
