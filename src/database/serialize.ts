/** Writes `.meta` and `.sidb` files: JSON with a line for each entry. Keys are sorted, so equal data is equal bytes. */
import type { Database } from './database';
import type { Meta } from './meta';

/** A copy with the keys of every object in order. A replacer would do the same, at several times the cost. */
function sorted(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map(sorted);
  const copy: Record<string, unknown> = {};
  for (const key of inOrder(Object.keys(value))) copy[key] = sorted((value as Record<string, unknown>)[key]);
  return copy;
}

/** By insertion, which for a handful of keys beats `sort` by far. */
function inOrder(keys: string[]): string[] {
  for (let i = 1; i < keys.length; i++) {
    const key = keys[i];
    let at = i;
    for (; at > 0 && keys[at - 1] > key; at--) keys[at] = keys[at - 1];
    keys[at] = key;
  }
  return keys;
}

function write({ format, version, ...rest }: Database | Meta): string {
  const entries = [
    ...Object.entries({ format, version }),
    ...Object.entries(rest)
      .filter(([key, value]) => value !== undefined && (key !== 'variables' || version > 2))
      .sort(([a], [b]) => (a < b ? -1 : 1)),
  ];
  const lines = entries.map(([key, value]) => {
    const isTable = Array.isArray(value) && typeof value[0] === 'object';
    const text = isTable
      ? `[\n${value.map((each) => JSON.stringify(sorted(each))).join(',\n')}\n]`
      : JSON.stringify(sorted(value));
    return `"${key}": ${text}`;
  });
  return `{\n${lines.join(',\n')}\n}\n`;
}

export function writeDatabase(database: Database): string {
  return write(database);
}

export function writeMeta(meta: Meta): string {
  return write(meta);
}
