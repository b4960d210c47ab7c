/** Checks that the indices in a stored file lead somewhere, and not round in a circle that no walk could leave. */
import { childrenOf } from '../scl/language/payload';
import { type Database, mentions } from './database';
import type { Meta } from './meta';

/** Removes what nothing leads to, again and again; what is left lies on a cycle or behind one. */
function hasCycle(edges: number[][]): boolean {
  const incoming = edges.map(() => 0);
  for (const next of edges.flat()) incoming[next]++;
  const free = incoming.flatMap((count, id) => (count === 0 ? id : []));
  for (const id of free) for (const next of edges[id]) if (--incoming[next] === 0) free.push(next);
  return free.length < edges.length;
}

/** What is wrong, as a clause. */
export function damageIn(file: Database | Meta): string | undefined {
  const { types, nodes, functions, messages, testUnits, tracePoints, objects } = file;
  const typeIds = [
    ...types.flatMap(mentions),
    ...nodes.flatMap(({ type, castFrom }) => [type, castFrom ?? type]),
    ...[...functions, ...objects, ...file.variables].map(({ type }) => type),
  ];
  if (typeIds.some((id) => id >= types.length)) return 'it refers to a type that it does not hold';
  const nodeIds = [
    ...nodes.flatMap(childrenOf),
    ...[...functions, ...messages, ...testUnits].flatMap(({ parameters, returns }) => [
      ...parameters.map(({ node }) => node),
      returns,
    ]),
    ...tracePoints.map(({ payload }) => payload),
    ...file.variables.map(({ node }) => node),
  ];
  if (nodeIds.some((id) => id !== undefined && id >= nodes.length))
    return 'it refers to a payload that it does not hold';
  const variables = new Set(objects.flatMap(({ name, macro }) => (macro ? [] : name)));
  if (objects.some(({ macro }) => macro && 'variable' in macro && !variables.has(macro.variable)))
    return 'a macro stands for a variable that it does not hold';
  if (functions.some(({ type }) => types[type].kind !== 'function')) return "a function's type is not a function";
  if (hasCycle(types.map((type) => ('tag' in type && type.tag ? [] : mentions(type)))))
    return 'a type is defined by itself';
  if (hasCycle(nodes.map((node) => (node.kind === 'pointer' ? [] : childrenOf(node))))) return 'a payload holds itself';
  const inVariables = new Set(file.variables.map(({ node }) => node));
  for (const id of inVariables) for (const child of childrenOf(nodes[id])) inVariables.add(child);
  if (hasCycle(nodes.map((node, id) => (inVariables.has(id) ? childrenOf(node) : []))))
    return 'a variable holds itself';

  const names = new Set(functions.map(({ name }) => name));
  for (const node of nodes) {
    const callees =
      node.kind !== 'callback' ? [] : node.callees.kind === 'any' ? [node.callees.name] : node.callees.names;
    if (callees.some((name) => !names.has(name))) return 'a callback names a function that it does not hold';
    if (node.kind !== 'union' || node.members.length === 0) continue;
    const fits =
      node.active.kind === 'fixed'
        ? node.active.index < node.members.length
        : node.active.values.length === node.members.length;
    if (!fits) return 'a union selects a member that it does not have';
  }
  const isLost = 'captures' in file && file.captures.some(({ list, index }) => index >= file[list].length);
  return isLost ? 'it captures an interface that it does not hold' : undefined;
}
