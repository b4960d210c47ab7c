/** Walks payload trees, and shares one routine among all uses of a struct or union with the same qualification. */
import type { Database } from '../../database/database';
import {
  childrenOf,
  isShared,
  type NodeId,
  type PayloadNode,
  type StructNode,
  type UnionNode,
} from '../../scl/language/payload';
import { Kinds } from '../../wire/kinds';
import type { WireShape } from '../../wire/shape';
import { Body } from '../c/body';
import { joinParagraphs, type Lines, plain } from '../c/code';
import type { Names } from '../c/names';
import type { CTypes } from '../c/types';
import { Unsupported } from '../options/problems';
import { settleEnd, transferEnd } from './counts';
import { transferArray, transferElements } from './elements';
import { type Place, Places, storageType } from './place';
import { transferPointer } from './pointers';
import { transferStruct, transferUnion } from './records';
import { transferCallback, transferFloat, transferInteger, transferOpaque } from './scalars';
import { fieldAt, NO_SCOPE } from './scope';
import { transferShared } from './shared';
import { type Marshaler, type Need, runtime, TAIL, type Verb, type Walk } from './walk';

interface Routine {
  /** Empty if there is nothing to do. */
  name: string;
  /** Its parameters after the call and the value. */
  needs: Need[];
}

/** Stands for a routine's name until it is known to be unlike the others. */
const UNNAMED = '@routine';
const DEEPEST_IN_PLACE = 200;
/** Code in place is repeated for each member that has the type, so it could double at each level. */
const MOST_RECORDS_IN_PLACE = 64;

const isBool = (node: PayloadNode): boolean => node.kind === 'integer' && node.encoding === 'bool';

export class Routines implements Marshaler {
  readonly places: Places;
  readonly call: string;
  readonly sharing: Marshaler['sharing'];
  /** The functions that `scl_freed_by` names. */
  readonly deallocators: ReadonlySet<string>;
  private readonly routines = new Map<string, Routine>();
  private readonly namesByText = new Map<string, string>();
  private readonly prototypes: Lines = [];
  private readonly definitions: Lines[] = [];
  private readonly unfetchable: Set<NodeId>;
  private readonly enumHolders: Set<NodeId>;
  private readonly recordCounts = new Map<NodeId, number>();
  private depth = 0;

  constructor(
    readonly database: Database,
    readonly shape: WireShape,
    readonly types: CTypes,
    readonly names: Names,
    readonly maxPayload: number,
    readonly isHost: boolean,
    readonly callbackRoutine: Marshaler['callbackRoutine'],
  ) {
    this.places = new Places(types, shape.nodes, 8 * Number(database.target.settings.sizeof_int ?? 2));
    this.call = `${names.prefix}call`;
    this.deallocators = new Set(shape.nodes.flatMap((node) => (node.kind === 'pointer' && node.freedBy) || []));
    const kinds = new Kinds(database);
    this.sharing = { kinds, state: kinds.all.length > 0 ? `${names.global('sharing')}()` : '' };
    this.unfetchable = shape.holdersOf((node) => node.kind === 'pointer' || (node.kind === 'struct' && !!node.tail));
    this.enumHolders = shape.holdersOf(
      (node) =>
        types.bare(storageType(node)).kind === 'enum' ||
        ('members' in node && node.members.some((member) => member.bitWidth && isBool(shape.nodes[member.node]))),
    );
  }

  lines(): Lines {
    return joinParagraphs([this.prototypes, ...this.definitions]);
  }

  transfer(walk: Walk, id: NodeId, declared: Place): Lines {
    if (this.enumHolders.has(id)) walk.body.readsAnyBits = true;
    if (walk.pass === 'outs' && !this.shape.holdsOuts(id)) return [];
    const node = this.shape.nodes[id];
    const place = this.places.view(declared, node);
    switch (node.kind) {
      case 'integer':
        return transferInteger(walk, node, place);
      case 'float':
        return transferFloat(walk, node, place);
      case 'opaque':
        if (node.from !== undefined) return transferEnd(walk, fieldAt(id, declared, walk.pass), node.from);
        return transferOpaque(walk, node, place);
      case 'callback':
        return transferCallback(walk, id, place);
      case 'array':
        return transferArray(walk, node, place);
      case 'pointer': {
        const lines = isShared(node) ? transferShared(walk, node, place) : transferPointer(walk, node, place);
        const arrives = walk.verb === 'get' && walk.pass !== 'outs' && lines.length > 0;
        return arrives ? [...lines, ...settleEnd(walk, node, declared)] : lines;
      }
      default:
        return this.hasRoutine(id, node, place)
          ? this.callRoutine(walk, id, node, place)
          : this.inPlace(walk, id, node, place);
    }
  }

  fetchRoutine(verb: Verb, element: NodeId): string {
    if (this.unfetchable.has(element) || this.shape.hasOutsideRefs(element)) return '0';
    const { types, names } = this;
    const type = types.unqualified(storageType(this.shape.nodes[element]));
    const [data, count] = [`${names.prefix}block`, `${names.prefix}length`];
    const walk: Walk = { marshaler: this, body: new Body(names.prefix), verb, pass: 'values', scope: NO_SCOPE };
    const lines = transferElements(walk, element, `(${types.declare(types.pointerTo(type))})${data}`, count);
    const signature = `static void ${UNNAMED}(srCall *${this.call}, void *${data}, srSize ${count})`;
    return this.add(this.define(walk.body, signature, [this.call, data, count], lines), [
      verb,
      'fetched',
      types.declare(type),
    ]);
  }

  private hasRoutine(id: NodeId, node: StructNode | UnionNode, place: Place): boolean {
    if (place.anonymous || place.declared) return false;
    // A routine that calls itself must know its parameters before it is written.
    if (this.shape.isRecursive(id) && this.shape.hasOutsideRefs(id)) return false;
    const isLarge = this.recordsIn(id) > MOST_RECORDS_IN_PLACE;
    if (place.unaligned) return isLarge && !(node.kind === 'struct' && node.tail);
    return isLarge || this.types.isNameable(this.types.unqualified(place.type)) || this.shape.isRecursive(id);
  }

  /** The structs and unions in a node's tree. A cycle is not followed round. */
  private recordsIn(id: NodeId): number {
    let count = this.recordCounts.get(id);
    if (count === undefined) {
      const node = this.shape.nodes[id];
      this.recordCounts.set(id, 0);
      count = childrenOf(node).reduce((sum, child) => sum + this.recordsIn(child), 'members' in node ? 1 : 0);
      this.recordCounts.set(id, count);
    }
    return count;
  }

  private inPlace(walk: Walk, id: NodeId, node: StructNode | UnionNode, place: Place): Lines {
    try {
      if (++this.depth > DEEPEST_IN_PLACE) throw new Unsupported('its recursive types take counts from each other');
      return node.kind === 'struct' ? transferStruct(walk, id, node, place) : transferUnion(walk, id, node, place);
    } finally {
      this.depth--;
    }
  }

  private callRoutine(walk: Walk, id: NodeId, node: StructNode | UnionNode, place: Place): Lines {
    const { name, needs } = this.routines.get(this.keyOf(walk, id)) ?? this.write(walk, id, node);
    const address = place.pointer ?? `&${place.text}`;
    // The caller may have no other use for the variable.
    if (!name) return [`(void)${place.unaligned ? `sizeof ${place.text}` : address};`];
    const { types } = this;
    const type = types.unqualified(node.type);
    const callWith = (pointer: string): string => `${runtime(walk, name, pointer, ...needs.map(walk.scope))};`;
    if (place.unaligned) {
      const blank = types.hasConstPart(type) ? ' SR_BLANK' : '';
      const copy = walk.body.local('aligned', (local) => types.declare(type, local) + blank);
      const back = walk.verb === 'get' && walk.pass !== 'outs';
      return [
        `srCopy(&${copy}, ${plain(address)}, sizeof ${copy});`,
        callWith(`&${copy}`),
        ...(back ? [`srCopy(${plain(address)}, &${copy}, sizeof ${copy});`] : []),
      ];
    }
    const needsCast = place.volatile || (place.readOnly && walk.verb === 'get') || !types.isNameable(type);
    return [callWith(needsCast ? `(${types.declare(types.pointerTo(type))})${plain(address)}` : address)];
  }

  /** Other routines are shared by their text. A recursive one's has its own name in it. */
  private keyOf({ verb, pass }: Pick<Walk, 'verb' | 'pass'>, id: NodeId): string {
    const node = this.shape.nodes[id];
    const identity = this.shape.isRecursive(id) ? JSON.stringify({ ...node, type: this.types.bareId(node.type) }) : id;
    return `${identity} ${verb} ${pass}`;
  }

  private write({ verb, pass }: Walk, id: NodeId, node: StructNode | UnionNode): Routine {
    const { types, names } = this;
    const type = types.unqualified(node.type);
    const words = [
      verb,
      types.declare(type).replace(new RegExp(`^(struct |union |${names.prefix}type_)`), ''),
      ...(pass === 'outs' ? ['outs'] : []),
    ];
    const recursive = this.shape.isRecursive(id);
    const needs = node.kind === 'struct' && node.tail ? [TAIL] : [];
    const routine = { name: recursive ? names.global(...words) : UNNAMED, needs };
    const key = this.keyOf({ verb, pass }, id);
    if (recursive) this.routines.set(key, routine);

    const value = `${names.prefix}value`;
    const nameOf = ({ role }: Need, index: number): string => `${names.prefix}${role}_${index + 1}`;
    const scope = (need: Need): string => {
      const known = needs.findIndex((other) => JSON.stringify(other) === JSON.stringify(need));
      return nameOf(need, known < 0 ? needs.push(need) - 1 : known);
    };
    const body = new Body(names.prefix);
    const lines = this.inPlace({ marshaler: this, body, verb, pass, scope }, id, node, this.places.behind(value, type));

    const pointee = verb === 'get' && pass !== 'outs' ? type : types.constant(type);
    const parameters = [
      `srCall *${this.call}`,
      types.declare(types.pointerTo(pointee), value),
      ...needs.map(
        (need, index) => `${need.role === 'count' || need.role === 'tail' ? 'srSize' : 'srInt'} ${nameOf(need, index)}`,
      ),
    ];
    const signature = `static void ${routine.name}(${parameters.join(', ')})`;
    const definition = this.define(body, signature, [this.call, value, ...needs.map(nameOf)], lines);
    if (recursive) {
      this.prototypes.push(`${signature};`);
      this.definitions.push(definition);
    } else {
      routine.name = lines.length > 0 ? this.add(definition, words) : '';
    }
    this.routines.set(key, routine);
    return routine;
  }

  private define(body: Body, signature: string, parameters: string[], lines: Lines): Lines {
    // A name that appears only under sizeof still counts as used.
    const unused = parameters.filter((name) => !lines.some((line) => line.includes(name)));
    return body.define(signature, [...unused.map((name) => `(void)${name};`), ...lines]);
  }

  /** Gives the name of the routine with this text, which is added if it is the first. */
  private add(definition: Lines, words: string[]): string {
    const text = definition.join('\n');
    let name = this.namesByText.get(text);
    if (!name) {
      name = this.names.global(...words);
      this.namesByText.set(text, name);
      this.definitions.push([definition[0].replace(UNNAMED, name), ...definition.slice(1)]);
    }
    return name;
  }
}
