/** A shared pointer travels as a reference. What it points at travels apart, as changes. */
import type { PointerNode } from '../../scl/language/payload';
import { passingOf } from '../../wire/kinds';
import { mostElements } from '../../wire/tally';
import type { Lines } from '../c/code';
import { Unsupported } from '../options/problems';
import { roomOf } from './counts';
import type { Place } from './place';
import { runtime, type Walk } from './walk';

export const flagsText = (flags: readonly string[]): string => flags.map((name) => `sr${name}`).join(' | ') || '0';

export function transferShared(walk: Walk, node: PointerNode, place: Place): Lines {
  const { marshaler, pass, verb } = walk;
  const { places, shape, sharing } = marshaler;
  if (pass === 'outs' || (pass === 'command' && node.direction === 'RETURN')) return [];
  if (place.declared && !places.isPointer(place.declared.type))
    throw new Unsupported('an integer that is cast to a pointer cannot be shared');
  if (shape.hasOutsideRefs(node.element))
    throw new Unsupported('a shared object takes a count or a discriminant from outside itself');
  const max = mostElements(node);
  const count = roomOf(walk.scope, node, pass === 'command');
  // What the Owner hands out must outlast the call, for the User to read.
  const flags = new Set([...passingOf(node), ...(pass === 'values' ? (['LASTING'] as const) : [])]);
  const rest = [sharing.kinds.indexOf(node), count, `${max}UL`, flagsText([...flags])];
  const target = place.declared ?? place;
  if (verb === 'put') return [`${runtime(walk, 'srPutShared', sharing.state, target.text, ...rest)};`];
  return places.assign(
    walk.body,
    target,
    places.converted(target, runtime(walk, 'srGetShared', sharing.state, ...rest)),
  );
}
