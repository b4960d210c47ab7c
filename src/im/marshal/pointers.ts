/** Followed pointers. "Pointers" in docs/protocol.md has the rules. */
import { soleField } from '../../scl/language/formula';
import type { PointerNode, TypeId } from '../../scl/language/payload';
import { contentsPass, type Pass } from '../../wire/shape';
import { mostElements } from '../../wire/tally';
import { type Lines, plain, when } from '../c/code';
import { filledOf, roomOf } from './counts';
import { areBytes, transferElements, transferString } from './elements';
import { allocatorFor, freeSent } from './heap';
import { type Place, storageType } from './place';
import { TailCode } from './tails';
import { loop, type Marshaler, move, runtime, type Walk } from './walk';

export type Storage = 'scratch' | 'kept' | 'pool' | 'heap';

/** Where the receiver puts a pointer's contents. */
export function storageOf({ usage }: PointerNode, pass: Pass): Storage {
  if (usage === 'POOL') return 'pool';
  if (usage === 'MALLOC') return 'heap';
  return usage === 'RETAINED' || pass !== 'command' ? 'kept' : 'scratch';
}

/** The least that SR_ALIGNMENT is by default. */
export const BARE_METAL_ALIGNMENT = 8;

/** The alignment of a pointer's contents, if the runtime's own may not do. The pool and the heap have only their own. */
export function strictAlignment(
  { shape, types }: Pick<Marshaler, 'shape' | 'types'>,
  node: PointerNode,
): number | undefined {
  const alignment = types.alignmentOf(storageType(shape.nodes[node.element]));
  return alignment > BARE_METAL_ALIGNMENT && node.usage !== 'POOL' && node.usage !== 'MALLOC' ? alignment : undefined;
}

/** Whether the runtime receives flag and contents in one step, and so can leave them in the frame. */
export function arrivesWhole(marshaler: Pick<Marshaler, 'shape' | 'types'>, node: PointerNode): boolean {
  if (node.direction === 'OUT' || !areBytes(marshaler, node.element)) return false;
  if (node.string === undefined) return node.sized !== undefined && !node.sized.terminated;
  return isPlainString(node);
}

/** A string that needs no more room than it has characters. */
const isPlainString = ({ string, sized, direction, usage }: PointerNode): boolean =>
  string !== undefined && !sized && direction !== 'OUT' && direction !== 'INOUT' && usage !== 'RETAINED';

class PointerCode {
  private readonly marshaler: Marshaler;
  private readonly elementType: TypeId;
  private readonly max: number;

  constructor(
    private readonly walk: Walk,
    private readonly node: PointerNode,
    private readonly place: Place,
  ) {
    this.marshaler = walk.marshaler;
    this.elementType = this.marshaler.types.unqualified(storageType(this.marshaler.shape.nodes[node.element]));
    this.max = mostElements(node);
  }

  send(): Lines {
    const { walk, node, place, max } = this;
    const lines = this.checkWidth();
    const qualifiers = this.pointeeQualifiers();
    let pointer = place.text;
    const typed = (): string => {
      if (pointer === place.text && (place.declared || !this.pointsAtElements())) {
        pointer = this.pointerLocal();
        lines.push(`${pointer} = ${this.cast(plain(place.text))};`);
      }
      return pointer;
    };
    const tail = TailCode.of(walk, node.element, typed);
    const count = this.count(lines);
    const free = node.usage === 'POOL' ? [`${runtime(walk, 'srFreeAfter', plain(place.text))};`] : [];
    if (node.usage === 'MALLOC') free.push(...freeSent(walk, node, place.text));
    const bytes = this.marshaler.places.bytesAt(place.text, qualifiers, false);

    if (arrivesWhole(this.marshaler, node) && node.sized) {
      return [...lines, ...this.note(place.text, count), move(walk, 'Bytes', bytes, count, max), ...free];
    }
    const flag =
      typeof count === 'number'
        ? runtime(walk, 'srPutFlag', place.text)
        : runtime(walk, 'srPutBlock', place.text, count, max);
    if (tail) {
      const contents = when(`${pointer} && ${runtime(walk, 'srOk')}`, this.contents(pointer, 1, tail));
      return [
        ...lines,
        ...when(flag, [tail.transferLength()]),
        ...this.note(pointer, tail.length),
        ...contents,
        ...free,
      ];
    }
    const contents = node.direction === 'OUT' ? [] : this.contents(node.string === undefined ? typed() : bytes, count);
    return [
      ...lines,
      ...this.note(place.text, count),
      ...(contents.length > 0 ? when(flag, contents) : [`${flag};`]),
      ...free,
    ];
  }

  receive(): Lines {
    const { walk, node, max } = this;
    const lines = this.checkWidth();
    const count = this.count(lines);
    const storage = storageOf(node, walk.pass);
    if (storage === 'heap') lines.push(`${runtime(walk, 'srUse', allocatorFor(walk, node))};`);
    else if (storage !== 'scratch')
      lines.push(`${runtime(walk, 'srUse', storage === 'pool' ? 'srFromPool' : 'srFromKept')};`);
    else if (node.direction === 'IN') lines.push(`${runtime(walk, 'SR_ONE_WAY')};`);
    const alignment = strictAlignment(this.marshaler, node);
    if (alignment) lines.push(`${runtime(walk, 'srAlignNext', alignment)};`);
    const size = this.elementSize;
    const direct = (block: string): Lines => [...lines, ...this.assign(this.lasting(block, count) ?? block, true)];

    if (isPlainString(node)) {
      return direct(
        areBytes(this.marshaler, node.element)
          ? runtime(walk, 'srGetText', max)
          : runtime(walk, 'srGetWideText', max, size),
      );
    }
    const whole = arrivesWhole(this.marshaler, node) ? runtime(walk, 'srGetBytes', count, max) : undefined;
    if (node.usage !== 'RETAINED') {
      if (node.direction === 'OUT') return direct(runtime(walk, 'srGetOut', count, max, size));
      if (whole && node.direction !== 'INOUT') return direct(whole);
    }

    const pointer = this.pointerLocal();
    const tail = TailCode.of(walk, node.element, () => pointer);
    if (tail) {
      const allocate = `${pointer} = ${this.cast(runtime(walk, 'srAllocate', tail.bytes))};`;
      lines.push(`${pointer} = 0;`, ...when(runtime(walk, 'srGetFlag'), [tail.transferLength(), allocate]));
    } else {
      const block = count === 1 ? runtime(walk, 'srGetOne', size) : runtime(walk, 'srGetBlock', count, max, size);
      lines.push(`${pointer} = ${this.cast(whole ?? block)};`);
    }
    const contents = whole || node.direction === 'OUT' ? [] : this.contents(pointer, count, tail);
    const lasting = this.lasting(pointer, count, tail);
    return [
      ...lines,
      ...this.note(pointer, tail?.length ?? count),
      ...when(pointer, contents),
      ...(lasting ? [`${pointer} = ${this.cast(lasting)};`] : []),
      ...this.assign(pointer, false),
    ];
  }

  /** Text and const data that come back are moved to where the next call leaves them alone. */
  private lasting(block: string, count: string | number, tail?: TailCode): string | undefined {
    const { walk, node, elementSize: size } = this;
    if (walk.pass === 'command' || storageOf(node, walk.pass) !== 'kept') return undefined;
    if (isPlainString(node)) return runtime(walk, 'srLastingText', block, size);
    const pointee = this.pointee();
    if (pointee === undefined || !this.marshaler.types.has(pointee, 'const')) return undefined;
    return runtime(walk, 'srLasting', block, tail?.bytes ?? (count === 1 ? size : `${count} * ${size}`));
  }

  /** Whether what comes back goes over data of the caller's, of which only what has changed may be written. */
  private get updates(): boolean {
    return this.walk.verb === 'get' && this.node.direction === 'INOUT';
  }

  private drafted(pointer: string, bytes: string, lines: Lines): Lines {
    if (!this.updates || lines.length === 0) return lines;
    const draft = runtime(this.walk, 'srDraft', pointer, bytes, this.elementSize);
    return [`${pointer} = ${this.cast(draft)};`, ...lines, `srSettle(${pointer});`];
  }

  /** The response's part of a pointer that was remembered from the command. */
  back(): Lines {
    const { walk, node, marshaler } = this;
    if (node.sized?.terminated && node.direction === 'OUT') return this.backToTerminator();
    const filled = filledOf(walk, node);
    if (node.string === undefined && areBytes(marshaler, node.element)) {
      const moved = this.updates ? `${runtime(walk, 'srUpdateBack')};` : move(walk, 'Back');
      return [...(filled ? [`${runtime(walk, 'srLimit', filled)};`] : []), moved];
    }

    const note = walk.body.local('note', 'srNote');
    const room = `${note}.srCount`;
    const pointer = this.pointerLocal();
    // A formula's check looks at the note before it is recalled.
    const early = filled && !node.sized?.filled && !soleField(node.sized?.count) && walk.body.local('filled', 'srInt');
    const lines = [...(early ? [`${early} = ${filled};`] : []), ...this.recall(note, pointer)];
    const element = marshaler.shape.nodes[node.element];
    if (element.kind === 'struct' && element.tail && node.direction === 'IN') {
      return [...lines, ...when(pointer, this.contents(pointer, 1, { length: room, settle: () => [] }))];
    }
    const tail = TailCode.of(walk, node.element, () => pointer);
    if (tail) {
      const received = when(runtime(walk, 'srOk'), this.contents(pointer, 1, tail));
      const contents = this.drafted(pointer, tail.usedBytes, received);
      return [...lines, ...when(pointer, [tail.transferLength(room), ...tail.checkUnchanged(room), ...contents])];
    }
    if (node.string !== undefined) {
      const wanted = filled ? `${pointer} && !srIsError(${filled})` : pointer;
      return [...lines, ...when(wanted, this.contents(pointer, node.sized ? room : node.string))];
    }
    const bytes = `${room} * ${this.elementSize}`;
    if (!filled) {
      const contents = this.drafted(pointer, bytes, when(pointer, this.contents(pointer, node.sized ? room : 1)));
      return [...lines, ...(contents.length > 0 ? contents : [`(void)${pointer};`])];
    }

    const count = walk.body.local('count', 'srSize');
    const outs = { ...walk, pass: 'outs' } as const;
    const rest = marshaler.shape.holdsOuts(node.element)
      ? loop(walk, count, room, (index) =>
          marshaler.transfer(outs, node.element, marshaler.places.behind(pointer, this.elementType, index)),
        )
      : [];
    return [
      ...lines,
      `${count} = srFilled(${room}, ${early || filled});`,
      ...this.drafted(pointer, bytes, when(pointer, [...this.contents(pointer, count), ...rest])),
    ];
  }

  private recall(note: string, pointer: string): Lines {
    return [`${note} = ${runtime(this.walk, 'srRecall')};`, `${pointer} = ${this.cast(`${note}.srData`)};`];
  }

  private backToTerminator(): Lines {
    const { walk } = this;
    const [note, count] = [walk.body.local('note', 'srNote'), walk.body.local('count', 'srSize')];
    const pointer = this.pointerLocal();
    return [
      ...this.recall(note, pointer),
      `${count} = ${this.length(pointer)};`,
      `${runtime(walk, 'srCheck', `${count} <= ${note}.srCount`, 'srERR_COUNT')};`,
      ...when(`${pointer} && ${runtime(walk, 'srOk')}`, this.contents(pointer, count)),
    ];
  }

  private get elementSize(): string {
    return `sizeof(${this.marshaler.types.declare(this.elementType)})`;
  }

  /** Moves the length of a terminated array, and gives it. */
  private length(pointer: string): string {
    const { walk } = this;
    return walk.verb === 'put'
      ? runtime(walk, 'srPutLength', pointer, this.elementSize, this.max)
      : runtime(walk, 'srGetLength');
  }

  /** The number of elements there is room for. Adds to `lines` what works it out. */
  private count(lines: Lines): string | number {
    const { walk, node, max } = this;
    const isMeasured = node.sized?.terminated && node.direction !== 'OUT';
    const value = isMeasured ? this.length(this.place.text) : roomOf(walk.scope, node, walk.pass === 'command');
    if (`${value}` === `${max}`) return max;
    const count = walk.body.local('count', 'srSize');
    lines.push(`${count} = ${value};`);
    return count;
  }

  private contents(pointer: string, count: string | number, tail?: Pick<TailCode, 'length' | 'settle'>): Lines {
    const { walk, node, marshaler } = this;
    if (node.string !== undefined) {
      const limit = typeof count === 'number' ? Math.min(count, node.string) : `SR_LEAST(${count}, ${node.string}u)`;
      return [transferString(walk, node.element, pointer, limit, this.updates && walk.pass !== 'command')];
    }
    const inner: Walk = {
      ...walk,
      pass: contentsPass(node.direction, walk.pass) ?? walk.pass,
      scope: (need) => (tail && need.role === 'tail' ? tail.length : walk.scope(need)),
    };
    const qualifiers = pointer === this.place.text ? this.pointeeQualifiers() : {};
    const lines = [...transferElements(inner, node.element, pointer, count, qualifiers), ...(tail?.settle() ?? [])];
    // The callee may overwrite the terminator of what it was sent.
    const isNew = walk.pass === 'command' || node.direction === 'OUT' || !marshaler.shape.isRemembered(node);
    if (node.sized?.terminated && walk.verb === 'get' && isNew)
      lines.push(`${runtime(walk, 'srCheckTerminated', pointer, this.elementSize, count)};`);
    if (!marshaler.shape.isRecursive(node.element)) return lines;
    return when(runtime(walk, 'srEnter'), [...lines, `${runtime(walk, 'srLeave')};`]);
  }

  private note(pointer: string, count: string | number): Lines {
    const { walk, node, marshaler } = this;
    if (walk.pass !== 'command') return [];
    const lines = marshaler.shape.isRemembered(node) ? [`${runtime(walk, 'srRemember', pointer, count)};`] : [];
    if (node.usage !== 'RETAINED') return lines;
    // The caller of a string that is only sent need not have room for the longest.
    const fetchable = node.string === undefined || node.direction !== 'IN';
    const routine = fetchable ? marshaler.fetchRoutine(walk.verb === 'put' ? 'get' : 'put', node.element) : '0';
    return [...lines, `${runtime(walk, 'srRetain', pointer, count, routine)};`];
  }

  private assign(value: string, untyped: boolean): Lines {
    const { places } = this.marshaler;
    const target = this.place.declared && places.isPointer(this.place.declared.type) ? this.place.declared : this.place;
    const fits = !untyped && target === this.place && this.pointsAtElements();
    return places.assign(
      this.walk.body,
      target,
      fits ? value : places.converted(target, untyped ? value : `(void *)${value}`),
    );
  }

  /** An integer that was cast to a pointer may be too narrow for one at this end. */
  private checkWidth(): Lines {
    const { declared } = this.place;
    if (!declared || this.marshaler.places.isPointer(declared.type)) return [];
    return [`${runtime(this.walk, 'srCheck', `sizeof ${declared.text} >= sizeof(void *)`, 'srERR_TOO_WIDE')};`];
  }

  private pointee(): TypeId | undefined {
    const type = this.marshaler.types.bare(this.place.type);
    return type.kind === 'pointer' ? type.type : undefined;
  }

  private pointeeQualifiers(): Partial<Place> {
    const pointee = this.pointee();
    return { volatile: pointee !== undefined && this.marshaler.types.has(pointee, 'volatile') };
  }

  /** Whether C converts between the place and a pointer to the elements by itself. */
  private pointsAtElements(): boolean {
    const { types } = this.marshaler;
    const pointee = this.pointee();
    const same = pointee !== undefined && types.bareId(pointee) === types.bareId(this.elementType);
    return same && types.isNameable(this.elementType) && types.bare(this.elementType).kind !== 'array';
  }

  private pointerLocal(): string {
    const { types } = this.marshaler;
    return this.walk.body.local('data', (name) => types.declare(types.pointerTo(this.elementType), name));
  }

  private cast(value: string): string {
    const { types } = this.marshaler;
    return `(${types.declare(types.pointerTo(this.elementType))})${value}`;
  }
}

export function transferPointer(walk: Walk, node: PointerNode, place: Place): Lines {
  const code = new PointerCode(walk, node, place);
  if (walk.pass !== 'command' && walk.marshaler.shape.isRemembered(node)) return code.back();
  const travels =
    walk.pass === 'command' ? node.direction !== 'RETURN' : contentsPass(node.direction, walk.pass) === 'values';
  if (!travels) return [];
  return walk.verb === 'put' ? code.send() : code.receive();
}
