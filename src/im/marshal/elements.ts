/** Runs of elements: arrays, and what lies behind pointers. */
import type { ArrayNode, NodeId } from '../../scl/language/payload';
import { type Lines, plain } from '../c/code';
import { type Place, storageType } from './place';
import { loop, type Marshaler, move, runtime, type Walk } from './walk';

/** Whether the elements can be copied as they lie. A "fast" byte may be an int at one end. */
export function areBytes({ shape, types }: Pick<Marshaler, 'shape' | 'types'>, element: NodeId): boolean {
  const node = shape.nodes[element];
  if (types.isAtomic(storageType(node))) return false;
  return node.kind === 'integer' && node.encoding === 'byte' && !types.isNamed(storageType(node), /^u?int_fast8_t$/);
}

/** With `updates`, only the characters that differ are written. */
export function transferString(
  walk: Walk,
  element: NodeId,
  address: string,
  limit: string | number,
  updates = false,
): string {
  const { types, shape } = walk.marshaler;
  const moved = (what: string, ...rest: string[]): string =>
    updates
      ? `${runtime(walk, `srUpdate${what}`, address, limit, ...rest)};`
      : move(walk, what, address, limit, ...rest);
  if (areBytes(walk.marshaler, element)) return moved('String');
  const unit = types.declare(types.unqualified(storageType(shape.nodes[element])));
  return moved('WideString', `sizeof(${unit})`);
}

/** `count` elements from `pointer`, which points at the elements' own type. */
export function transferElements(
  walk: Walk,
  element: NodeId,
  pointer: string,
  count: string | number,
  qualifiers: Partial<Place> = {},
): Lines {
  const { marshaler } = walk;
  const { places, types, shape } = marshaler;
  const type = types.unqualified(storageType(shape.nodes[element]));
  const at = (index?: string): Lines =>
    marshaler.transfer(walk, element, { ...places.behind(pointer, type, index), volatile: qualifiers.volatile });
  if (count === 1) return at();
  return areBytes(marshaler, element)
    ? [move(walk, 'Raw', places.bytesAt(pointer, qualifiers, false), count)]
    : loop(walk, 0, count, at);
}

/** `tailLength` replaces the declared length of the array that ends a variable-size struct. */
export function transferArray(walk: Walk, node: ArrayNode, place: Place, tailLength?: string): Lines {
  const { marshaler } = walk;
  const { places, types, shape } = marshaler;
  const length = tailLength ?? node.length;
  const type = storageType(shape.nodes[node.element]);
  const address = places.bytesAt(place.text, place, walk.verb === 'get');
  if (length === 0) return [];
  const asserted = tailLength || walk.pass === 'outs' ? [] : [`SR_ASSERT_LENGTH(${place.text}, ${length});`];

  if (node.string !== undefined) {
    return [
      ...asserted,
      transferString(walk, node.element, address, tailLength ? `SR_LEAST(${length}, ${node.string}u)` : node.string),
    ];
  }
  if (areBytes(marshaler, node.element)) return [...asserted, move(walk, 'Raw', address, length)];
  if (!tailLength || place.unaligned) {
    return [
      ...asserted,
      ...loop(walk, 0, length, (index) => marshaler.transfer(walk, node.element, places.element(place, type, index))),
    ];
  }
  // Indexing past the declared length is undefined, so go through a pointer.
  const pointer = types.pointerTo(types.unqualified(type));
  const first = walk.body.local('first', (name) => types.declare(pointer, name));
  return [
    `${first} = (${types.declare(pointer)})${plain(place.text)};`,
    ...transferElements(walk, node.element, first, length),
  ];
}
