/** Moves one leaf of a variable, by its number. The compiler does the access, so layout and width are its own. */
import { soleField } from '../../scl/language/formula';
import type { FieldRef, NodeId, PayloadNode, PointerNode, StructNode } from '../../scl/language/payload';
import { mostElements } from '../../wire/tally';
import type { Leaves } from '../../wire/variables';
import type { Body } from '../c/body';
import { type Lines, plain, when } from '../c/code';
import { type Place, storageType } from './place';
import { getInteger, store } from './scalars';
import { NO_SCOPE } from './scope';
import { type Marshaler, runtime, type Walk } from './walk';

interface Site {
  id: NodeId;
  place: Place;
  /** The records around it, the nearest first. */
  records: Site[];
  writable: boolean;
  /** Behind a pointer: the condition under which it is there. */
  guard?: string;
}

const either = (condition: string, yes: Lines, no: Lines): Lines => [
  `if (${condition}) {`,
  ...yes,
  '} else {',
  ...no,
  '}',
];

export class LeafMover {
  readonly how: string;
  readonly leaf: string;
  /** The most bytes of a string behind a pointer. */
  longestText = 0;
  private readonly locals = new Map<string, string>();
  private readonly nodes: readonly PayloadNode[];
  private readonly put: Walk;

  constructor(
    private readonly marshaler: Marshaler,
    private readonly leaves: Leaves,
    private readonly body: Body,
  ) {
    this.how = `${marshaler.names.prefix}how`;
    this.leaf = `${marshaler.names.prefix}leaf`;
    this.nodes = marshaler.shape.nodes;
    this.put = { marshaler, body, verb: 'put', pass: 'command', scope: NO_SCOPE };
  }

  move(site: Site): Lines {
    const node = this.nodes[site.id];
    const { places } = this.marshaler;
    if (node.kind === 'pointer') return this.pointer(node, site);
    if (node.kind === 'array') {
      const { place } = site;
      const element = (index: string) => places.element(place, storageType(this.nodes[node.element]), index);
      return [
        `SR_ASSERT_LENGTH(${place.text}, ${node.length});`,
        ...this.elements(node.element, (index) => ({ ...site, id: node.element, place: element(index) })),
      ];
    }
    if (!('members' in node)) return this.guarded(site, this.scalar(site));
    const members = node.members.map((_, index) => this.member(site, index));
    return this.choose(members.map((each) => [this.leaves.count(each.id), () => this.move(each)]));
  }

  private member(record: Site, index: number): Site {
    const { places } = this.marshaler;
    const node = this.nodes[record.id] as StructNode;
    const place = places.member(places.view(record.place, node), node.members[index]);
    return { ...record, id: node.members[index].node, place, records: [record, ...record.records] };
  }

  /** Runs the code of the part that has the leaf, numbered from that part's first. */
  private choose(all: [count: number, code: () => Lines][]): Lines {
    const parts = all.filter(([count]) => count > 0);
    if (parts.length < 2) return parts[0]?.[1]() ?? [];
    let end = 0;
    const arms = parts.flatMap(([count, code], index) => {
      const start = end;
      end += count;
      const test = `(${this.leaf} < ${end}UL) {`;
      const head = index === 0 ? `if ${test}` : index < parts.length - 1 ? `} else if ${test}` : '} else {';
      const lines = code();
      const needsNumber = start > 0 && lines.some((line) => line.includes(this.leaf));
      return [head, ...(needsNumber ? [`${this.leaf} -= ${start}UL;`] : []), ...lines];
    });
    return [...arms, '}'];
  }

  private elements(element: NodeId, at: (index: string) => Site): Lines {
    const each = this.leaves.count(element);
    const index = this.body.local('i', 'srSize');
    const split = [`${index} = (srSize)(${this.leaf} / ${each}UL);`, `${this.leaf} %= ${each}UL;`];
    const lines = this.move(at(index));
    const unused = lines.some((line) => line.includes(`[${index}]`)) ? [] : [`(void)${index};`];
    return [...(each === 1 ? [`${index} = (srSize)${this.leaf};`] : split), ...unused, ...lines];
  }

  private local(word: string, type: string): string {
    const name = this.locals.get(word) ?? this.body.local(word, type);
    this.locals.set(word, name);
    return name;
  }

  private failure(status: string): string {
    return `${runtime(this.put, 'srFail', status)};`;
  }

  private guarded({ id, guard }: Site, lines: Lines): Lines {
    const node = this.nodes[id];
    const bytes = node.kind !== 'float' ? 1 : node.precision === 'float' ? 4 : 8;
    return guard ? either(guard, lines, [`${runtime(this.put, 'srMoveAbsent', this.how, bytes)};`]) : lines;
  }

  private scalar(site: Site): Lines {
    const put = this.marshaler.transfer(this.put, site.id, site.place);
    const { isHost } = this.marshaler;
    // The host fills its own copy of what is const, which C has no way to do for a bit-field.
    const refuses = site.place.readOnly ? !isHost || site.place.bitWidth !== undefined : !site.writable;
    return either(`${this.how} == srLEAF_PUT`, put, refuses ? [this.failure('srERR_READ_ONLY')] : this.receive(site));
  }

  private receive({ id, place: declared }: Site): Lines {
    const { places } = this.marshaler;
    const node = this.nodes[id];
    const walk: Walk = { ...this.put, verb: 'get' };
    const place = node.kind === 'opaque' ? declared : places.view(declared, node);
    const take = (word: string, type: string, value: string, stores: (local: string) => Lines): Lines => {
      const local = this.local(word, type);
      return [`${local} = ${value};`, ...when(`${this.how} == srLEAF_STORE`, stores(local))];
    };
    if (node.kind === 'float') {
      const [type, getter] = node.precision === 'float' ? ['float', 'srGetFloat'] : ['double', 'srGetDouble'];
      return take(type, type, runtime(walk, getter), (local) => places.assign(this.body, place, local));
    }
    if (node.kind !== 'integer') {
      const address = runtime(walk, 'srGetAddress', place.bitWidth ?? `SR_BITS(${place.text})`);
      return take('address', 'srAddress', address, (local) => store(walk, place, local));
    }
    const signed = node.encoding === 'byte' ? node.signed : node.encoding === 'signed';
    const [word, type] = signed ? ['signed', 'srInt'] : ['unsigned', 'srUInt'];
    return take(word, type, `(${type})${getInteger(walk, node, place)}`, (local) => store(walk, place, local, signed));
  }

  /** How many elements a followed pointer has now. */
  private countOf(node: PointerNode, { records }: Site): string {
    const most = `${mostElements(node)}UL`;
    const ref: FieldRef | undefined = soleField(node.sized?.count);
    if (!ref) return most;
    const { id, place } = ref.path.reduce((at, step) => this.member(at, step as number), records[ref.up]);
    return `srFilled(${most}, (srInt)${this.marshaler.places.view(place, this.nodes[id]).text})`;
  }

  private pointer(node: PointerNode, site: Site): Lines {
    const { places, types, isHost } = this.marshaler;
    if (isHost) return [this.failure('srERR_NOT_PLAIN')];
    const type = storageType(this.nodes[node.element]);
    const address = this.body.local('pointer', (name) => `void *${name}`);
    const count = this.body.local('count', 'srSize');
    const at = (index: string): Place =>
      places.behind(`(${types.declare(types.pointerTo(type))})${address}`, type, index);
    const look = [`${address} = ${plain(site.place.text)};`, `if (${address}) ${count} = ${this.countOf(node, site)};`];
    const own = (lines: Lines): Lines =>
      this.guarded(site, either(`${this.how} == srLEAF_PUT`, lines, [this.failure('srERR_READ_ONLY')]));
    const looking = [`${address} = 0;`, `${count} = 0;`, ...(site.guard ? when(site.guard, look) : look)];
    if (node.string !== undefined) return [...looking, ...own(this.text(node.string, address, count, at))];
    const element = (index: string): Site => {
      const isPointerToConst = types.has(type, 'const');
      const writable = site.writable && !isPointerToConst;
      return { ...site, id: node.element, place: at(index), writable, guard: `${index} < ${count}` };
    };
    return [
      ...looking,
      ...this.choose([
        [1, () => own([`${runtime(this.put, 'srPutUnsigned', `${address} ? (srUInt)${count} + 1 : 0`)};`])],
        [this.leaves.count(site.id) - 1, () => this.elements(node.element, element)],
      ]),
    ];
  }

  /** Each unit is read once, so text that changes meanwhile still has one end. */
  private text(max: number, address: string, count: string, at: (index: string) => Place): Lines {
    const [index, unit] = [this.body.local('i', 'srSize'), this.local('unsigned', 'srUInt')];
    const { text } = at(index);
    this.longestText = Math.max(
      this.longestText,
      2 + max * (this.marshaler.types.isNamed(at(index).type, /^(\w+ )?char$/) ? 2 : 5),
    );
    return [
      `${runtime(this.put, 'srPutByte', `${address} != 0`)};`,
      `for (${index} = 0; ${index} < ${count} && ${index} < ${max}UL; ${index}++) {`,
      `${unit} = (srUInt)${text};`,
      `if (!${unit}) break;`,
      `${runtime(this.put, 'srPutBits', unit, `SR_BITS(${text})`)};`,
      '}',
      `if (${address}) ${runtime(this.put, 'srPutByte', 0)};`,
    ];
  }
}
