/** One side's IM source, while its parts are gathered. */
import type { FunctionInterface, Origin } from '../../database/database';
import { isShared } from '../../scl/language/payload';
import type { WireDatabase } from '../../wire/calls';
import { DEFAULT_MAX_PAYLOAD } from '../../wire/protocol';
import type { WireShape } from '../../wire/shape';
import { comment, type Lines } from '../c/code';
import { Names } from '../c/names';
import { nestedTypes } from '../c/nested';
import { CTypes, type FunctionType, hiddenTypes } from '../c/types';
import { Routines } from '../marshal/routines';
import { type ImOptions, type ModeOrNone, modeOf, unitModeOf } from '../options';
import { type Linking, NOTHING_KNOWN } from '../options/linking';
import { Callbacks } from './callbacks';
import { type Amount, Memory } from './memory';

export type SideName = 'target' | 'host';

export class Side {
  readonly names: Names;
  readonly hidden: ReadonlySet<number>;
  readonly types: CTypes;
  readonly routines: Routines;
  readonly memory: Memory;
  /** The nodes for which a stub may make a copy. */
  readonly pointerHolders: ReadonlySet<number>;
  /** Those that may lead to memory that is shared or changes hands. Where objects are shared, an opaque pointer may. */
  readonly ownedHolders: ReadonlySet<number>;
  readonly callbacks = new Callbacks(this);
  readonly maxPayload: number;
  /** The `srModule`. */
  readonly module: string;

  /** Declarations that the user's headers lack. */
  readonly declarations: Lines = [];
  /** What goes before the module, which refers to it: stubs. And what goes after, as it refers to the module: proxies. */
  readonly served: Lines[] = [];
  readonly calling: Lines[] = [];
  /** The name of the stub for each SUID. */
  readonly stubs = new Map<number, string>();
  /** The other operations that this side serves. `id` is an `SR_ID(...)`. */
  readonly controls: { id: string; lines: Lines }[] = [];
  /** What the host does when a session has started. */
  readonly greeting: Lines = [];
  /** What each interface needs of a slot. */
  readonly slots: { name: string; amount: Amount }[] = [];
  /** Static storage besides the slots. */
  staticBytes = 0;
  callsOut = false;
  /** The `srVariables`, if there are any. */
  variables?: string;

  constructor(
    readonly name: SideName,
    readonly database: WireDatabase,
    readonly options: ImOptions,
    readonly shape: WireShape,
    readonly linking: Linking = NOTHING_KNOWN,
  ) {
    this.names = new Names(database);
    this.hidden = hiddenTypes(database);
    this.types = new CTypes(
      database.types,
      this.hidden,
      (hint) => this.names.global('type', hint),
      nestedTypes(database, this.hidden),
    );
    this.maxPayload = options.maxPayload ?? DEFAULT_MAX_PAYLOAD;
    this.routines = new Routines(
      database,
      shape,
      this.types,
      this.names,
      this.maxPayload,
      name === 'host',
      (verb, id) => this.callbacks.routine(verb, id),
    );
    this.memory = new Memory(database, shape, this.types, this.maxPayload);
    this.pointerHolders = shape.holdersOf(({ kind }) => kind === 'pointer', isShared);
    const shares = database.nodes.some(isShared);
    this.ownedHolders = shape.holdersOf((node) =>
      node.kind === 'pointer' ? node.usage !== 'PRIVATE' : node.kind === 'opaque' && shares,
    );
    this.module = this.names.global('module');
  }

  get call(): string {
    return this.routines.call;
  }

  /** The `srSharing`, if changes to shared objects travel with the entry's calls. */
  sharingFor(entry: FunctionInterface): string | undefined {
    const { state } = this.routines.sharing;
    return state && this.database.functions.includes(entry) ? state : undefined;
  }

  modeOf(entry: FunctionInterface): ModeOrNone {
    if (this.database.messageCalls.includes(entry)) return 'S';
    return this.database.unitCalls.includes(entry) ? unitModeOf(entry.name, this.options) : modeOf(entry, this.options);
  }

  /** Serves an operation that many interfaces may want. */
  serveOnce(id: string, statement: string): void {
    if (!this.controls.some((control) => control.id === id)) this.controls.push({ id, lines: [statement] });
  }

  typeOf(entry: FunctionInterface): FunctionType {
    return this.types.at(entry.type) as FunctionType;
  }

  /** The type of a pointer to the function, as a cast spells it. */
  pointerTypeOf(entry: FunctionInterface): string {
    return this.types.declare(this.types.pointerTo(entry.type));
  }

  /** A condition: the function, which has the entry's type, is declared weak and defined nowhere. */
  isMissing(entry: FunctionInterface, name = entry.name): string {
    return `SR_MISSING(${this.pointerTypeOf(entry)}, ${name})`;
  }

  failIf(missing: string): string {
    return `if (${missing}) srFail(${this.call}, srERR_UNDEFINED);`;
  }

  parameterNames({ parameters }: Pick<FunctionInterface, 'parameters'>): string[] {
    return parameters.map(({ name }, index) => this.names.parameter(name, index));
  }
}

export function sourceComment(role: string, { name, origin }: { name: string; origin: Origin }): string {
  return comment(`${role} ${name}, from ${origin.header}${origin.line ? `:${origin.line}` : ''}`);
}
