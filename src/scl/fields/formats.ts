/** The formats of functions like printf. */
import type { Field } from './field';
import { strongest } from './precedence';
import { isBasic, pointeeOf } from './type-facts';

export function isBeforeEllipsis(field: Field): boolean {
  const owner = field.parent?.bare;
  const pointee = pointeeOf(field.type);
  const isLast = owner?.kind === 'function' && owner.variadic && field.index === owner.parameters.length - 1;
  return isLast && pointee !== undefined && isBasic(pointee, 'char');
}

export const isFormat = (field: Field): boolean =>
  isBeforeEllipsis(field) && (field.root.likePrintf || strongest(field.matches, 'format') !== undefined);

/** It belongs to a variadic function that is not like printf, of which every call is refused. */
export function isNeverSent({ lineage: [top] }: Field): boolean {
  return top.bare.kind === 'function' && top.bare.variadic && !top.parts().some(isFormat);
}
