/** What the sources show, by declaration: of each function, and of each pointer in a struct across all functions. */
import { bare, decay, type FunctionDecl, type Field as Member, type RecordType, type Type, type Unit } from '../../c';
import {
  ANY,
  type Fact,
  type Site as Line,
  type Origin,
  type Path,
  type Pointee,
  type Program,
  pointeeAt,
  type Store,
  type Summary,
  UNTOUCHED,
  type VariableDefinition,
} from '../../effects';
import { membersOf, pointeeOf, recordOf } from '../../scl/fields/type-facts';
import { siteLabel } from '../suggestion';

/** What one function does with one pointer in a struct. */
export interface MemberUse {
  effects: Pointee;
  /** What the function leaves in it. */
  stores: Store[];
  /** The function returns it. */
  isReturned: boolean;
  /** Where the struct lies: what the function reaches by `path`, from the byte `base` on. */
  path: Path;
  base: number;
}

export const lineOf = (fact: Fact | undefined): Line | undefined => (fact?.answer === 'yes' ? fact.site : undefined);

export const followedAt = (effects: Pointee | undefined): Line | undefined =>
  lineOf(effects?.read) ?? lineOf(effects?.written);

export const isAt = (origin: Origin, path: readonly unknown[]): boolean =>
  origin.kind === 'argument' && origin.path.join() === path.join();

export class Bodies {
  private readonly cited = new Map<string, Line>();
  private readonly memberUses = new Map<Member, MemberUse[]>();
  private readonly remembered = new Map<RecordType, Line>();
  private readonly stored = new Map<RecordType, Line>();
  /** The headers of which a source defines some function. */
  private readonly implemented = new Map<string | undefined, Line>();
  /** Some part of a source could not be read, and may define anything. */
  private readonly hasGaps: boolean;
  private defined?: Map<RecordType, VariableDefinition[]>;

  constructor(
    private readonly unit: Unit,
    subjects: readonly FunctionDecl[],
    private readonly program?: Program,
  ) {
    this.hasGaps = program?.sources.some(({ skipped }) => skipped.some(({ name }) => name === undefined)) ?? false;
    if (!program) return;
    const headers = new Set(subjects.map((each) => this.headerOf(each)));
    // A struct's pointers are judged by all the functions beside it, whichever of them are asked about.
    for (const declaration of unit.functions) {
      const header = this.headerOf(declaration);
      const summary = headers.has(header) && this.summaryOf(declaration);
      if (!summary) continue;
      const definition = declaration.hasBody ? undefined : this.definitionOf(declaration);
      if (definition && !this.implemented.has(header)) this.implemented.set(header, definition);
      for (const [index, { type }] of declaration.type.parameters.entries())
        this.notePointee(
          pointeeOf(decay(type)) ?? type,
          summary.parameters[index] ?? UNTOUCHED,
          [index],
          summary.result,
        );
    }
  }

  private headerOf({ loc }: FunctionDecl): string | undefined {
    return this.unit.fileOf(loc)?.path;
  }

  private notePointee(type: Type, effects: Pointee, path: Path, result: readonly Origin[]): void {
    const record = recordOf(type);
    if (!record || effects === UNTOUCHED) return;
    const kept = lineOf(effects.kept);
    if (kept && path.length === 1 && !this.remembered.has(record)) this.remembered.set(record, kept);
    if (kept && (effects.keptIn === 'static' || effects.keptIn === 'register')) this.stored.set(record, kept);
    const pointers = pointersIn(record, 0);
    for (const { member, base } of pointers) {
      const offset = base + member.bitOffset / 8;
      const own = pointeeAt(effects, offset, pointers.length === 1);
      // A struct that is copied whole takes its pointers along.
      const copied = effects.members.get(ANY)?.kept;
      const use: MemberUse = {
        effects: copied?.answer === 'yes' ? { ...own, kept: copied } : own,
        stores: effects.stores.filter((store) => store.offset === offset),
        isReturned: result.some((origin) => isAt(origin, [...path, offset])),
        path,
        base,
      };
      if (!this.memberUses.get(member)?.push(use)) this.memberUses.set(member, [use]);
      const beyond = effects.members.has(offset) && pointeeOf(member.type);
      if (beyond) this.notePointee(beyond, own, [...path, offset], result);
    }
  }

  summaryOf(declaration: FunctionDecl): Summary | undefined {
    return declaration.overloads ? undefined : this.program?.summaryOf(...this.nameOf(declaration));
  }

  definitionOf(declaration: FunctionDecl): ReturnType<Program['definitionOf']> {
    return this.program?.definitionOf(...this.nameOf(declaration));
  }

  /** Where it is defined, if that shows that it never returns. */
  endlessAt(declaration: FunctionDecl): Line | undefined {
    return this.program?.neverReturns(...this.nameOf(declaration)) ? this.definitionOf(declaration) : undefined;
  }

  private nameOf(declaration: FunctionDecl): [name: string, staticIn?: string] {
    return [declaration.qualifiedName, declaration.external ? undefined : this.headerOf(declaration)];
  }

  /** Where a neighbour in its header is defined, if it is not itself. */
  definedNeighbourOf(declaration: FunctionDecl): Line | undefined {
    if (declaration.hasBody || this.definitionOf(declaration)) return undefined;
    return this.hasGaps ? undefined : this.implemented.get(this.headerOf(declaration));
  }

  /** Empty if no body touches the struct. */
  usesOf(member: Member | undefined): readonly MemberUse[] {
    return (member && this.memberUses.get(member)) ?? [];
  }

  /** Where some function keeps the address of such a struct. */
  rememberedAt(record: RecordType): Line | undefined {
    return this.remembered.get(record);
  }

  /** Where some function keeps it in a variable or a register, so that any call may reach it. */
  storedAt(record: RecordType): Line | undefined {
    return this.stored.get(record);
  }

  /** The variables and arrays of a struct that the sources define. */
  variablesOf(record: RecordType): readonly VariableDefinition[] {
    if (!this.defined) {
      const { scope } = this.unit;
      const all = this.program?.sources.flatMap(({ variables }) => variables) ?? [];
      this.defined = new Map();
      for (const variable of new Map(all.map((each) => [each.name, each])).values()) {
        const type = scope.parseType(scope.tokenize(variable.type));
        const own = type.ok && recordOf(type.value);
        if (own) this.defined.set(own, [...(this.defined.get(own) ?? []), variable]);
      }
    }
    return this.defined.get(record) ?? [];
  }

  /** Gives the line as a reason names it, and remembers it for `citedIn`. */
  cite({ file, line }: Line): string {
    const label = siteLabel({ file, line });
    this.cited.set(label, { file, line });
    return label;
  }

  citedIn(reason: string): Line[] {
    if (this.cited.size === 0) return [];
    // A file's name may hold spaces, so a label is sought from each of the words before its number.
    const labels = [...reason.matchAll(/:\d+/g)].flatMap(({ 0: number, index }) => {
      const words = reason.slice(0, index + number.length).split(' ');
      return words.map((_, from) => words.slice(from).join(' ')).find((label) => this.cited.has(label)) ?? [];
    });
    return [...new Set(labels)].flatMap((label) => this.cited.get(label) ?? []);
  }
}

/** Those of the structs in it too, each with the offset of the struct that declares it. */
function pointersIn(record: RecordType, base: number): { member: Member; base: number }[] {
  return (record.layout ? membersOf(record) : []).flatMap((member) => {
    const inner = recordOf(member.type);
    if (inner) return pointersIn(inner, base + member.bitOffset / 8);
    return bare(member.type).kind === 'pointer' ? { member, base } : [];
  });
}
