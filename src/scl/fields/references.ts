/** Counts and discriminants: the fields that other fields depend on. */
import type { Span } from '../../c';
import type { FieldRef } from '../language/payload';
import { refuse } from '../language/rules';
import { dereferenced, type Field } from './field';
import { ELEMENT, type Path } from './settings';

/** The field at a pragma's path. A single pointer stands for what it points at. */
export function referent(anchor: Field, path: Path): Field | undefined {
  const field = anchor.at(path);
  return field?.shape?.value.kind === 'single' ? dereferenced(field) : field;
}

/** The pointer from which this one's distance is counted, as in `end - begin`. */
export function beginningOf(end: Field): Field | undefined {
  const shape = end.shape?.value;
  return shape?.kind === 'opaque' && shape.from !== undefined ? end.parent?.at([shape.from]) : undefined;
}

/** The nearest field that is, or holds, both. */
export function commonAncestor(first: Field, second: Field): Field {
  const others = second.lineage;
  return first.lineage.findLast((field, depth) => others[depth] === field) ?? others[0];
}

/** The fields after `ancestor`, down to `field`. */
export function wayDown(ancestor: Field, field: Field): Field[] {
  return field.lineage.slice(ancestor.depth + 1);
}

/** The referent, if it is one value that `user` can reach. */
export function checkedReferent(user: Field, anchor: Field, path: Path, span: Span): Field {
  const field = referent(anchor, path);
  if (!field) refuse('ADDR-1', span, `A later cast has hidden the field that '${user.specifier}' depends on.`);
  if (user.lineage.includes(field)) refuse('ADDR-4', span, `'${user.specifier}' cannot depend on itself.`);
  for (const { step, parent } of wayDown(commonAncestor(user, field), field)) {
    if (step !== ELEMENT || !parent) continue;
    if (parent.kind === 'opaque') {
      refuse('ADDR-2', span, `'${parent.specifier}' is opaque, so '${field.specifier}' is never sent.`);
    }
    if (parent.shape?.value.kind !== 'single') {
      refuse('ADDR-4', span, `'${parent.specifier}' has several elements, so '${field.specifier}' is not one value.`);
    }
  }
  return field;
}

/** The ways that `field` goes whenever `user` travels: none, if it lies in a union's member that may be inactive. */
export function travelOf(field: Field, user: Field): { sent: boolean; returned: boolean } {
  const certain = wayDown(commonAncestor(user, field), field).every(({ parent, index }) => {
    const choice = parent?.union?.value;
    return !choice || ('index' in choice && choice.index === index);
  });
  return { sent: certain && field.sent, returned: certain && field.returned };
}

export function fieldRef(user: Field, field: Field): FieldRef {
  const holder = commonAncestor(user, field);
  const between = wayDown(holder, user).slice(0, -1);
  return {
    up: between.filter(({ kind }) => kind === 'struct' || kind === 'union').length,
    path: wayDown(holder, field).map(({ step, index }) => (step === ELEMENT ? '*' : index)),
  };
}

/** The member indices from `holder` down to `field`, with no pointer between. */
export function memberPath(holder: Field, field: Field): number[] {
  return wayDown(holder, field).map(({ index }) => index);
}
