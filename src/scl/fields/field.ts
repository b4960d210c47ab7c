/**
 * One place in a payload, with what is in force there. Children are made on demand, so a tree may be endless.
 *
 * A field carries its `matches`: the branches of the settings trees that lead to it, strongest first. A child takes
 * one step in each of them, and then starts on the trees of its own type. That order is SCL's rule of precedence.
 */
import {
  type BareType,
  bare,
  basicType,
  type Field as CField,
  decay,
  isFloating,
  isInteger,
  isRecord,
  isVoid,
  type Loc,
  type RecordType,
  type Span,
  startOfFile,
  type Type,
  type Unit,
} from '../../c';
import { type Direction, isSharing, type NamedValue, type PayloadNode } from '../language/payload';
import type { RuleId } from '../language/rules';
import type { Cycles } from './cycles';
import { directionOf, type Shape, shapeOf } from './pointers';
import { activationsOf, type Decided, type Match, strongest } from './precedence';
import { type Root, typeKeys } from './root';
import { addressOf, ELEMENT, type Path, type Properties, RESULT, type SettingsStore, type Step } from './settings';
import { printSpecifier } from './spelling';
import { elementOf, membersOf, parameterNames, pointeeOf, recordOf, whyUnsendable } from './type-facts';
import { namesOf, valuesOf } from './values';

/** What the fields of one unit share. */
export interface FieldContext {
  unit: Unit;
  store: SettingsStore;
  cycles: Cycles;
  brewClasses: ReadonlySet<RecordType>;
}

/** The memory in which a field lies: a payload's root, or what a followed pointer points at. */
export type Block = 'command' | 'response' | Direction;

interface Declaration {
  step: Step;
  name: string;
  index: number;
  type: Type;
  loc?: Loc;
  member?: CField;
  /** The enum or integer that a cast of the pointer above shows it as. */
  shownAs?: Type;
}

export class Field {
  readonly step: Step;
  /** Empty for an anonymous member, an element and a return value. */
  readonly name: string;
  /** Among its parent's children. */
  readonly index: number;
  readonly depth: number;
  readonly loc?: Loc;
  readonly member?: CField;
  /** As in the header: an array parameter has not decayed. */
  readonly declared: Type;
  /** As the host sees it, after any cast. */
  readonly type: Type;
  readonly bare: BareType;
  /** As generated code accesses it. It differs from `type` after a cast between an integer and an enum. */
  readonly stored: Type;
  readonly cast?: Decided<Type>;
  readonly matches: Match[] = [];
  private made?: Field[];
  private knownShape?: Decided<Shape>;
  private knownBlock?: Block;
  private knownSharing?: boolean;

  private constructor(
    readonly context: FieldContext,
    readonly root: Root,
    readonly parent: Field | undefined,
    declaration: Declaration,
  ) {
    this.step = declaration.step;
    this.name = declaration.name;
    this.index = declaration.index;
    this.depth = parent ? parent.depth + 1 : 0;
    this.loc = this.isPayload ? undefined : declaration.loc;
    this.member = declaration.member;
    this.declared = declaration.type;

    for (const { branch, anchor } of parent?.matches ?? []) {
      const next = branch.children.get(this.step);
      if (next) this.matches.push({ branch: next, anchor });
    }
    const received = this.isParameter ? decay(this.declared) : this.declared;
    const shown = declaration.shownAs ?? received;
    if (!parent && root.kind !== 'type') this.matchRoots([root.key]);
    else {
      if (received !== this.declared) this.matchRoots(typeKeys(this.declared));
      this.matchRoots(typeKeys(shown));
    }

    this.cast = strongest(this.matches, 'cast');
    this.type = this.cast?.value ?? shown;
    this.bare = bare(this.type);
    this.stored = this.cast && !keepsWidth(received, this.type) ? this.type : received;
    if (this.cast) {
      // From here on it is of the new type, and the weaker pragmas of its old one no longer apply.
      const last = this.matches.findIndex(({ branch }) => branch.get('cast'));
      const kept = this.matches.filter(({ anchor }, index) => index <= last || anchor !== this);
      this.matches = kept;
      this.matchRoots(typeKeys(this.type));
    }
  }

  static top(context: FieldContext, root: Root): Field {
    const loc = typeof root.place === 'number' ? root.place : undefined;
    return new Field(context, root, undefined, { step: '', name: root.name, index: 0, type: root.type, loc });
  }

  private matchRoots(keys: string[]): void {
    for (const key of keys) {
      const branch = this.context.store.root(key);
      if (branch && !this.matches.some((match) => match.branch === branch)) this.matches.push({ branch, anchor: this });
    }
  }

  /** The top of an interface or function, whose children are the parameters and then the return value. */
  get isParameterList(): boolean {
    return !this.parent && this.root.kind !== 'type';
  }

  get isParameter(): boolean {
    return this.parent?.isParameterList === true && this.step !== RESULT && !this.isPayload;
  }

  /** The whole command or response of a message, payload of a trace point, or value of a variable. */
  get isPayload(): boolean {
    return this.depth === 1 && ['message', 'trace', 'variable'].includes(this.root.kind);
  }

  get kind(): PayloadNode['kind'] | 'parameters' | 'unsendable' {
    if (this.isParameterList) return 'parameters';
    if (this.bare.kind === 'pointer') {
      const shape = this.shape?.value.kind;
      return shape === 'opaque' || shape === 'callback' ? shape : 'pointer';
    }
    if (whyUnsendable(this.type)) return 'unsendable';
    if (isRecord(this.bare) || this.bare.kind === 'array') return this.bare.kind;
    return isFloating(this.type) ? 'float' : 'integer';
  }

  /** What travels with it: parameters and return value, members, or the one element of an array or followed pointer. */
  children(): Field[] {
    const { kind } = this;
    return kind === 'opaque' || kind === 'callback' || kind === 'unsendable' ? [] : this.parts();
  }

  /** Its children by type alone, whether they travel or not. */
  parts(): Field[] {
    this.made ??= this.declarations().map((each) => new Field(this.context, this.root, this, each));
    return this.made;
  }

  private declarations(): Declaration[] {
    const { bare: type } = this;
    if (this.isParameterList && type.kind === 'function') {
      const names = parameterNames(type);
      const list = type.parameters.map(({ type, loc }, index): Declaration => {
        return { step: names[index], name: names[index], index, type, loc };
      });
      return isVoid(type.returns)
        ? list
        : [...list, { step: RESULT, name: '', index: list.length, type: type.returns }];
    }
    if (isRecord(type)) {
      return membersOf(type).map((member, index) => {
        return {
          step: member.name || `#${index}`,
          name: member.name,
          index,
          type: member.type,
          loc: member.loc,
          member,
        };
      });
    }
    const element = elementOf(this.stored);
    if (!element || bare(element).kind === 'function') return [];
    const shown = elementOf(this.type);
    const shownAs = shown === element ? undefined : shown;
    return [
      { step: ELEMENT, name: '', index: 0, type: isVoid(element) ? basicType('unsigned char') : element, shownAs },
    ];
  }

  /** The field at a path from here, by type alone. */
  at(path: Path): Field | undefined {
    return path.reduce((field: Field | undefined, step) => field?.parts().find((part) => part.step === step), this);
  }

  /** From the top down to itself. */
  get lineage(): Field[] {
    const fields: Field[] = [];
    for (let field: Field | undefined = this; field; field = field.parent) fields.push(field);
    return fields.reverse();
  }

  get path(): Path {
    return this.lineage.slice(1).map(({ step }) => step);
  }

  /** Equal to the `target` of the pragmas that select this very field from the same root. */
  get address(): string {
    return addressOf(this);
  }

  /** As a pragma would select it from the same root. */
  get specifier(): string {
    return printSpecifier(this);
  }

  /** Its declaration, or the nearest one above it in a header that the user can open. */
  get span(): Span {
    const { unit } = this.context;
    const own = this.loc !== undefined && (!this.parent || unit.fileOf(this.loc)?.system === false);
    if (own) return unit.span(this.loc);
    return this.parent?.span ?? (typeof this.root.place === 'object' ? this.root.place : startOfFile(unit.path));
  }

  /** Set for pointers, and for arrays that hold a string. */
  get shape(): Decided<Shape> | undefined {
    this.knownShape ??= shapeOf(this);
    return this.knownShape;
  }

  /** Set for followed pointers. It is the direction as read in this block: `IN` may have become `RETURN`. */
  get direction(): Decided<Properties['direction']> | undefined {
    return this.kind === 'pointer' ? directionOf(this) : undefined;
  }

  /** Its enum's constants or those of `scl_values`. They are its limit, unless it has `names`. */
  get values(): Decided<NamedValue[]> | undefined {
    return valuesOf(this);
  }

  get names(): Decided<NamedValue[]> | undefined {
    return namesOf(this);
  }

  get union(): Decided<Properties['union']> | undefined {
    if (this.bare.kind !== 'union') return undefined;
    const given = strongest(this.matches, 'union');
    if (given) return given;
    const rule = membersOf(this.bare).length > 0 ? 'DEF-4' : undefined;
    return { value: { index: 0 }, settings: [], anchor: this, reason: 'The first member is always active.', rule };
  }

  /** Strongest first. */
  get activations(): Decided<Properties['activation']>[] {
    return this.bare.kind === 'union' ? activationsOf(this.matches) : [];
  }

  /** `scl_conform` or `scl_struct_sized` on this very struct. */
  get tail(): Decided<Properties['tail']> | undefined {
    return this.bare.kind === 'struct' ? strongest(this.matches, 'tail') : undefined;
  }

  /** Every property that it has. */
  get properties(): Decided<unknown>[] {
    const { cast, direction, shape, values, names, union, activations, tail } = this;
    return [cast, direction, shape, values, names, union, ...activations, tail].filter((each) => each !== undefined);
  }

  /** The warning of a default that is probably not what is wanted. */
  get decision(): RuleId | undefined {
    return this.kind === 'unsendable' ? undefined : (this.shape ?? this.union)?.rule;
  }

  get block(): Block {
    const { parent } = this;
    if (!parent) return 'command';
    if (this.step === RESULT) return 'response';
    if (this.root.kind === 'variable') return 'INOUT';
    this.knownBlock ??= this.inSharedObject ? 'INOUT' : (parent.direction?.value.direction ?? parent.block);
    return this.knownBlock;
  }

  /** It lies behind a shared pointer, where either end may change it. */
  get inSharedObject(): boolean {
    const { parent } = this;
    this.knownSharing ??= !!parent && (parent.inSharedObject || isSharing(parent.direction?.value.usage));
    return this.knownSharing;
  }

  /** It lies in the response, however many pointers down. */
  get inResponse(): boolean {
    return this.step === RESULT || (!this.inSharedObject && (this.parent?.inResponse ?? false));
  }

  /** Its value goes from the User to the Owner. */
  get sent(): boolean {
    return this.block !== 'response' && this.block !== 'OUT' && this.block !== 'RETURN';
  }

  /** Its value goes from the Owner to the User. */
  get returned(): boolean {
    return this.block !== 'command' && this.block !== 'IN';
  }
}

/** A cast between an integer and an enum, direct or through one pointer, changes only the names of the values. */
export function keepsWidth(from: Type, to: Type): boolean {
  const [a, b] = [pointeeOf(from), pointeeOf(to)];
  const pair = a && b ? [a, b] : [from, to];
  return pair.every(isInteger) && pair.some((type) => bare(type).kind === 'enum');
}

/** The member or parameter of that name. Anonymous members are looked into. */
export function memberNamed(holder: Field, name: string): Field | undefined {
  if (!holder.isParameterList && !recordOf(holder.type)) return undefined;
  for (const part of holder.parts()) {
    const found = part.name === name ? part : isAnonymous(part) ? memberNamed(part, name) : undefined;
    if (found) return found;
  }
  return undefined;
}

export function isAnonymous(field: Field): boolean {
  return field.member?.name === '';
}

/** What it points at, if it is a pointer to data; otherwise itself. */
export function dereferenced(field: Field): Field {
  return (field.bare.kind === 'pointer' && field.parts()[0]) || field;
}
