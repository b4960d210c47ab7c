/** Finds counts and discriminants. */

import { childrenOf, isSharing, type NodeId, type PayloadNode } from '../../scl/language/payload';
import type { Pass } from '../../wire/shape';
import { hex, plain } from '../c/code';
import { Unsupported } from '../options/problems';
import { type Place, storageType } from './place';
import type { Field, Marshaler, Need, Scope } from './walk';

/** The member of a record that is walked in `pass`. */
export const fieldAt = (id: NodeId, place: Place, pass: Pass): Field => ({
  id,
  place,
  sent: true,
  returned: pass === 'values',
  guards: [],
});

export function follow(marshaler: Marshaler, start: Field, path: (number | '*')[]): Field {
  const { shape, places, types } = marshaler;
  let field = start;
  for (const step of path) {
    const node = shape.nodes[field.id];
    const place = places.view(field.place, node);
    if (node.kind === 'pointer') {
      if (isSharing(node.usage)) throw new Unsupported('a count or discriminant lies behind a shared pointer');
      if (node.usage === 'MALLOC') throw new Unsupported('a count or discriminant lies behind a MALLOC pointer');
      const type = storageType(shape.nodes[node.element]);
      const pointee = types.bare(place.type);
      const same = pointee.kind === 'pointer' && types.bareId(pointee.type) === types.bareId(type);
      field = {
        id: node.element,
        place: places.behind(same ? place.text : `(${types.declare(types.pointerTo(type))})${plain(place.text)}`, type),
        sent: field.sent && node.direction !== 'OUT' && node.direction !== 'RETURN',
        returned: node.direction !== 'IN',
        guards: [...field.guards, place.text],
      };
      // A message's payload that is passed by pointer has no step for it.
      if (step !== '*') field = follow(marshaler, field, [step]);
    } else if (step !== '*' && 'members' in node) {
      field = { ...field, id: node.members[step].node, place: places.member(place, node.members[step]) };
    }
  }
  return field;
}

function numberIn({ database }: Marshaler, node: PayloadNode, text: string): string {
  if (node.kind === 'opaque') {
    const bits = database.target.pointerSize * 8;
    return bits < 64 ? `SR_NARROWED((srAddress)${text}, ${hex(2 ** bits - 1)})` : `(srAddress)${text}`;
  }
  // Both ends must read a plain char alike.
  if (node.kind === 'integer' && node.encoding === 'byte')
    return `(${node.signed ? 'signed' : 'unsigned'} char)${text}`;
  return text;
}

export const addressIn = (place: Place): string => `(srAddress)${(place.declared ?? place).text}`;

/** Of what a followed pointer points at. */
export function elementSizeOf({ shape, types }: Marshaler, { id }: Field): string {
  const [element] = childrenOf(shape.nodes[id]);
  return `sizeof(${types.declare(types.unqualified(storageType(shape.nodes[element])))})`;
}

/** `begin` is given for the end of a buffer, whose number is its distance. */
export function numberAt(
  marshaler: Marshaler,
  field: Field,
  { role, otherwise }: Pick<Need, 'role' | 'otherwise'>,
  begin?: Field,
): string {
  const node = marshaler.shape.nodes[field.id];
  if (otherwise !== undefined && !field.sent) return `${otherwise}`;
  if (role === 'sent' || role === 'returned') return field[role] ? '1' : '0';
  if (role === 'filled' && !field.returned) return 'SR_ABSENT';
  const number = begin
    ? `srDistance(${addressIn(begin.place)}, ${addressIn(field.place)}, ${elementSizeOf(marshaler, begin)})`
    : numberIn(marshaler, node, marshaler.places.valueOf(marshaler.places.view(field.place, node)));
  const isUnsigned = role === 'operand' && node.kind === 'integer' && node.encoding === 'unsigned';
  const whole = isUnsigned ? `srUnsignedOperand((srUInt)${number})` : `(srInt)${number}`;
  const [value, absent] =
    role === 'count' ? [`${begin ? 'srRoomFor' : 'SR_COUNT'}(${number})`, '0'] : [whole, 'SR_ABSENT'];
  return field.guards.length > 0 ? `(${field.guards.join(' && ')} ? ${value} : ${absent})` : value;
}

/** The scope inside a record or a parameter list. */
export function recordScope(marshaler: Marshaler, member: (index: number) => Field, outer: Scope): Scope {
  const at = ([first, ...rest]: Need['path']): Field => follow(marshaler, member(first as number), rest);
  const scope = (need: Need): string => {
    if (need.up > 0) return outer({ ...need, up: need.up - 1 });
    const field = at(need.path);
    const node = marshaler.shape.nodes[field.id];
    const from = node.kind === 'opaque' ? node.from : undefined;
    return numberAt(marshaler, field, need, from === undefined ? undefined : at(need.path.with(-1, from)));
  };
  return Object.assign(scope, { member });
}

export const NO_SCOPE: Scope = () => {
  throw new Error('A count or discriminant lies outside its payload.');
};
