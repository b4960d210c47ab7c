/** How each struct is used across a whole API, which tells a handle from a context from plain data. */
import {
  bare,
  compatibleTypes,
  decay,
  type FunctionDecl,
  type FunctionType,
  isVoid,
  qualifiersOf,
  type RecordType,
  type Type,
  typedefChain,
  type Unit,
} from '../../c';
import { calleeOf, membersOf, pointeeOf, recordOf, whyUnsendable, withoutArrays } from '../../scl/fields/type-facts';
import { type Finding, finding } from '../suggestion';
import { type Bodies, followedAt } from './bodies';
import { judge, type Role, type Uses } from './roles';
import { CONSTRUCTS, CREATES, DELISTS, DESTROYS, ENLISTS, functionWords, has, INITIALIZES } from './words';

export const isFile = (type: Type): boolean => typedefChain(type).some(({ name }) => name === 'FILE');

export class Survey {
  private readonly uses = new Map<RecordType, Uses>();
  private readonly roles = new Map<RecordType, Finding<Role>>();
  private readonly pointerHolders = new Map<RecordType, boolean>();
  private readonly problems = new Map<RecordType, string | undefined>();
  /** The functions that take a function pointer, with its type. */
  private readonly setters: { name: string; type: Type }[] = [];
  /** A function that frees any block of memory. */
  deallocator?: string;
  /** Some function gives out a `void *`, and one that is named as making it. */
  givesVoid = false;
  voidCreator?: string;
  /** Has the last word on a role, given the functions that take the struct. */
  review?: (record: RecordType, role: Finding<Role>, takers: readonly FunctionDecl[]) => Finding<Role>;
  private readonly takers = new Map<RecordType, FunctionDecl[]>();

  constructor(
    unit: Unit,
    subjects: readonly FunctionDecl[],
    private readonly bodies: Bodies,
  ) {
    const own = new Set(subjects);
    const headers = new Set(subjects.map(({ loc }) => unit.fileOf(loc)));
    for (const declaration of unit.functions) {
      const file = unit.fileOf(declaration.loc);
      if (own.has(declaration) || !file?.system) this.note(declaration, headers.has(file));
    }
    for (const declaration of unit.declarations) {
      const record =
        declaration.kind === 'variable' && declaration.external && recordOf(withoutArrays(declaration.type));
      if (record) this.usesOf(record).instance ??= declaration.name;
    }
  }

  usesOf(record: RecordType): Uses {
    const uses = this.uses.get(record) ?? { takers: 0, methods: 0 };
    this.uses.set(record, uses);
    return uses;
  }

  private note(declaration: FunctionDecl, isNear: boolean): void {
    const { name, type } = declaration;
    const words = functionWords(name);
    const summary = isNear ? this.bodies.summaryOf(declaration) : undefined;
    const pointees = type.parameters.map((each) => pointeeOf(decay(each.type)));
    const give = (pointee: Type | undefined, isNew = false): void => {
      if (pointee && isVoid(pointee) && !qualifiersOf(pointee).const) {
        this.givesVoid = true;
        if (has(words, CREATES) || isNew) this.voidCreator ??= name;
      }
      const record = recordOf(pointee);
      const creates = isNew || has(words, CREATES);
      // A function that returns its own argument gives nothing new.
      if (!pointee || !record || (pointees.some((each) => recordOf(each) === record) && !creates)) return;
      const uses = this.usesOf(record);
      uses.giver ??= name;
      uses.mutable ||= !qualifiersOf(pointee).const;
      if (creates) uses.creator ??= name;
    };
    const origins = summary?.result ?? [];
    const isLent =
      origins.length > 0 &&
      origins.every(
        (origin) =>
          origin.kind === 'argument' &&
          origin.path.length === 1 &&
          recordOf(pointees[origin.path[0]]) === recordOf(pointeeOf(type.returns) ?? type.returns),
      );
    if (!isLent)
      give(
        pointeeOf(type.returns),
        origins.some(({ kind }) => kind === 'new'),
      );
    if (pointees.length === 1 && pointees[0] && isVoid(pointees[0]) && /free$/i.test(name)) this.deallocator ??= name;
    for (const [index, pointee] of pointees.entries()) {
      if (!pointee) continue;
      const effects = summary?.parameters[index];
      const callback = bare(pointee);
      if (callback.kind === 'function') this.noteCallback(name, callback);
      if (!qualifiersOf(pointee).const)
        give(
          pointeeOf(pointee),
          effects?.stores.some(({ origin }) => origin.kind === 'new'),
        );
      const record = recordOf(pointee);
      if (!record) continue;
      const uses = this.usesOf(record);
      uses.takers++;
      if (isNear && !this.takers.get(record)?.push(declaration)) this.takers.set(record, [declaration]);
      if (followedAt(effects)) uses.follower ??= name;
      if (qualifiersOf(pointee).const) continue;
      if (has(words, DELISTS)) uses.delister ??= name;
      else if (has(words, ENLISTS)) uses.enlister ??= name;
      if (index > 0) continue;
      uses.methods++;
      if (has(words, DESTROYS) || name.startsWith('free')) uses.destroyer ??= name;
      else if (has(words, INITIALIZES)) uses.initializer ??= name;
      if (has(words, CONSTRUCTS) && !has(words, DESTROYS) && !words.includes('de')) uses.constructs ??= name;
    }
  }

  private noteCallback(name: string, type: FunctionType): void {
    this.setters.push({ name, type });
    for (const parameter of type.parameters) {
      const pointee = pointeeOf(decay(parameter.type));
      const record = pointee && recordOf(pointeeOf(pointee) ?? pointee);
      // A callback is as likely to be given back a struct that the caller made.
      if (record && !record.complete) this.usesOf(record).isPassedBack = true;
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

  /** Whether a struct has a pointer that would be followed. */
  leadsToData(record: RecordType): boolean {
    return membersOf(record).some(({ type }) => {
      const inner = withoutArrays(type);
      const [pointee, held] = [pointeeOf(inner), recordOf(inner)];
      if (held) return this.holdsPointers(held) && held !== record && this.leadsToData(held);
      return pointee !== undefined && !isVoid(pointee) && !calleeOf(inner) && !this.isHandle(pointee);
    });
  }

  /** A function that takes a function pointer of this type. */
  setterOf(pointer: Type): string | undefined {
    const callee = calleeOf(pointer);
    return callee && this.setters.find(({ type }) => compatibleTypes(type, callee))?.name;
  }

  isHandle(type: Type | undefined): boolean {
    return this.roleOf(type)?.value === 'handle';
  }

  /** Undefined if it is no struct or union. */
  roleOf(type: Type | undefined): Finding<Role> | undefined {
    const record = recordOf(type);
    if (!type || !record) return undefined;
    if (isFile(type)) return finding('handle', 'high', "A copy of a 'FILE' is of no use.");
    if (!this.roles.has(record)) {
      const role = this.judge(record, typedefChain(type)[0]?.name ?? record.typedefName ?? record.name);
      // The review may ask for it in turn.
      this.roles.set(record, role);
      this.roles.set(record, this.review?.(record, role, this.takers.get(record) ?? []) ?? role);
    }
    return this.roles.get(record);
  }

  private judge(record: RecordType, name: string): Finding<Role> {
    const facts = record.complete && { holdsPointers: this.holdsPointers(record), problem: this.whyUnsendable(record) };
    return judge({ ...this.usesOf(record), record, name, bodies: this.bodies, holdsPointers: false, ...facts });
  }
}
