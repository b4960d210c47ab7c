/** The limits that a call can break on the target. Firmware that is not checked says only which kind. */
import type { Database } from '../database/database';
import { childrenOf, type NodeId, type ParameterList, type PayloadNode } from '../scl/language/payload';
import { MAX_DEPTH } from './protocol';
import { contentsPass, type Pass, type WireShape } from './shape';

export type ResponseStatus = 'COUNT' | 'STRING' | 'DEPTH' | 'CALLBACK' | 'UNION';

/** Such a target refuses a double that is too large for a float. */
export const hasNarrowDouble = ({ target }: Database): boolean => target.settings.sizeof_double === '4';

const MOST_NAMED = 4;

/** What is wrong if the node breaks a limit in the `values` pass, as the end of a clause about it. */
function breaches(shape: WireShape, id: NodeId, node: PayloadNode): Partial<Record<ResponseStatus, string>> {
  const string = 'string' in node && node.string;
  const inRoom = node.kind === 'pointer' && node.sized?.count ? 'its room or ' : '';
  const found = string ? { STRING: `came back with no terminator within ${inRoom}${string}` } : {};
  if (node.kind === 'pointer') {
    const { sized, element } = node;
    return {
      ...found,
      ...(sized?.count && !shape.isRemembered(node) && { COUNT: `came back with a count outside 0 to ${sized.max}` }),
      ...(sized?.terminated && { COUNT: `came back with no NULL or zero within ${sized.max} elements` }),
      ...(shape.isRecursive(element) && { DEPTH: `came back linked more than ${MAX_DEPTH} deep` }),
    };
  }
  if (node.kind === 'struct' && node.tail) {
    const limit = node.tail.max === undefined ? '' : `its limit of ${node.tail.max} or `;
    return { COUNT: `came back longer than ${limit}it was sent, or shorter than its type` };
  }
  if (node.kind === 'callback' && node.callees.kind === 'listed')
    return { CALLBACK: `came back as none of ${node.callees.names.slice(0, MOST_NAMED).join(', ')}` };
  return node.kind === 'union' && shape.holdsOuts(id) ? { UNION: 'came back with another member active' } : found;
}

/** For each status with which the target may fail the response, a clause that names the fields and their limits. */
export function responseLimits(shape: WireShape, { parameters, returns }: ParameterList): Map<ResponseStatus, string> {
  const clauses = new Map<ResponseStatus, string[]>();
  const seen = new Set<string>();
  const visit = (id: NodeId, pass: Pass, parameter: string, field: string): void => {
    if (pass === 'outs' && !shape.holdsOuts(id)) return;
    const key = `${parameter} ${pass} ${id}`;
    const node = shape.nodes[id];
    if ('members' in node && seen.has(key)) return;
    seen.add(key);
    const inner = node.kind === 'pointer' ? contentsPass(node.direction, pass) : pass;
    if (!inner) return;
    for (const [status, text] of Object.entries(inner === 'values' ? breaches(shape, id, node) : {}))
      clauses.set(status as ResponseStatus, [...(clauses.get(status as ResponseStatus) ?? []), `'${field}' ${text}`]);
    for (const [index, child] of childrenOf(node).entries()) {
      const member = 'members' in node ? node.members[index].name : '';
      visit(child, inner, parameter, member ? `${field}.${member}` : field);
    }
  };
  for (const [index, { name, node }] of parameters.entries()) {
    const shown = name || `arg${index + 1}`;
    visit(node, 'outs', shown, shown);
  }
  if (returns !== undefined) visit(returns, 'values', 'return', 'return');
  return new Map(
    [...clauses].map(([status, all]) => {
      const more = all.length > MOST_NAMED ? [`the same of ${all.length - MOST_NAMED} more`] : [];
      return [status, [...all.slice(0, MOST_NAMED), ...more].join(', or ')];
    }),
  );
}
