/** Builds headers from text, and shows their payloads in a line each. */
import { type CompileOptions, compileOptions, formatDiagnostic, MemoryFileSystem } from '../../c';
import { type FieldRef, type Formula, type Member, type NamedValue, type NodeId, printFormula } from '../../scl';
import { buildDatabase } from '../build';
import type { Database } from '../database';

/** Every header gets a guard, and a line that starts with `scl_` its `#pragma`. */
export function filesOf(headers: Record<string, string>): MemoryFileSystem {
  const entries = Object.entries(headers).map(([path, text]) => {
    return [path, `#pragma once\n${text.replace(/^ *scl_/gm, '#pragma scl_')}\n`];
  });
  return new MemoryFileSystem(Object.fromEntries(entries));
}

export function build(
  headers: Record<string, string>,
  top = Object.keys(headers),
  options: Partial<CompileOptions> = {},
) {
  return buildDatabase({ files: filesOf(headers), headers: top, options: compileOptions(options) });
}

export function databaseOf(text: string, options: Partial<CompileOptions> = {}): Database {
  const { database, diagnostics } = build({ 'main.h': text }, undefined, options);
  if (!database) throw new Error(diagnostics.map(formatDiagnostic).join('\n'));
  return database;
}

export function codesOf(text: string, options: Partial<CompileOptions> = {}): string[] {
  return build({ 'main.h': text }, undefined, options).diagnostics.map(({ code }) => code);
}

/** As in `data: OUT[64 count 0:1] u8, n: i32 -> i32`. A node that holds itself shows as `...`. */
export function sketch({ nodes, functions, messages, testUnits }: Database, name: string): string {
  const open = new Set<NodeId>();
  const ref = (label: string, to?: Formula<FieldRef>) =>
    to ? ` ${label} ${printFormula(to, ({ up, path }) => `${up}:${path.join('.')}`)}` : '';
  const list = (members: Member[]) =>
    members.map((each) => `${each.name}: ${show(each.node)}${each.packed ? ' packed' : ''}`).join(', ');
  const body = (id: NodeId): string => {
    const node = nodes[id];
    const constants = (sign: string, list?: NamedValue[]) =>
      list ? `${sign}{${list.map((each) => `${each.name}=${each.value}`)}}` : '';
    const isScalar = node.kind === 'integer' || node.kind === 'opaque';
    const values = isScalar ? constants('', node.values) + constants('+', node.names) : '';
    const string = 'string' in node && node.string ? ` text ${node.string}` : '';
    switch (node.kind) {
      case 'integer':
        return `${node.signed ? 'i' : 'u'}${8 * node.size}${values}`;
      case 'float':
        return node.precision;
      case 'opaque':
        if (node.from !== undefined) return `end of ${node.from}`;
        return `${node.undecided ? 'undecided' : 'opaque'}${values}`;
      case 'callback':
        return node.callees.kind === 'any' ? `any ${node.callees.name}` : node.callees.names.join('|');
      case 'array':
        return `[${node.length}]${string} ${show(node.element)}`;
      case 'pointer': {
        const { direction, usage, sized } = node;
        const size = sized
          ? `[${sized.max}${ref('count', sized.count)}${ref('filled', sized.filled)}${sized.terminated ? ' terminated' : ''}]`
          : '';
        return `${direction}${usage === 'PRIVATE' ? '' : `/${usage}`}${size}${string} ${show(node.element)}`;
      }
      case 'struct':
        return `{${list(node.members)}}${node.tail ? JSON.stringify(node.tail).replaceAll('"', '') : ''}`;
      case 'union': {
        const { active } = node;
        if (active.kind === 'fixed') return `union ${active.index} {${list(node.members)}}`;
        const by =
          active.kind === 'internal' ? ` inside ${active.discriminant.join('.')}` : ref('by', active.discriminant);
        return `union${by} (${active.values.join('|')}) {${list(node.members)}}`;
      }
    }
  };
  const show = (id: NodeId): string => {
    if (open.has(id)) return '...';
    if (nodes[id].kind === 'struct') open.add(id);
    const text = body(id);
    open.delete(id);
    return text;
  };
  const found = [...functions, ...messages, ...testUnits].find((each) => each.name === name);
  if (!found) throw new Error(`There is no interface '${name}'.`);
  return `${list(found.parameters)}${found.returns === undefined ? '' : ` -> ${show(found.returns)}`}`.trim();
}
