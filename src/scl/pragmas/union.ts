/** scl_union: which member of a union is active. */
import { compatibleTypes, isInteger, type Span } from '../../c';
import { dereferenced, type Field, isAnonymous } from '../fields/field';
import { checkedReferent, travelOf, wayDown } from '../fields/references';
import { ELEMENT } from '../fields/settings';
import { anonymousUnions } from '../fields/spelling';
import { selectorsOf } from '../fields/unions';
import { refuse } from '../language/rules';
import { findField, selectField } from '../reading/addressing';
import { isIdentifier } from '../reading/arguments';
import type { PragmaDefinition } from '../reading/form';
import { typeClause } from '../reading/reader';

export const sclUnion: PragmaDefinition = {
  name: 'scl_union',
  role: 'qualifier',
  summary:
    "Says which member of a union is active: always the one at an index, or the one that a field's value selects.",
  form: [
    { role: 'target', kind: 'target' },
    { role: 'active', kind: 'field' },
  ],
  suits: (field) => unionAt(field) !== undefined,
  read(args, reader) {
    const union = unionAt(args.target.field);
    if (!union) refuse('UNION-1', args.target.span, `'scl_union' needs a union, but ${typeClause(args.target.field)}.`);
    const target = { ...args.target, field: union };
    reader.pragma.target = union.address;
    const argument = args.get('active');
    const { span } = argument;

    const isConstant =
      reader.scope.evaluate(argument.tokens).ok || reader.program.unit.scope.evaluate(argument.tokens).ok;
    const field = findField(union, argument, reader, 'last');
    if (field || (!isConstant && isIdentifier(argument.text))) {
      const { path } = field ?? selectField(union, argument, reader, 'last');
      reader.qualify(target, 'union', { discriminant: path }, (each, anchor) => {
        checkDiscriminant(each, checkedReferent(each, anchor, path, span), span);
      });
      return;
    }
    const index = reader.integer(argument);
    const count = union.parts().length;
    if (index < 0n || index >= BigInt(count)) {
      refuse('UNION-2', span, `'${union.specifier}' has members 0 to ${count - 1}, so there is no member ${index}.`);
    }
    reader.qualify(target, 'union', { index: Number(index) });
  },
};

/** A pointer stands for its union. An anonymous union has no name: its struct, or one of its members, stands for it. */
export function unionAt(selected: Field): Field | undefined {
  const field = dereferenced(selected);
  if (field.bare.kind === 'union') return field;
  for (let holder = selected.parent; holder && isAnonymous(holder); holder = holder.parent) {
    if (holder.bare.kind === 'union') return holder;
  }
  const unions = anonymousUnions(field);
  return unions.length === 1 ? unions[0] : undefined;
}

function checkDiscriminant(union: Field, discriminant: Field, span: Span): void {
  if (!isInteger(discriminant.type) && !(discriminant.kind === 'opaque' && discriminant.values)) {
    const message = `A discriminant is an integer, or an opaque pointer with scl_values, but ${typeClause(discriminant)}.`;
    refuse('UNION-3', span, message);
  }
  if (discriminant.lineage.includes(union)) checkInternal(union, discriminant, span);
  else {
    const { sent, returned } = travelOf(discriminant, union);
    if (!sent && (!returned || (union.sent && union.root.kind !== 'type'))) {
      const reason = returned ? 'only comes back' : 'lies in a member of a union that may not be active';
      refuse(
        'UNION-4',
        span,
        `'${discriminant.specifier}' must be known when '${union.specifier}' is sent, but it ${reason}.`,
      );
    }
  }
  const selectors = selectorsOf(union, discriminant);
  const idle = union.parts().filter(({ index }) => selectors[index].length === 0);
  if (idle.length > 0) {
    const names = idle.map(({ name, index }) => (name ? `'${name}'` : `member ${index}`)).join(', ');
    refuse('UNION-6', span, `No value of '${discriminant.specifier}' selects ${names}, which will never be sent.`);
  }
}

function checkInternal(union: Field, discriminant: Field, span: Span): void {
  const way = wayDown(union, discriminant);
  if (way.some(({ step }) => step === ELEMENT)) {
    refuse('UNION-5', span, `'${discriminant.specifier}' lies behind a member of the union that it should select.`);
  }
  const offset = way.reduce((sum, { member }) => sum + (member?.bitOffset ?? 0), 0);
  const holds = (field: Field, from: number): boolean => {
    const at = from + (field.member?.bitOffset ?? 0);
    if (field.kind === 'struct' || field.kind === 'union') return field.parts().some((part) => holds(part, at));
    const sameWidth = field.member?.bitWidth === discriminant.member?.bitWidth;
    return at === offset && sameWidth && compatibleTypes(field.declared, discriminant.declared);
  };
  const odd = union.parts().find((member) => !holds(member, 0));
  if (odd) {
    const message = `'${odd.specifier}' has nothing of the same type at the offset of '${discriminant.specifier}'.`;
    refuse('UNION-5', span, message);
  }
}
