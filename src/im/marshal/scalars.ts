/** Numbers, opaque pointers and callbacks. */
import type { FloatNode, IntegerNode, NodeId } from '../../scl/language/payload';
import type { Lines } from '../c/code';
import type { Place } from './place';
import { move, runtime, type Walk } from './walk';

function bitsOf(walk: Walk, place: Place): string | number {
  const { types } = walk.marshaler;
  return place.bitWidth ?? `SR_BITS(${place.declared ? types.declare(place.type) : place.text})`;
}

export function store(walk: Walk, place: Place, value: string, signed = false): Lines {
  return walk.marshaler.places.store(walk.body, place, value, signed);
}

/** Two types that are as wide as each other on the target need not be so here. */
function checkCast(walk: Walk, { text, type, declared }: Place): Lines {
  const { places, types } = walk.marshaler;
  if (!declared) return [];
  const wide = places.isPointer(declared.type) ? '(srAddress)' : '';
  const back =
    wide ||
    `(${types.bare(declared.type).kind === 'enum' ? 'srInt' : types.declare(types.unqualified(declared.type))})`;
  const narrower = `sizeof(${types.declare(type)}) < sizeof ${declared.text}`;
  return [
    `if (${narrower}) ${runtime(walk, 'srCheck', `${back}${text} == ${back}${places.valueOf(declared)}`, 'srERR_TOO_WIDE')};`,
  ];
}

function putInteger(walk: Walk, node: IntegerNode, place: Place): string {
  const { types, places } = walk.marshaler;
  const value = places.valueOf(place);
  const isEnum = types.bare(place.type).kind === 'enum';
  if (node.encoding === 'bool') return move(walk, 'Byte', value === place.text ? `${value} != 0` : value);
  if (node.encoding === 'byte')
    return move(walk, 'Byte', types.isNamed(place.type, /^uint_fast8_t$/) ? `(int)${value}` : value);
  if (node.encoding === 'signed') return move(walk, 'Signed', isEnum ? `(srInt)${place.text}` : place.text);
  const mayBeSigned = isEnum || node.signed || types.isNamed(place.type, /^wchar_t$/);
  return mayBeSigned
    ? move(walk, 'Bits', `(srUInt)${place.text}`, bitsOf(walk, place))
    : move(walk, 'Unsigned', place.text);
}

function getInteger(walk: Walk, node: IntegerNode, place: Place): string {
  if (node.encoding === 'bool') return runtime(walk, 'srGetBool');
  if (node.encoding !== 'byte') {
    const bits = place.declared
      ? `SR_LEAST(${bitsOf(walk, place)}, ${bitsOf(walk, place.declared)})`
      : bitsOf(walk, place);
    return runtime(walk, node.encoding === 'signed' ? 'srGetSigned' : 'srGetUnsigned', bits);
  }
  const byte = `${node.signed ? '(signed char)' : ''}${runtime(walk, 'srGetByte')}`;
  return place.bitWidth === undefined ? byte : runtime(walk, 'srFit', byte, place.bitWidth, node.signed ? 1 : 0);
}

export function transferInteger(walk: Walk, node: IntegerNode, place: Place): Lines {
  if (walk.verb === 'get')
    return store(
      walk,
      place,
      getInteger(walk, node, place),
      node.encoding === 'byte' ? node.signed : node.encoding === 'signed',
    );
  return [...checkCast(walk, place), putInteger(walk, node, place)];
}

export function transferFloat(walk: Walk, { precision }: FloatNode, place: Place): Lines {
  const what = precision === 'float' ? 'Float' : 'Double';
  if (walk.verb === 'put') return [move(walk, precision === 'long double' ? 'LongDouble' : what, place.text)];
  return walk.marshaler.places.assign(walk.body, place, runtime(walk, `srGet${what}`));
}

export function transferOpaque(walk: Walk, cast: Place): Lines {
  const place = cast.declared ?? cast;
  if (walk.marshaler.places.isPointer(place.type)) {
    if (walk.verb === 'put') return [move(walk, 'Address', `(srAddress)${place.text}`)];
  } else if (walk.verb === 'put') {
    return [move(walk, 'Bits', `(srUInt)${place.text}`, bitsOf(walk, place))];
  }
  return store(walk, place, runtime(walk, 'srGetAddress', bitsOf(walk, place)));
}

export function transferCallback(walk: Walk, id: NodeId, place: Place): Lines {
  const routine = walk.marshaler.callbackRoutine(walk.verb, id);
  if (walk.verb === 'put') return [`${runtime(walk, routine, `(srFunction)${place.text}`)};`];
  return store(walk, place, runtime(walk, routine));
}
