/** How the Studio presents the fields of a payload. What is in force was decided in `scl`. */
import { printType } from '../c';
import {
  beginningOf,
  coveringTail,
  discriminantOf,
  ELEMENT,
  type Field,
  isAnonymous,
  RESULT,
  referent,
  selectorsOf,
} from '../scl';
import { type Formula, mapFormula, operandsOf, printFormula } from '../scl/language/formula';

/** The most fields that one walk visits, since a tree may be endless. */
const MOST_FIELDS = 3000;

/** Nothing says how long it is, so nothing of it is sent. */
export function lacksLength(field: Field): boolean {
  return field.bare.kind === 'array' && !field.bare.length && field.parent?.kind === 'struct' && !coveringTail(field);
}

/** The fields shown beneath one. A pointer or array leads straight to its struct's members, and text has none. */
export function shownChildren(field: Field): Field[] {
  const shape = field.shape?.value;
  if (shape?.kind === 'string' || (shape?.kind === 'sized' && shape.string !== undefined)) return [];
  const children = field.children();
  const [first] = children;
  return first?.step === ELEMENT && first.kind === 'struct' ? first.children() : children;
}

/** It lies inside another value of its own struct or union, as in a linked list. */
export function repeats(field: Field): boolean {
  const { bare } = field.children().find(({ step }) => step === ELEMENT) ?? field;
  if (bare.kind !== 'struct' && bare.kind !== 'union') return false;
  return field.lineage.slice(0, -1).some((above) => above.bare === bare);
}

/** The fields shown beneath one, to any depth, each recursive type once. */
export function descendants(top: Field): Field[] {
  const found: Field[] = [];
  const visit = (field: Field): void => {
    for (const child of shownChildren(field)) {
      if (found.length >= MOST_FIELDS) return;
      found.push(child);
      if (!repeats(child)) visit(child);
    }
  };
  visit(top);
  return found;
}

export function labelOf(field: Field): string {
  const { parent } = field;
  if (!parent) return field.name;
  if (isAnonymous(field)) return `(${field.bare.kind})`;
  if (field.step === RESULT) return field.isPayload ? 'response' : 'return';
  if (field.isPayload && field.root.kind === 'variable') return field.root.name;
  if (field.step !== ELEMENT) return field.isPayload ? 'payload' : field.name;
  return parent.bare.kind === 'array' || parent.shape?.value.kind === 'sized'
    ? `${labelOf(parent)}[]`
    : `*${labelOf(parent)}`;
}

export function typeTextOf({ cast, type, declared, member, context }: Field): string {
  const text = printType(cast ? type : declared, '', context.unit.options.language);
  return member?.bitWidth === undefined ? text : `${text} : ${member.bitWidth}`;
}

/** The fields that give a sized pointer its count and what comes back of it. */
export function countsOf(field: Field): { count?: Formula<Field>; filled?: Field } {
  const { shape } = field;
  if (shape?.value.kind !== 'sized') return {};
  const { count, filled } = shape.value;
  const isWhole = count && operandsOf(count).every((path) => referent(shape.anchor, path));
  return {
    count: isWhole ? mapFormula(count, (path) => referent(shape.anchor, path) ?? field) : undefined,
    filled: filled && referent(shape.anchor, filled),
  };
}

/** As in `len + 1` or `end - begin`. */
export const countLabel = (count: Formula<Field>): string =>
  printFormula(count, (field) => {
    const begin = beginningOf(field);
    return begin ? `${labelOf(field)} - ${labelOf(begin)}` : labelOf(field);
  });

/** A union's choice in a few words. */
export function unionTextOf(field: Field): string {
  const discriminant = discriminantOf(field);
  if (discriminant) return `by ${labelOf(discriminant)}`;
  const choice = field.union?.value;
  const active = choice && 'index' in choice ? field.parts()[choice.index] : undefined;
  return active ? `always ${labelOf(active)}` : 'no member';
}

/** The names of the values that make a union's member the active one. */
export function selectorNames({ parent, index }: Field): string[] | undefined {
  const discriminant = parent && discriminantOf(parent);
  if (!discriminant) return undefined;
  const named = [...parent.activations.flatMap(({ value }) => value.values), ...(discriminant.values?.value ?? [])];
  return selectorsOf(parent, discriminant)[index].map(
    (value) => named.find((each) => each.value === value)?.name ?? value,
  );
}
