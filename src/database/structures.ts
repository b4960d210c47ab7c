/**
 * Digests of named types, by which two headers' types of one name are told apart (HDR-3). They are stored in `.meta`
 * files, so a change to them is a change of that format.
 */
import type { TypeId } from '../scl';
import type { CType } from './database';

/** A typedef's name, or a tag with its keyword. */
export function nameOf(type: CType): string | undefined {
  if (type.kind === 'typedef') return type.name;
  return 'tag' in type && type.tag !== undefined ? `${type.kind} ${type.tag}` : undefined;
}

/** Two rounds of FNV-1a with different primes. */
function hash(text: string): string {
  let [a, b] = [0x811c9dc5, 0x811c9dc5];
  for (let index = 0; index < text.length; index++) {
    a = Math.imul(a ^ text.charCodeAt(index), 0x01000193);
    b = Math.imul(b ^ text.charCodeAt(index), 0x5bd1e995);
  }
  return (a >>> 0).toString(36) + (b >>> 0).toString(36);
}

/** Typedefs are looked through, and another tag goes by its name. An incomplete type has no digest. */
export function digester(types: readonly CType[]): (type: CType) => string | undefined {
  const known = new Map<TypeId, string>();
  const use = (id: TypeId): string => {
    const type = types[id];
    const text = known.get(id) ?? (type.kind === 'typedef' ? use(type.type) : (nameOf(type) ?? definition(type)));
    known.set(id, text);
    return text;
  };
  const definition = (type: CType): string => {
    if (type.kind === 'typedef') return use(type.type);
    if (type.kind === 'function') return hash(`${use(type.returns)}(${type.parameters.map(use)})${type.variadic}`);
    if (type.kind === 'basic') return type.name;
    if (type.kind === 'enum') return hash(`${type.size} ${type.enumerators.map(({ name }) => name)}`);
    if (type.kind === 'pointer') return `${use(type.type)}*`;
    if ('type' in type) return hash(JSON.stringify({ ...type, type: use(type.type) }));
    const members = type.body?.members.map((each) => [each.name, use(each.type), each.bitOffset, each.bitWidth]);
    return hash(`${type.kind} ${type.body?.size} ${members?.join(';')}`);
  };
  const isIncomplete = (type: CType): boolean =>
    type.kind === 'enum'
      ? type.enumerators.length === 0
      : (type.kind === 'struct' || type.kind === 'union') && !type.body;
  return (type) => (isIncomplete(type) ? undefined : definition(type));
}

export function structureDigests(types: readonly CType[]): Map<string, string> {
  const digestOf = digester(types);
  const digests = new Map<string, string>();
  for (const type of types) {
    const name = nameOf(type);
    const digest = name && digestOf(type);
    if (digest) digests.set(name, digest);
  }
  return digests;
}
