/** The length of a variable-size struct, which travels ahead of it. */
import type { NodeId, StructNode, Tail } from '../../scl/language/payload';
import { mostTailElements, tailArray } from '../../wire/tally';
import type { Lines } from '../c/code';
import { store } from './scalars';
import { fieldAt, follow, numberAt } from './scope';
import { type Field, runtime, type Walk } from './walk';

export class TailCode {
  /** The `srTail` local. */
  private readonly local: string;
  private readonly tail: Tail;
  /** The arguments that describe the struct's layout to the runtime. */
  private readonly layout: [least: string, start: string, elementSize: string];
  readonly most: number;

  /** `pointer` points at the struct. */
  constructor(
    private readonly walk: Walk,
    private readonly id: NodeId,
    private readonly pointer: string,
  ) {
    const { types, shape, database, maxPayload } = walk.marshaler;
    const node = shape.nodes[id] as StructNode & { tail: Tail };
    const type = types.declare(types.unqualified(node.type));
    this.tail = node.tail;
    this.local = walk.body.local('tail', (name) => `srTail ${name} = {0, 0}`);
    this.most = mostTailElements(database, node, maxPayload);
    const path = node.tail.array && this.field(node.tail.array, '@').place.text.slice('@->'.length);
    this.layout = path
      ? [`sizeof(${type})`, `SR_OFFSET(${type}, ${path})`, `sizeof ${this.field(node.tail.array ?? []).place.text}[0]`]
      : [`sizeof(${type})`, `sizeof(${type})`, '1'];
  }

  static of(walk: Walk, id: NodeId, pointer: () => string): TailCode | undefined {
    const node = walk.marshaler.shape.nodes[id];
    return node.kind === 'struct' && node.tail ? new TailCode(walk, id, pointer()) : undefined;
  }

  get length(): string {
    return `${this.local}.srCount`;
  }

  /** The memory that the struct takes at this end. With a constant size, the function may use all of that. */
  get bytes(): string {
    const [, start, elementSize] = this.layout;
    return `srTailBytes(${[this.local, this.least, start, elementSize].join(', ')})`;
  }

  /** As far as its last element, which is all that a caller need have. */
  get usedBytes(): string {
    const [, start, elementSize] = this.layout;
    return `srTailBytes(${[this.local, 0, start, elementSize].join(', ')})`;
  }

  /** Moves the length, which must be at most `most`. */
  transferLength(most: string | number = this.most): string {
    const { walk, tail, layout } = this;
    let moved: string;
    if (tail.kind === 'conformant') {
      moved =
        walk.verb === 'put'
          ? runtime(walk, 'srPutCounted', this.count(tail.count), most)
          : runtime(walk, 'srGetCounted', most);
    } else if (walk.verb === 'get') {
      moved = runtime(walk, 'srGetSized', most, layout[2]);
    } else {
      const size = typeof tail.size === 'number' ? this.least : this.count(tail.size);
      moved = runtime(walk, 'srPutSized', size, most, ...layout);
    }
    return `${this.local} = ${moved};`;
  }

  /** The notes of the elements' out-pointers were made for the length that was sent. */
  checkUnchanged(sent: string): Lines {
    const { shape } = this.walk.marshaler;
    const array = tailArray(shape.nodes, shape.nodes[this.id] as StructNode);
    if (!array || !shape.holdsOuts(array.element)) return [];
    return [`${runtime(this.walk, 'srCheck', `${this.length} == ${sent}`, 'srERR_COUNT')};`];
  }

  /** After the struct is received: makes its own account of its size agree with the length. */
  settle(): Lines {
    const { walk, tail } = this;
    if (walk.verb === 'put') return [];
    if (tail.kind === 'conformant') {
      return [`${runtime(walk, 'srCheck', `${this.count(tail.count)} == ${this.length}`, 'srERR_MALFORMED')};`];
    }
    if (typeof tail.size === 'number') return [];
    const { place } = this.field(tail.size);
    const fits = runtime(walk, 'srCheck', `${this.count(tail.size)} == ${this.bytes}`, 'srERR_TOO_WIDE');
    return [...store(walk, place, this.bytes), `${fits};`];
  }

  private get least(): string {
    const { tail, layout } = this;
    return tail.kind === 'sized' && typeof tail.size === 'number' ? `SR_MOST(${tail.size}, ${layout[0]})` : layout[0];
  }

  private field(path: number[], pointer = this.pointer): Field {
    const { marshaler, pass } = this.walk;
    const type = marshaler.types.unqualified(marshaler.shape.nodes[this.id].type);
    return follow(marshaler, fieldAt(this.id, marshaler.places.behind(pointer, type), pass), path);
  }

  private count(path: number[]): string {
    return numberAt(this.walk.marshaler, this.field(path), { role: 'count' });
  }
}
