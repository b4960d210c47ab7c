/** Stops the build where the project's compiler lays a type out otherwise than the database says. */
import { type CType, mentions } from '../../database/database';
import type { PayloadNode, TypeId } from '../../scl/language/payload';
import { sizeOf } from '../../wire/tally';
import { conditional, type Lines, paragraphs, stringLiteral } from '../c/code';
import type { Side } from '../source/side';

const MACRO = [
  '#if defined(__cplusplus) && __cplusplus >= 201103L',
  '#define SR_AS_GENERATED(name, holds, text) static_assert(holds, text SR_ADVICE)',
  '#elif !defined(__cplusplus) && (defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 5))',
  '#define SR_AS_GENERATED(name, holds, text) __extension__ _Static_assert(holds, text SR_ADVICE)',
  '#else',
  '#define SR_AS_GENERATED(name, holds, text) SR_STATIC_ASSERT(name, holds)',
  '#endif',
];

/** The built-in headers' records stand in for the C library's, and a type under `#ifdef _SCL` for some other. */
function isStandIn(types: readonly CType[], id: TypeId): boolean {
  const type = types[id];
  if (type.kind === 'pointer' || type.kind === 'reference' || type.kind === 'function') return false;
  const scope = 'origin' in type ? type.origin.scope : 'user';
  if (scope === 'scl' || (scope === 'system' && 'body' in type)) return true;
  return mentions(type).some((inner) => isStandIn(types, inner));
}

export function layoutChecks({ database, types, names }: Side): Lines {
  const checks = new Map<string, string>();
  const expect = (expression: string, bytes: number, what: string, verb = 'had a size of'): void => {
    if (checks.has(expression)) return;
    const text = stringLiteral(`${what} ${verb} ${bytes}`);
    checks.set(expression, `SR_AS_GENERATED(${names.global(what, 'differs')}, ${expression} == ${bytes}, ${text});`);
  };
  const isScalar = (node: PayloadNode): boolean => node.kind === 'integer' || node.kind === 'float';

  const expectMembers = (name: string, id: number, path: string, start: number): void => {
    const node = database.nodes[id];
    const type = types.bare(node.type);
    if ((node.kind !== 'struct' && node.kind !== 'union') || !('body' in type)) return;
    for (const member of node.members) {
      const inner = database.nodes[member.node];
      const declared = type.body?.members.find((each) =>
        member.name ? each.name === member.name : types.bareId(each.type) === types.bareId(inner.type),
      );
      if (!declared || declared.bitWidth !== undefined) continue;
      const [place, offset] = [path + member.name, start + declared.bitOffset / 8];
      if (member.name) expect(`SR_OFFSET(${name}, ${place})`, offset, `${name}.${place}`, 'had an offset of');
      if (inner.castFrom !== undefined) continue;
      if (isScalar(inner))
        expect(`sizeof(((${name} *)0)->${place})`, sizeOf(database, member.node), `${name}.${place}`);
      if (!types.isNameable(inner.type)) expectMembers(name, member.node, member.name ? `${place}.` : path, offset);
    }
  };

  expect('sizeof(void *)', database.target.pointerSize, 'a pointer');
  for (const [id, node] of database.nodes.entries()) {
    const isRecord = node.kind === 'struct' || node.kind === 'union';
    if (!(isRecord || isScalar(node)) || !types.isNameable(node.type) || isStandIn(database.types, node.type)) continue;
    const name = types.declare(types.valueType(node.type));
    expect(`sizeof(${name})`, sizeOf(database, id), name.replace('SR_BOOL', 'bool'));
    expectMembers(name, id, '', 0);
  }
  const advice = ` when this was generated (target ${database.target.preset}). Generate it again with the target, enum size and defines of this build.`;
  return paragraphs(
    [`#define SR_ADVICE ${stringLiteral(advice)}`, ...MACRO],
    conditional('defined(__GNUC__) && defined(__cplusplus)', ['#pragma GCC diagnostic ignored "-Winvalid-offsetof"']),
    [...checks.values()],
  );
}
