/** How each struct is used across a whole API, which tells a handle from a context from plain data. */
import { bare, decay, type FunctionDecl, qualifiersOf, type RecordType, type Type, type Unit } from '../../c';
import {
  holdsVolatile,
  isByte,
  membersOf,
  pointeeOf,
  recordOf,
  whyUnsendable,
  withoutArrays,
} from '../../scl/fields/type-facts';
import { type Finding, finding } from '../suggestion';
import {
  CREATES,
  DELISTS,
  DESTROYS,
  ENLISTS,
  functionWords,
  has,
  INITIALIZES,
  plainWords,
  SETTINGS,
  STATE,
} from './words';

/** `handle`: it lives on the Owner's side. `state`: the caller holds it, but only the callee looks inside. */
export type Role = 'handle' | 'state' | 'data';

interface Uses {
  takers: number;
  /** The functions that have it as their first parameter, and may change it. */
  methods: number;
  giver?: string;
  creator?: string;
  destroyer?: string;
  initializer?: string;
  /** Functions that may put it on a list of the callee's, and take it off. */
  enlister?: string;
  delister?: string;
  /** It is given out as something that may be changed. */
  mutable?: boolean;
  /** A variable of this type that the API declares. */
  instance?: string;
}

const recordName = (record: RecordType): string => record.typedefName ?? record.name;

/** Whether it points at its own kind, itself or through a list node that it holds. */
function hasLink(record: RecordType): boolean {
  const held = new Set([record]);
  for (const holder of held) {
    for (const { type } of membersOf(holder)) {
      const inner = recordOf(type);
      if (inner) held.add(inner);
      else if (recordOf(pointeeOf(type)) === holder) return true;
    }
  }
  return false;
}

export class Survey {
  private readonly uses = new Map<RecordType, Uses>();
  private readonly roles = new Map<RecordType, Finding<Role>>();
  private readonly pointerHolders = new Map<RecordType, boolean>();
  private readonly problems = new Map<RecordType, string | undefined>();
  /** The API marks what it only reads as const, so the lack of const means something. */
  readonly usesConst: boolean;
  /** A function that frees any block of memory. */
  readonly deallocator?: string;

  constructor(unit: Unit, subjects: readonly FunctionDecl[]) {
    let [constant, all] = [0, 0];
    const own = new Set(subjects);
    for (const declaration of unit.functions) {
      if (!own.has(declaration) && unit.fileOf(declaration.loc)?.system) continue;
      const pointees = declaration.type.parameters.map(({ type }) => pointeeOf(decay(type)));
      this.note(declaration, pointees);
      for (const pointee of pointees) {
        if (!pointee || !isByte(pointee)) continue;
        all++;
        if (qualifiersOf(pointee).const) constant++;
      }
      const only = pointees.length === 1 && pointees[0] && bare(pointees[0]);
      if (only && only.kind === 'basic' && only.name === 'void' && /free$/i.test(declaration.name)) {
        this.deallocator ??= declaration.name;
      }
    }
    for (const declaration of unit.declarations) {
      const record = declaration.kind === 'variable' && declaration.external && recordOf(declaration.type);
      if (record) this.usesOf(record).instance ??= declaration.name;
    }
    this.usesConst = constant >= all / 4 && constant > 0;
  }

  private usesOf(record: RecordType): Uses {
    const uses = this.uses.get(record) ?? { takers: 0, methods: 0 };
    this.uses.set(record, uses);
    return uses;
  }

  private note({ name, type }: FunctionDecl, pointees: (Type | undefined)[]): void {
    const words = functionWords(name);
    const give = (pointee: Type | undefined): void => {
      const record = recordOf(pointee);
      // A function that returns its own argument gives nothing new.
      if (!pointee || !record || (pointees.some((each) => recordOf(each) === record) && !has(words, CREATES))) return;
      const uses = this.usesOf(record);
      uses.giver ??= name;
      uses.mutable ||= !qualifiersOf(pointee).const;
      if (has(words, CREATES)) uses.creator ??= name;
    };
    give(pointeeOf(type.returns));
    for (const [index, pointee] of pointees.entries()) {
      if (!pointee) continue;
      if (!qualifiersOf(pointee).const) give(pointeeOf(pointee));
      const record = recordOf(pointee);
      if (!record) continue;
      const uses = this.usesOf(record);
      uses.takers++;
      if (qualifiersOf(pointee).const) continue;
      if (has(words, DELISTS)) uses.delister ??= name;
      else if (has(words, ENLISTS)) uses.enlister ??= name;
      if (index > 0) continue;
      uses.methods++;
      if (has(words, DESTROYS) || name.startsWith('free')) uses.destroyer ??= name;
      else if (has(words, INITIALIZES)) uses.initializer ??= name;
    }
  }

  holdsPointers(type: Type): boolean {
    const inner = withoutArrays(type);
    const record = recordOf(inner);
    if (!record) return bare(inner).kind === 'pointer';
    let holds = this.pointerHolders.get(record);
    if (holds === undefined) {
      this.pointerHolders.set(record, false);
      holds = membersOf(record).some((member) => this.holdsPointers(member.type));
      this.pointerHolders.set(record, holds);
    }
    return holds;
  }

  /** Why a value cannot travel, its members included. */
  whyUnsendable(type: Type): string | undefined {
    const inner = withoutArrays(type);
    const record = recordOf(inner);
    if (!record) return whyUnsendable(inner);
    if (!this.problems.has(record)) {
      this.problems.set(record, undefined);
      const problem = membersOf(record).reduce(
        (found, { type }) => found ?? this.whyUnsendable(type),
        whyUnsendable(record),
      );
      this.problems.set(record, problem);
    }
    return this.problems.get(record);
  }

  /** `name` is the one by which the record was reached. */
  roleOf(record: RecordType, name: string): Finding<Role> {
    const role = this.roles.get(record) ?? this.judge(record, name);
    this.roles.set(record, role);
    return role;
  }

  private judge(record: RecordType, name: string): Finding<Role> {
    const { takers, methods, giver, creator, destroyer, initializer, mutable, instance, enlister, delister } =
      this.usesOf(record);
    if (!record.complete) return finding('handle', 'high', 'Its members are hidden, so only its address can be sent.');
    const problem = this.whyUnsendable(record);
    if (problem) return finding('handle', 'high', `Only its address can be sent, since ${problem}.`);
    if (holdsVolatile(record)) {
      const what = this.holdsPointers(record) ? "a driver's live state" : 'a block of registers';
      return finding('handle', 'high', `It has volatile members, so it is ${what}, and a copy would be of no use.`);
    }
    const words = plainWords(name || recordName(record)).filter((word) => !/^(?:t|s|st|type|def|struct)$/.test(word));
    const last = words.slice(-1);
    const isLinked = this.holdsPointers(record);
    const isOwned =
      creator ?? (!initializer && ((mutable && destroyer) || (isLinked && takers > 1)) ? giver : undefined);
    if (isOwned && takers > 0 && (mutable || isLinked)) {
      const end = destroyer ? ` and ${destroyer} ends it` : ' and other functions take it';
      return finding('handle', destroyer ? 'high' : 'medium', `${isOwned} gives it out${end}, so it is a handle.`);
    }
    if (mutable && takers > 0 && has(last, STATE) && !initializer) {
      return finding('handle', 'medium', `${giver} gives it out and other functions take it, so it is a handle.`);
    }
    if (instance && methods > 0 && !has(last, SETTINGS) && (isLinked || has(last, STATE))) {
      return finding('handle', 'medium', `Functions change it, and the target has its own, such as ${instance}.`);
    }
    if (enlister && delister && hasLink(record)) {
      const reason = `It has a link, so it is probably on a list from ${enlister} until ${delister}, and must stay where it is.`;
      return finding('handle', 'medium', `${reason} Define one on the target, and name it with scl_object.`);
    }
    const isKept = (initializer && methods > 2) || (destroyer && methods > 1) || (has(last, STATE) && methods > 0);
    if (isKept && !has(last, SETTINGS)) {
      return finding('state', 'medium', `The caller holds a '${name}' in which the callee keeps its state.`);
    }
    return finding('data', 'medium', '');
  }
}
