/** The addresses that the target has given, which a later call may pass back. */
import { bareType } from '../../../../host/codec/layout';
import { POINTEE } from '../../../../host/codec/show';
import type { Catalog } from '../../../../host/core/catalog';
import { isRecord, type Json } from '../../../../host/core/json';
import type { Member, NodeId, OpaqueNode } from '../../../../scl/language/payload';

const MOST_HANDLES = 100;
const MOST_OFFERED = 20;

/** By address and type; the newest last. */
const handles = new Map<string, { address: string; source: string; pointee?: string }>();

/** What it points at, by a name that outlasts an edit of the headers. Undefined for `void`, which may be anything. */
function pointeeOf({ database: { types } }: Catalog, node: OpaqueNode): string | undefined {
  const pointer = bareType(types, node.type);
  if (pointer.kind !== 'pointer') return undefined;
  let [type, name] = [types[pointer.type], ''];
  for (; type.kind === 'typedef' || type.kind === 'qualified'; type = types[type.type])
    if (type.kind === 'typedef') name = type.name;
  if (type.kind === 'basic') return type.name === 'void' ? undefined : type.name;
  return `${type.kind} ${('tag' in type && type.tag) || name}`;
}

/** `source` is what the menu calls the value. */
export function noteHandle(catalog: Catalog, id: NodeId, value: Json | undefined, source: string): void {
  const node = catalog.nodes[id];
  if ('members' in node) noteHandles(catalog, node.members, value, source);
  else if ('element' in node) {
    const isRun = node.kind === 'array' || node.sized !== undefined;
    if (isRun && Array.isArray(value))
      for (const [index, each] of value.entries()) noteHandle(catalog, node.element, each, `${source}[${index}]`);
    else noteHandle(catalog, node.element, isRecord(value) && POINTEE in value ? value[POINTEE] : value, source);
  } else if (node.kind === 'opaque' && typeof value === 'string' && /^0x[\da-f]{1,16}$/.test(value)) {
    const pointee = pointeeOf(catalog, node);
    const key = `${value} ${pointee}`;
    handles.delete(key);
    handles.set(key, { address: value, source, pointee });
    if (handles.size > MOST_HANDLES) handles.delete([...handles.keys()][0]);
  }
}

export function noteHandles(
  catalog: Catalog,
  members: readonly Member[],
  values: Json | undefined,
  source: string,
): void {
  if (!isRecord(values)) return;
  for (const { name, node } of members)
    noteHandle(catalog, node, name ? values[name] : values, name ? `${source}.${name}` : source);
}

/** Those that a pointer takes, the newest first. */
export function handlesFor(catalog: Catalog, node: OpaqueNode): { address: string; source: string }[] {
  const wanted = pointeeOf(catalog, node);
  const suited = [...handles.values()].filter(({ pointee }) => !wanted || !pointee || pointee === wanted);
  return node.undecided ? [] : suited.reverse().slice(0, MOST_OFFERED);
}

export const forgetHandles = (): void => handles.clear();
