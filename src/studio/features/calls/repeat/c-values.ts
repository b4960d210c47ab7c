/** A command's cells as C99 expressions, and the declarations of what those point at. */
import { type Cell, isSingle, itemOf } from '../../../../host/codec/cells';
import { showFloat, showInteger } from '../../../../host/codec/scalars';
import type { Catalog } from '../../../../host/core/catalog';
import { Refusal } from '../../../../host/core/errors';
import { comment, stringLiteral } from '../../../../im/c/code';
import { CTypes, hiddenTypes } from '../../../../im/c/types';
import {
  type ArrayNode,
  type CallbackNode,
  type FloatNode,
  type IntegerNode,
  isSharing,
  type Member,
  type NodeId,
  type OpaqueNode,
  type PointerNode,
  type StructNode,
  type TypeId,
} from '../../../../scl/language/payload';
import { mostElements, tailArray } from '../../../../wire/tally';

export interface Place {
  /** What a variable for it is called. */
  name: string;
  /** The target keeps it after the call, so it must outlive the block. */
  isLasting?: boolean;
  /** It is the end of a variable-size struct, and is left out of that struct's initializer. */
  tail?: number[];
}

const NO_MEMBERS = '{0}';

export function integerText(value: bigint): string {
  if (value === -(2n ** 63n)) return `(${value + 1n} - 1)`;
  return value >= 2n ** 63n ? `${value}u` : `${value}`;
}

export class CValues {
  readonly lines: string[] = [];
  readonly types: CTypes;
  private readonly taken: Set<string>;

  /** `named` has the pointers that were given as an object's name. */
  constructor(
    private readonly catalog: Catalog,
    private readonly named: ReadonlyMap<Cell, string>,
  ) {
    const { database } = catalog;
    this.types = new CTypes(database.types, hiddenTypes(database), () => {
      throw new Error('one of its types has no name, or has one only under #ifdef _SCL.');
    });
    const inTypes = database.types.flatMap((type): { name: string }[] =>
      type.kind === 'enum' ? type.enumerators : 'name' in type ? [type] : [],
    );
    const all: { name: string }[][] = [
      inTypes,
      catalog.entries,
      database.constants,
      database.objects,
      database.variables,
    ];
    this.taken = new Set(all.flatMap((list) => list.map(({ name }) => name)));
  }

  /** A name that hides none of the headers'. */
  fresh(wanted: string): string {
    let name = wanted;
    for (let number = 1; this.taken.has(name); number++) name = `${wanted}${number}`;
    this.taken.add(name);
    return name;
  }

  declare(type: TypeId, name = ''): string {
    const bool = this.catalog.database.language === 'c' ? '_Bool' : 'bool';
    return this.types
      .declare(type, name)
      .replaceAll('SR_BOOL', bool)
      .replace(/SR_(?:RESTRICT|STDCALL|FASTCALL|CDECL) ?/g, '');
  }

  /** As a parameter takes it. */
  argument(id: NodeId, cell: Cell, place: Place): string {
    const node = this.catalog.nodes[id];
    const text = this.value(id, cell, place);
    return text.startsWith('{') ? this.variable(node.type, '', text, place) : text;
  }

  real(node: FloatNode, value: number): string {
    if (!Number.isFinite(value)) return `${value}`.toUpperCase();
    return `${showFloat(node, value)}`.replace(/^-?\d+$/, '$&.0') + (node.precision === 'float' ? 'f' : '');
  }

  private value(id: NodeId, cell: Cell, place: Place): string {
    const node = this.catalog.nodes[id];
    const cast = (text: string): string =>
      node.castFrom === undefined || text.startsWith('{') ? text : `(${this.declare(node.castFrom)})${text}`;
    switch (node.kind) {
      case 'integer':
        return cast(this.integer(node, cell.integer ?? 0n));
      case 'float':
        return cast(this.real(node, cell.real ?? 0));
      case 'opaque':
        return cast(this.address(node, cell));
      case 'callback':
        return cast(this.callback(node, cell.integer ?? 0n, place));
      case 'pointer':
        return cast(this.pointer(node, cell, place));
      case 'array':
        return this.run(node, cell, place, node.length);
      default: {
        const parts = this.members(node.members, cell, place, node.kind === 'union' ? (cell.active ?? -1) : undefined);
        // A cast made it of a pointer or a number, which holds the active member.
        if (node.kind === 'union' && node.castFrom !== undefined && !('body' in this.types.bare(node.castFrom)))
          return cast(parts[0]?.[1] ?? '0');
        return parts.length > 0 ? `{${parts.map(([name, text]) => `.${name} = ${text}`).join(', ')}}` : NO_MEMBERS;
      }
    }
  }

  /** By name, with those of an anonymous record beside the others. Parameters are a record too. */
  members(
    members: readonly Member[],
    cell: Cell,
    outer: Omit<Place, 'name'>,
    only?: number,
    write = this.value,
  ): [string, string][] {
    const texts = new Map<number, string>();
    return members.flatMap(({ name, node: id }, index): [string, string][] => {
      const [node, item] = [this.catalog.nodes[id], itemOf(cell, index)];
      const tail = outer.tail?.[0] === index ? outer.tail.slice(1) : undefined;
      if ((only ?? index) !== index || tail?.length === 0) return [];
      const place = { name, isLasting: outer.isLasting, tail };
      if (!name && 'members' in node)
        return this.members(node.members, item, place, node.kind === 'union' ? (item.active ?? -1) : undefined);
      const begin =
        node.kind === 'opaque' && node.from !== undefined
          ? this.begin(members, node.from, cell, place, texts)
          : undefined;
      const end = begin && (begin === 'NULL' ? begin : `${begin} + ${item.integer ?? 0n}`);
      const text = end ?? texts.get(index) ?? write.call(this, id, item, place);
      texts.set(index, text);
      return [[name, text]];
    });
  }

  /** The beginning of a buffer, which may be declared after its end. */
  private begin(
    members: readonly Member[],
    index: number,
    cell: Cell,
    place: Place,
    texts: Map<number, string>,
  ): string {
    const { name, node } = members[index];
    const text = texts.get(index) ?? this.value(node, itemOf(cell, index), { ...place, name });
    texts.set(index, text);
    return text;
  }

  private integer(node: IntegerNode, value: bigint): string {
    const [shown, type] = [showInteger(node, value), this.types.bare(node.type)];
    const isC = this.catalog.database.language === 'c';
    const isEnumerator = type.kind === 'enum' && type.enumerators.some(({ name }) => name === shown);
    if (isC && isEnumerator && type.origin.scope !== 'scl') return `${shown}`;
    const cast = type.kind === 'enum' && !isC ? `(${this.declare(node.type)})` : '';
    const name = typeof shown === 'string' && shown !== `${value}` ? ` ${comment(shown)}` : '';
    return cast + integerText(value) + name;
  }

  private address(node: OpaqueNode, cell: Cell): string {
    const name = this.named.get(cell);
    if (name?.startsWith('@'))
      throw new Refusal(name, 'is a shared object, which a C program passes by its own address.');
    if (!name && !cell.integer) return 'NULL';
    return `(${this.declare(node.type)})${name ?? `(size_t)0x${cell.integer?.toString(16)}u`}`;
  }

  private callback(node: CallbackNode, number: bigint, { name }: Place): string {
    if (!number) return 'NULL';
    if (node.callees.kind === 'listed') return `${this.catalog.bySuid.get(Number(number))?.name}`;
    const pointer = this.types.bare(node.type);
    const handler = this.fresh(`my_${name}`);
    const type = this.types.bareId(pointer.kind === 'pointer' ? pointer.type : node.type);
    this.lines.push(`${this.declare(type, handler)}; /* yours to define */`);
    return handler;
  }

  /** The initializer of an array that has room for so many. */
  private run({ element, string }: ArrayNode | PointerNode, cell: Cell, place: Place, room: number): string {
    const unit = this.catalog.nodes[element];
    const units = cell.bytes ? [...cell.bytes] : cell.units;
    const text = cell.bytes && new TextDecoder('utf-8', { ignoreBOM: true }).decode(cell.bytes);
    if (string !== undefined && text !== undefined && !text.includes('\ufffd')) return stringLiteral(text);
    const byte = (each: number): string =>
      unit.kind === 'integer' && unit.signed && unit.size === 1 && each > 0x7f
        ? `'\\x${each.toString(16)}'`
        : `0x${each.toString(16).padStart(2, '0')}`;
    const items =
      units?.map(byte) ??
      Array.from(cell.items ?? [], (item) => this.value(element, item ?? {}, { ...place, tail: undefined }));
    return items.length > 0 && room > 0 ? `{${items.slice(0, room).join(', ')}}` : NO_MEMBERS;
  }

  private variable(type: TypeId, length: string, initializer: string, { name, isLasting }: Place, remark = ''): string {
    const variable = this.fresh(name);
    const declaration = this.declare(this.types.unqualified(type), variable + length);
    this.lines.push(`${isLasting ? 'static ' : ''}${declaration} = ${initializer};${remark && ` ${comment(remark)}`}`);
    return variable;
  }

  private pointer(node: PointerNode, cell: Cell, outer: Place): string {
    const object = this.named.get(cell);
    if (!object && cell.room === undefined) return 'NULL';
    const element = this.catalog.nodes[node.element];
    const isLasting = outer.isLasting || isSharing(node.usage) || node.usage === 'RETAINED';
    const place = { name: outer.name, isLasting };
    const remark = object ? `in place of ${object}, which only the Studio has` : '';
    const isBlank = object !== undefined || (node.direction === 'OUT' && !cell.items && !cell.bytes);
    let [text, whole] = ['', ''];
    if (!isSingle(node)) {
      const room = cell.room ?? mostElements(node);
      const initializer = isBlank ? NO_MEMBERS : this.run(node, cell, place, room);
      const isInput = node.direction === 'IN' && !node.sized && initializer.startsWith('"');
      const isText = /^const char\b/.test(this.declare(node.type));
      if (isInput && isText && node.usage !== 'POOL') return initializer;
      whole = text = this.variable(element.type, isInput ? '[]' : `[${Math.max(1, room)}]`, initializer, place, remark);
    } else if (element.kind === 'struct' && element.tail) {
      whole = this.withTail(node.element, element, isBlank ? undefined : itemOf(cell, 0), place);
      text = `&${whole}.value`;
    } else {
      const zero = 'members' in element || element.kind === 'array' ? NO_MEMBERS : undefined;
      const initializer = (isBlank && zero) || this.value(node.element, isBlank ? {} : itemOf(cell, 0), place);
      whole = this.variable(element.castFrom ?? element.type, '', initializer, place, remark);
      text = this.types.bare(node.type).kind === 'reference' ? whole : `&${whole}`;
    }
    if (node.usage !== 'POOL') return text;
    return `(${this.declare(node.type)})memcpy(srPoolAlloc(sizeof ${whole}), &${whole}, sizeof ${whole})`;
  }

  /** A variable-size struct lies in a union that has room for its end, which is copied in. */
  private withTail(id: NodeId, node: StructNode, cell: Cell | undefined, place: Place): string {
    const path = node.tail?.array;
    const array = tailArray(this.catalog.nodes, node);
    const type = this.declare(this.types.unqualified(node.type));
    let [end, members, designator] = [cell, node.members, ''];
    for (const index of path ?? []) {
      const { name, node: inner } = members[index];
      designator = [designator, name].filter(Boolean).join('.');
      [end, members] = [end && itemOf(end, index), (this.catalog.nodes[inner] as StructNode).members];
    }
    const length = cell ? (cell.length ?? 0) : (node.tail?.max ?? 0);
    const unit = array ? this.declare(this.types.unqualified(this.catalog.nodes[array.element].type)) : 'unsigned char';
    const given =
      end &&
      length > 0 &&
      this.run(array ?? { kind: 'array', type: node.type, element: id, length }, end, place, length);
    const head = cell ? this.value(id, cell, { ...place, tail: path }) : NO_MEMBERS;
    const variable = this.fresh(place.name);
    const room = `unsigned char room[sizeof(${type}) + ${length + 1} * sizeof(${unit})]`;
    this.lines.push(`${place.isLasting ? 'static ' : ''}union { ${type} value; ${room}; } ${variable} = {${head}};`);
    if (given) {
      const rest = this.fresh(`${place.name}_end`);
      this.lines.push(
        `${unit} ${rest}[${length}] = ${given};`,
        `memcpy(${variable}.room + ${path ? `offsetof(${type}, ${designator})` : `sizeof(${type})`}, ${rest}, sizeof ${rest});`,
      );
    }
    return variable;
  }
}
