/** Numbers, opaque pointers and callbacks. */
import type { FloatNode, IntegerNode, NodeId, OpaqueNode } from '../../scl/language/payload';
import { hasNarrowDouble } from '../../wire/limits';
import { type Lines, stringLiteral } from '../c/code';
import type { Place } from './place';
import { type Marshaler, move, runtime, type Walk } from './walk';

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

export function getInteger(walk: Walk, node: IntegerNode, place: Place): string {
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

/** Whether the type may be narrower at one end than at the other. */
export function variesInWidth({ types }: Marshaler, node: IntegerNode): boolean {
  if (node.encoding === 'bool' || node.encoding === 'byte' || types.isNamed(node.type, /^u?int\d+_t$/)) return false;
  const bare = types.bare(node.type);
  const isInt = bare.kind === 'enum' || types.isNamed(node.type, /^(unsigned )?int$/);
  return !(isInt ? node.size === 4 : types.isNamed(node.type, /^(unsigned )?(short|long long)$/));
}

/** The target refuses a value that is too wide without saying which. */
function noteWidth(walk: Walk, node: IntegerNode, { text, bitWidth }: Place): Lines {
  if (!walk.marshaler.isHost || bitWidth !== undefined || !variesInWidth(walk.marshaler, node)) return [];
  const [note, type] = node.encoding === 'signed' ? ['srNoteSigned', 'srInt'] : ['srNoteUnsigned', 'srUInt'];
  return [`${runtime(walk, note, `(${type})${text}`, 8 * node.size)};`];
}

export function transferInteger(walk: Walk, node: IntegerNode, place: Place): Lines {
  if (walk.verb === 'get')
    return store(
      walk,
      place,
      getInteger(walk, node, place),
      node.encoding === 'byte' ? node.signed : node.encoding === 'signed',
    );
  return [...checkCast(walk, place), ...noteWidth(walk, node, place), putInteger(walk, node, place)];
}

export function transferFloat(walk: Walk, { precision }: FloatNode, place: Place): Lines {
  const what = precision === 'float' ? 'Float' : 'Double';
  if (walk.verb === 'put') {
    const { isHost, database } = walk.marshaler;
    const isNarrowed = isHost && precision !== 'float' && hasNarrowDouble(database);
    return [
      ...(isNarrowed ? [`${runtime(walk, 'srNoteDouble', `(double)${place.text}`)};`] : []),
      move(walk, precision === 'long double' ? 'LongDouble' : what, place.text),
    ];
  }
  return walk.marshaler.places.assign(walk.body, place, runtime(walk, `srGet${what}`));
}

/** The host refuses it in both directions. The target sends what it has, which a trace shows, and takes only NULL. */
function transferUndecided(walk: Walk, advice: string, place: Place): Lines {
  const isSet = walk.verb === 'put' ? `${place.text} != 0` : `${runtime(walk, 'srGetUnsigned', 64)} != 0`;
  const check = walk.marshaler.isHost
    ? runtime(walk, 'srCheckUndecided', isSet, stringLiteral(advice.replace(/\.$/, '')))
    : runtime(walk, 'srCheck', `!(${isSet})`, 'srERR_UNDECIDED');
  return [`${check};`, ...(walk.verb === 'put' ? [move(walk, 'Unsigned', 0)] : store(walk, place, '0'))];
}

export function transferOpaque(walk: Walk, { undecided }: OpaqueNode, cast: Place): Lines {
  const place = cast.declared ?? cast;
  if (undecided && (walk.marshaler.isHost || walk.verb === 'get')) return transferUndecided(walk, undecided, place);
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
