/** Writes definitions of types, each after those that it needs. */
import type { CMember, CType } from '../../database/database';
import { mentions } from '../../database/database';
import type { TypeId } from '../../scl/language/payload';
import { inNamespaceOf, type Lines, lastName } from './code';
import { type CTypes, isTagged, type Tagged } from './types';

type RecordType = Extract<CType, { kind: 'struct' | 'union' }>;

const BASES: Record<number, string> = { 1: 'char', 2: 'short', 8: 'long long' };

/** A type that overlays the user's memory is right only with the attributes that it was declared with. */
const attributesOf = ({ packed, aligned }: Pick<CMember, 'packed' | 'aligned'>): string =>
  `${packed ? 'SR_PACKED ' : ''}${aligned ? `SR_ALIGNED(${aligned}) ` : ''}`;

/** `tag` is empty, or ends in a space. */
function opening(type: Tagged, tag = '', keyword: string = type.kind): string {
  if (type.kind !== 'enum') return `${keyword} ${attributesOf(type.body ?? {})}${tag}{`;
  const sign = type.enumerators.some(({ value }) => BigInt(value) < 0n) ? 'signed' : 'unsigned';
  const base = type.fixed && BASES[type.size] ? `: ${sign} ${BASES[type.size]} ` : '';
  return `${keyword} ${attributesOf(type)}${tag}${base}{`;
}

/** `around` is the packing in force. */
function packedAs(pack: number | undefined, around: number | undefined, lines: Lines): Lines {
  if (pack === around) return lines;
  return [
    ...(pack ? [`#pragma pack(push, ${pack})`] : ['#pragma pack(push)', '#pragma pack()']),
    ...lines,
    '#pragma pack(pop)',
  ];
}

export class Definitions {
  readonly groups: Lines[] = [];
  private readonly declared = new Set<TypeId>();
  private readonly completed = new Set<TypeId>();

  /**
   * `isGiven` tells the named types that an included header defines. `enumerator` names the constants of an enum.
   */
  constructor(
    private readonly types: CTypes,
    private readonly isGiven: (id: TypeId) => boolean,
    private readonly enumerator: (name: string) => string,
  ) {}

  /** Makes the type usable: by value if `complete`, else behind a pointer. */
  need(id: TypeId, complete = true): void {
    const type = this.types.at(id);
    if (type.kind === 'typedef') {
      if (this.isGiven(id)) return;
      if (!this.declared.has(id)) this.typedef(id, type.type, `typedef ${attributesOf(type)}`);
      if (complete) this.need(type.type);
    } else if (isTagged(type)) {
      const alias = this.types.aliasOf(id);
      if (alias !== undefined) this.need(alias, false);
      else if (!(type.tag && this.isGiven(id))) this.tagged(id, type, complete);
    } else {
      const byValue = type.kind === 'array' || (type.kind === 'qualified' && complete);
      for (const inner of mentions(type)) this.need(inner, byValue);
    }
  }

  private typedef(id: TypeId, target: TypeId, keyword: string): void {
    const name = this.types.nameOf(id);
    if (this.types.aliasOf(target) === id) {
      this.declared.add(id);
      this.define(name, this.types.at(target) as Tagged, keyword, '', ` ${lastName(name)};`);
      return;
    }
    this.need(target, false);
    if (this.declared.has(id)) return;
    this.declared.add(id);
    this.groups.push(inNamespaceOf(name, [`${keyword}${this.types.declare(target, lastName(name))};`]));
  }

  private tagged(id: TypeId, type: Tagged, complete: boolean): void {
    if (this.completed.has(id)) return;
    const name = this.types.nameOf(id);
    if (!type.tag) {
      this.completed.add(id);
      this.define(name, type, 'typedef ', '', ` ${name};`);
    } else if (type.kind === 'enum' || (complete && type.body)) {
      this.completed.add(id);
      if (type.kind !== 'enum' && !this.declared.has(id) && this.pointsAround(type)) this.forward(id, type, name);
      this.define(name, type, '', `${lastName(name)} `, ';');
    } else if (!this.declared.has(id)) {
      this.forward(id, type, name);
    }
  }

  /** Whether defining the record may first define something that mentions it. */
  private pointsAround(type: RecordType): boolean {
    return mentions(type).some((member) => this.types.bare(member).kind !== 'basic');
  }

  private forward(id: TypeId, type: Tagged, name: string): void {
    this.declared.add(id);
    this.groups.push(inNamespaceOf(name, [`${type.kind} ${lastName(name)};`]));
  }

  private define(name: string, type: Tagged, before: string, tag: string, after: string): void {
    const scoped = type.kind === 'enum' && type.scoped;
    const lines = [before + opening(type, tag, scoped ? 'enum class' : type.kind), ...this.inside(type), `}${after}`];
    const pack = type.kind === 'enum' ? undefined : type.body?.pack;
    this.groups.push(inNamespaceOf(name, packedAs(pack, undefined, lines)));
  }

  private inside(type: Tagged): Lines {
    if (type.kind === 'enum') {
      const constants = type.enumerators.map(
        ({ name, value }) => `${this.enumerator(lastName(name))} = ${literal(value)}`,
      );
      return constants.map((constant, index) => (index < constants.length - 1 ? `${constant},` : constant));
    }
    const members = type.body?.members ?? [];
    const held = members.map((member) => this.unnamedRecord(member.type));
    return members.flatMap(({ name, type: member, bitWidth, ...asked }, index) => {
      const attributes = name ? attributesOf(asked) : '';
      const unnamed = held[index];
      // One that several members share is defined once, under a name of ours.
      if (!unnamed || (name && held.indexOf(unnamed) !== held.lastIndexOf(unnamed))) {
        this.need(member);
        return [`${attributes}${this.types.declare(member, name)}${bitWidth === undefined ? '' : ` : ${bitWidth}`};`];
      }
      const [before, after] = this.types.declare(member, name, () => '@').split('@');
      const lines = [attributes + before + opening(unnamed), ...this.inside(unnamed), `}${after};`];
      return packedAs(unnamed.body?.pack, type.body?.pack, lines);
    });
  }

  /** The record that a member holds by value, if it must be defined in place. */
  private unnamedRecord(id: TypeId): RecordType | undefined {
    const type = this.types.at(id);
    if (type.kind === 'array' || type.kind === 'qualified') return this.unnamedRecord(type.type);
    return (type.kind === 'struct' || type.kind === 'union') && !this.types.isNameable(id) ? type : undefined;
  }
}

function literal(decimal: string): string {
  const value = BigInt(decimal);
  if (value === -(2n ** 31n) || value === -(2n ** 63n)) return `${value + 1n} - 1`;
  return value >= 2n ** 31n ? `${value}u` : decimal;
}
