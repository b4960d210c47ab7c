import { isRecord } from '../../c';
import { dereferenced, type Field, finalArray, PRAGMAS } from '../../scl';
import { calleeOf } from '../../scl/fields/type-facts';
import { integerOf } from '../constants';
import type { OutlineNode } from './nodes';
import type { WizardKind } from './types';

const suits = (pragma: string, field: Field): boolean => PRAGMAS.get(pragma)?.suits?.(field) ?? false;

export function functionPointersOf(struct: Field): Field[] {
  return struct.kind === 'struct' ? struct.parts().filter(({ type }) => calleeOf(type)) : [];
}

/** The struct that a field is, points at, or is the final array of. */
export function structOf(field: Field): Field {
  return field.parent && finalArray(field.parent) === field ? field.parent : dereferenced(field);
}

function fieldWizards(field: Field): WizardKind[] {
  if (field.isParameterList) return suits('scl_conform', field) ? ['conform'] : [];
  const struct = structOf(field);
  // An array of one element, or none, at the end of a struct is likelier a tail than text.
  const isTail = struct === field.parent && field.bare.kind === 'array' && (field.bare.length ?? 0) <= 1;
  if (isTail) return ['conform', 'sizedStruct'];
  const likelyText = field.decision === 'DEF-1' || field.shape?.value.kind === 'string' || field.bare.kind === 'array';
  const fits: [WizardKind, boolean][] = [
    ['union', field.bare.kind === 'union'],
    ['functionPointer', suits('scl_ptr_flist', field)],
    ['string', likelyText && suits('scl_string', field)],
    ['pointer', field.bare.kind === 'pointer'],
    ['string', !likelyText && suits('scl_string', field)],
    ['values', field.kind === 'integer' || field.kind === 'opaque'],
    ['cast', suits('scl_cast', field)],
    ['conform', suits('scl_conform', field)],
    [
      'sizedStruct',
      struct.kind === 'struct' &&
        (field.kind === 'pointer' || !field.parent || field.isPayload) &&
        field.root.kind !== 'variable',
    ],
    ['brew', functionPointersOf(dereferenced(field)).length > 0],
  ];
  return fits.flatMap(([kind, fit]) => (fit ? kind : []));
}

function canCapture({ captured, declaration, macro, model, field }: OutlineNode): boolean {
  if (captured) return captured.kind !== 'callback' && captured.kind !== 'method';
  if (macro) return macro.parameters ? macro.text !== '' : model !== undefined && integerOf(macro) !== undefined;
  if (declaration?.kind === 'function' || declaration?.kind === 'variable') return true;
  const top = declaration && field?.();
  return top !== undefined && isRecord(top.bare) && (top.bare.methods.length > 0 || functionPointersOf(top).length > 0);
}

/** The wizards that suit a node, the likeliest first. */
export function suitableWizards(node: OutlineNode): WizardKind[] {
  const field = node.field?.();
  return [...(field ? fieldWizards(field) : []), ...(canCapture(node) ? (['capture'] as const) : [])];
}
