/** Types that are defined inside a struct. C gives them their tag at file scope; C++ does not. */
import { type CType, type Database, mentions } from '../../database/database';
import type { TypeId } from '../../scl/language/payload';

interface Reach {
  id: TypeId;
  /** What leads from an object of the outer type to one of this type. */
  steps: string;
  followsPointer: boolean;
}

/** Goes through qualifiers, arrays and pointers. */
function innermost(types: readonly CType[], id: TypeId, steps = '', followsPointer = false): Reach {
  const type = types[id];
  if (type.kind === 'qualified') return innermost(types, type.type, steps, followsPointer);
  if (type.kind !== 'array' && type.kind !== 'pointer') return { id, steps, followsPointer };
  return innermost(types, type.type, `${steps}[0]`, followsPointer || type.kind === 'pointer');
}

/**
 * An expression of each tagged type that may be defined inside another. A database has only the line at which a type
 * starts, so some are among them that merely follow their holder. The expression has the right type even then.
 */
export function nestedTypes(
  { types, objects, variables, language }: Database,
  hidden: ReadonlySet<TypeId>,
): Map<TypeId, string> {
  const namedOutside = new Set(
    [
      ...types.flatMap((type) => (type.kind === 'typedef' || type.kind === 'function' ? mentions(type) : [])),
      ...[...objects, ...variables].map(({ type }) => type),
    ].map((id) => innermost(types, id).id),
  );
  const tagOf = (id: TypeId): string | undefined => ('tag' in types[id] ? types[id].tag : undefined);

  const heldBy = types.map((holder, holderId): Reach[] => {
    if ((holder.kind !== 'struct' && holder.kind !== 'union') || hidden.has(holderId)) return [];
    return (holder.body?.members ?? []).flatMap(({ name, type, bitWidth }) => {
      const reach = innermost(types, type, name && `.${name}`);
      const inner = types[reach.id];
      const isComplete = inner.kind === 'enum' || ('body' in inner && inner.body !== undefined);
      if (!isComplete || !('origin' in inner) || reach.id === holderId || namedOutside.has(reach.id)) return [];
      // C++ has a full name for what a tagged struct defines.
      if ((bitWidth !== undefined && !name) || (language === 'c++' && holder.tag && reach.followsPointer)) return [];
      const { header, line } = inner.origin;
      return header === holder.origin.header && line >= holder.origin.line && line > 0 ? [reach] : [];
    });
  });
  const held = new Set(heldBy.flat().map(({ id }) => id));

  const expressions = new Map<TypeId, string>();
  for (const [id, type] of types.entries()) {
    if (type.kind === 'typedef' && !hidden.has(id)) {
      const { id: named, steps } = innermost(types, type.type);
      if (!tagOf(named) && !expressions.has(named)) expressions.set(named, `(*(${type.name} *)0)${steps}`);
    } else if (tagOf(id) && !held.has(id)) expressions.set(id, `(*(${type.kind} ${tagOf(id)} *)0)`);
  }
  for (const [holder, expression] of expressions) {
    for (const { id, steps } of heldBy[holder]) if (!expressions.has(id)) expressions.set(id, expression + steps);
  }
  return new Map([...expressions].filter(([id]) => held.has(id) && tagOf(id)));
}
