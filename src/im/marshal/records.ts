/** The members of structs and unions. */
import type { Member, NodeId, PayloadNode, StructNode, UnionNode } from '../../scl/language/payload';
import { integerLiteral, type Lines, plain, when } from '../c/code';
import { transferArray } from './elements';
import type { Place } from './place';
import { variesInWidth } from './scalars';
import { fieldAt, follow, numberAt, recordScope } from './scope';
import { type Marshaler, move, runtime, TAIL, type Walk } from './walk';

function inside(walk: Walk, node: StructNode | UnionNode, place: Place): Walk {
  const member = (index: number) =>
    fieldAt(node.members[index].node, walk.marshaler.places.member(place, node.members[index]), walk.pass);
  return { ...walk, scope: recordScope(walk.marshaler, member, walk.scope) };
}

/** Whether a member can fail by itself. Those of a struct answer for themselves. */
function mayFail(marshaler: Marshaler, node: PayloadNode): boolean {
  if (node.kind === 'integer') return variesInWidth(marshaler, node) || node.castFrom !== undefined;
  if (node.kind === 'array')
    return node.string !== undefined || mayFail(marshaler, marshaler.shape.nodes[node.element]);
  return node.kind === 'float' ? node.precision !== 'float' : node.kind !== 'struct';
}

/** A member's statements, after one that names it for a failure. */
function named({ marshaler }: Walk, { name, node, bitWidth }: Member, lines: Lines): Lines {
  const isNamed =
    name && lines.length > 0 && (bitWidth !== undefined || mayFail(marshaler, marshaler.shape.nodes[node]));
  return isNamed ? [`SR_MEMBER(${marshaler.call}, "${name}");`, ...lines] : lines;
}

/** `tail` leads to the array that ends a variable-size struct. */
function transferMembers(walk: Walk, id: NodeId, place: Place, tail?: { path: number[]; length: string }): Lines {
  const { marshaler } = walk;
  const { nodes } = marshaler.shape;
  const node = nodes[id] as StructNode;
  const inner = inside(walk, node, place);
  return marshaler.shape.memberOrder(id).flatMap((index) => {
    const member = node.members[index];
    const at = marshaler.places.member(place, member);
    const child = nodes[member.node];
    if (tail?.path[0] !== index) return named(walk, member, marshaler.transfer(inner, member.node, at));
    if (walk.pass === 'outs' && !marshaler.shape.holdsOuts(member.node)) return [];
    if (child.kind === 'array') return named(walk, member, transferArray(inner, child, at, tail.length));
    return transferMembers(inner, member.node, at, { ...tail, path: tail.path.slice(1) });
  });
}

export function transferStruct(walk: Walk, id: NodeId, { tail }: StructNode, place: Place): Lines {
  if (!tail) return transferMembers(walk, id, place);
  const length = walk.scope(TAIL);
  if (tail.array) return transferMembers(walk, id, place, { path: tail.array, length });
  const raw =
    walk.pass === 'outs'
      ? []
      : [move(walk, 'Raw', `(char *)${plain(`&${place.text}`)} + sizeof ${place.text}`, length)];
  return [...transferMembers(walk, id, place), ...raw];
}

interface Case {
  labels: string[];
  body: Lines;
}

function dispatch(selector: string, cases: Case[]): Lines {
  const arms = cases
    .filter(({ labels, body }) => labels.length > 0 && body.length > 0)
    .flatMap(({ labels, body }) => [...labels.map((label) => `case ${label}:`), ...body, 'break;']);
  return arms.length > 0 ? [`switch (${selector}) {`, ...arms, 'default:', 'break;', '}'] : [`(void)${selector};`];
}

export function transferUnion(walk: Walk, id: NodeId, node: UnionNode, place: Place): Lines {
  const { marshaler, pass } = walk;
  const { active, members } = node;
  const inner = inside(walk, node, place);
  const member = (index: number): Lines =>
    named(
      walk,
      members[index],
      marshaler.transfer(inner, members[index].node, marshaler.places.member(place, members[index])),
    );
  if (active.kind === 'fixed') return members.length > 0 ? member(active.index) : [];

  // A member that holds out-pointers is noted by its number from 1; any other is 0.
  const noted = (index: number): number =>
    marshaler.shape.holdsOuts(members[index].node) && active.values[index].length > 0 ? index + 1 : 0;
  if (pass === 'outs') {
    const cases = members.map((_, index) => ({ labels: [`${index + 1}`], body: noted(index) ? member(index) : [] }));
    return dispatch(`${runtime(walk, 'srRecall')}.srCount`, cases);
  }

  const labelled = (body: (index: number) => Lines): Case[] =>
    members.map((_, index) => ({
      labels: active.values[index].map(integerLiteral),
      body: active.values[index].length > 0 ? body(index) : [],
    }));
  const lines: Lines = [];
  const selector = walk.body.local('selector', 'srInt');
  let recheck: Lines = [];
  if (active.kind === 'internal') {
    const field = follow(marshaler, fieldAt(id, place.declared ?? place, pass), active.discriminant);
    const value = numberAt(marshaler, field, { role: 'selector' });
    lines.push(...marshaler.transfer(inner, field.id, field.place), `${selector} = ${value};`);
    if (walk.verb === 'get') recheck = [`${runtime(walk, 'srCheck', `${selector} == ${value}`, 'srERR_MALFORMED')};`];
  } else {
    lines.push(`${selector} = ${walk.scope({ role: 'selector', ...active.discriminant })};`);
  }
  if (!marshaler.shape.holdsOuts(id)) return [...lines, ...dispatch(selector, labelled(member)), ...recheck];

  const holder = walk.body.local('holder', 'srSize');
  lines.push(
    `${holder} = 0;`,
    ...dispatch(
      selector,
      labelled((index) => (noted(index) ? [`${holder} = ${noted(index)};`] : [])),
    ),
  );
  lines.push(
    pass === 'command'
      ? `${runtime(walk, 'srRemember', marshaler.call, holder)};`
      : `${runtime(walk, 'srCheck', `${runtime(walk, 'srRecall')}.srCount == ${holder}`, 'srERR_UNION')};`,
  );
  return [...lines, ...when(runtime(walk, 'srOk'), dispatch(selector, labelled(member))), ...recheck];
}
