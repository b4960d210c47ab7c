/** Handles that a call needs, and that the host has no way to come by. */
import { printType, type Type } from '../../c';
import { ELEMENT, type Field, isOutward, RESULT } from '../../scl';
import { pointeeOf, recordOf, withoutArrays } from '../../scl/fields/type-facts';
import type { Catalog } from '../catalog';
import { groupBy } from '../collections';
import { descendants } from '../fields';

/** The same in every unit. */
function keyOf(type: Type | undefined): string | undefined {
  const record = recordOf(type);
  return record && (record.name ? printType(record) : record.typedefName);
}

const handleKey = (field: Field): string | undefined =>
  field.kind === 'opaque' ? keyOf(pointeeOf(field.type)) : undefined;

/** An object's address is also that of its first member. */
function keysAt(type: Type): (string | undefined)[] {
  const element = withoutArrays(type);
  const first = recordOf(element)?.fields[0];
  return [keyOf(element), ...(first ? keysAt(first.type) : [])];
}

/** A pointer to a handle counts whatever its direction, since that has a warning of its own. */
const comesBack = ({ lineage, step }: Field): boolean =>
  step === ELEMENT || lineage.some(({ step, direction }) => step === RESULT || isOutward(direction?.value.direction));

/** For each such type, the parameters that take it. */
export function unsuppliedHandles({ interfaces, objects }: Catalog): Field[][] {
  const tops = [...interfaces.values()].map(({ model, captured }) => ({
    top: model.fieldsOf(captured.root),
    hostCalls: captured.kind === 'function' && !captured.interception,
  }));
  const isBare = (field: Field): boolean => field.isParameter && !field.values && !field.names && !field.decision;
  const wanted = groupBy(
    tops.flatMap(({ top, hostCalls }) => (hostCalls ? top.children().filter(isBare) : [])),
    handleKey,
  );
  for (const { published } of objects.values())
    for (const key of keysAt(published.declaration.type)) wanted.delete(key ?? '');
  for (const { top, hostCalls } of tops) {
    if (wanted.size === 0) break;
    for (const field of descendants(top)) if (!hostCalls || comesBack(field)) wanted.delete(handleKey(field) ?? '');
  }
  return [...wanted.values()];
}
