/** Fields as payload nodes. All has been decided and checked: this only writes it down, each distinct node once. */
import { decay, isRecord, isSigned, layoutOf, printType } from '../c';
import {
  beginningOf,
  constantsOf,
  declaredLength,
  discriminantOf,
  encodingOf,
  type Field,
  type FieldRef,
  fieldRef,
  finalArray,
  isNeverActive,
  isOutward,
  type Member,
  mapFormula,
  memberPath,
  type NodeId,
  type ParameterList,
  type Path,
  type PayloadNode,
  type PointerNode,
  RESULT,
  referent,
  resolutionKey,
  selectorsOf,
  type Tail,
  tailOf,
  type UnionNode,
} from '../scl';
import { isFormat } from '../scl/fields/formats';
import { strongest } from '../scl/fields/precedence';
import { isPacked } from './packing';
import { Table } from './table';
import type { TypeTable } from './type-table';

export class NodeTable {
  private readonly table = new Table<PayloadNode>();
  readonly nodes = this.table.items;

  constructor(private readonly types: TypeTable) {}

  parameterList(top: Field): ParameterList {
    const parameters = top.children().flatMap((each) => (each.step === RESULT ? [] : this.member(each, true)));
    const result = top.at([RESULT]);
    return { parameters, returns: result && this.idOf(result, true) };
  }

  private member(field: Field, live: boolean): Member {
    const node = this.idOf(field, live && !isNeverActive(field));
    return { name: field.name, node, bitWidth: field.member?.bitWidth, packed: isPacked(field) || undefined };
  }

  /** A field that is not `live` is in a union's member that is never active: nothing of it is followed. */
  private idOf(field: Field, live: boolean): NodeId {
    const type = this.types.idOf(field.stored);
    const replaced = field.cast && field.stored === field.type;
    const castFrom = replaced ? this.types.idOf(field.isParameter ? decay(field.declared) : field.declared) : undefined;
    const build = () => this.build(field, live, { type, castFrom });
    if (!isRecord(field.bare)) return this.table.intern(build());
    return this.table.once(`${type} ${castFrom} ${live} ${resolutionKey(field)}`, build);
  }

  private build(field: Field, live: boolean, typed: Pick<PayloadNode, 'type' | 'castFrom'>): PayloadNode {
    const { target } = field.context.unit;
    const shape = field.shape?.value;
    const members = () => field.children().map((each) => this.member(each, live));
    const kind = live || field.bare.kind !== 'pointer' ? field.kind : 'opaque';
    if (kind === 'callback' && shape?.kind === kind) return { kind, ...typed, callees: shape.callees };
    switch (kind) {
      case 'integer': {
        const size = layoutOf(field.stored, target)?.size ?? 0;
        const signed = isSigned(field.stored, target);
        return { kind, ...typed, encoding: encodingOf(field), signed, size, ...constantsOf(field) };
      }
      case 'float':
        return { kind, ...typed, precision: PRECISIONS.find((name) => name === printType(field.bare)) ?? 'double' };
      case 'opaque': {
        const undecided = live && shape?.kind === kind ? shape.undecided : undefined;
        return { kind, ...typed, ...constantsOf(field), undecided, from: live ? beginningOf(field)?.index : undefined };
      }
      case 'pointer':
        return { kind, ...typed, ...this.pointer(field) };
      case 'array': {
        const length = (field.bare.kind === 'array' && field.bare.length) || 0;
        const string = live && shape?.kind === 'string' ? shape.max : undefined;
        return { kind, ...typed, element: this.idOf(field.parts()[0], live), length, string };
      }
      case 'union':
        return { kind, ...typed, members: members(), active: live ? activeMember(field) : { kind: 'fixed', index: 0 } };
      default:
        return { kind: 'struct', ...typed, members: members(), tail: live ? tail(field) : undefined };
    }
  }

  private pointer(field: Field): Omit<PointerNode, 'kind' | 'type'> {
    const { direction, usage } = known(field.direction).value;
    const { value: shape, anchor } = known(field.shape);
    const isText = shape.kind === 'string' && direction === 'IN' && usage === 'PRIVATE';
    const node = {
      direction,
      usage,
      element: this.idOf(field.parts()[0], true),
      format: (isText && isFormat(field)) || undefined,
      freedBy: strongest(field.matches, 'freedBy')?.value,
    };
    if (shape.kind === 'sized') {
      const refer = (path: Path): FieldRef => fieldRef(field, known(referent(anchor, path)));
      const { max, count, filled, terminated } = shape;
      return {
        ...node,
        sized: { max, count: count && mapFormula(count, refer), filled: filled && refer(filled), terminated },
        string: shape.string,
      };
    }
    if (shape.kind !== 'string') return node;
    // The callee may write all of a parameter declared as `char text[N]`, even if less comes back.
    const room = declaredLength(field) ?? 0;
    return { ...node, sized: isOutward(direction) && room > shape.max ? { max: room } : undefined, string: shape.max };
  }
}

const PRECISIONS = ['float', 'double', 'long double'] as const;

function known<T>(value: T | undefined): T {
  if (value === undefined) throw new Error('A unit with errors has no payload nodes.');
  return value;
}

function activeMember(union: Field): UnionNode['active'] {
  const choice = known(union.union).value;
  if ('index' in choice) return { kind: 'fixed', index: choice.index };
  const discriminant = known(discriminantOf(union));
  const values = selectorsOf(union, discriminant);
  return discriminant.lineage.includes(union)
    ? { kind: 'internal', discriminant: memberPath(union, discriminant), values }
    : { kind: 'discriminated', discriminant: fieldRef(union, discriminant), values };
}

function tail(struct: Field): Tail | undefined {
  const found = struct.parent?.kind === 'struct' ? undefined : tailOf(struct);
  if (!found) return undefined;
  const { value, anchor } = found.tail;
  const last = finalArray(found.owner);
  const array = last && memberPath(struct, last);
  const pathTo = (path: Path) => memberPath(struct, known(anchor.at(path)));
  if (value.kind === 'conformant')
    return { kind: 'conformant', array: known(array), count: pathTo(value.count), max: value.max };
  return {
    kind: 'sized',
    array,
    size: typeof value.size === 'number' ? value.size : pathTo(value.size),
    max: value.max,
  };
}
