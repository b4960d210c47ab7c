/** Which addresses of named objects the host asks the target for. */
import type { CType, Database, NamedObject } from '../database/database';
import type { TypeId } from '../scl/language/payload';

export function bareId(types: readonly CType[], id: TypeId): TypeId {
  const type = types[id];
  return type.kind === 'typedef' || type.kind === 'qualified' ? bareId(types, type.type) : id;
}

/** Of a macro that stands for a variable, or for a part of one. */
export const variablePart = ({ macro }: NamedObject): { variable: string; path: string } | undefined =>
  macro && 'variable' in macro ? macro : undefined;

/** 0 for what is no array, or has no length. */
export function lengthOf({ types }: Pick<Database, 'types'>, { type, macro }: NamedObject): number {
  const bare = types[bareId(types, type)];
  return (bare.kind === 'array' && !macro && bare.length) || 0;
}

/** An array's second element tells where all the others are. The database has a fixed address, so that is not asked. */
export function askedNames(database: Pick<Database, 'types'>, object: NamedObject): string[] {
  const { name, macro } = object;
  if (macro && 'address' in macro) return [];
  return lengthOf(database, object) > 1 ? [name, `${name}[1]`] : [name];
}
