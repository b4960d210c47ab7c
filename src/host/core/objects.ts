/** The named objects of a database: which of them a pointer takes, and what they are called. */
import type { CType, Database, NamedObject } from '../../database/database';
import type { OpaqueNode, TypeId } from '../../scl/language/payload';
import { nearestHint } from '../../scl/reading/spelling';
import { askedNames, bareId, lengthOf } from '../../wire/objects';
import { Refusal } from './errors';

/** What the target answered, by the name that was asked. */
export type Addresses = ReadonlyMap<string, bigint>;

/** Of a longer array, the rest can still be typed. */
const MOST_ELEMENTS_LISTED = 64;
const MOST_HINTED = 4;

const isByte = (type: CType): boolean => type.kind === 'basic' && /^(signed |unsigned )?char$/.test(type.name);

export class NamedObjects {
  private readonly types: readonly CType[];
  private readonly byName: ReadonlyMap<string, NamedObject>;

  constructor(private readonly database: Database) {
    this.types = database.types;
    // A macro is what programs call its address, so it comes first.
    const ordered = database.objects.toSorted((a, b) => Number(!a.macro) - Number(!b.macro));
    this.byName = new Map(ordered.map((object) => [object.name, object]));
  }

  /** The names whose addresses only the target knows. */
  get asked(): string[] {
    return this.database.objects.flatMap((object) => askedNames(this.database, object));
  }

  /** Those of the type that the pointer takes, each as a call gives it: `GPIOA`, `&spi1`, `&uarts[0]`. */
  namesFor(node: OpaqueNode): string[] {
    return [...this.byName.values()].flatMap((object) => {
      if (!this.suits(node, object.type)) return [];
      if (!this.takesElements(node, object)) return this.spell(object);
      const length = Math.min(lengthOf(this.database, object) || 1, MOST_ELEMENTS_LISTED);
      return Array.from({ length }, (_, index) => this.spell(object, index));
    });
  }

  /** Whether a value is meant as an object, and not as a number. */
  isName(text: string): boolean {
    return text.startsWith('&') || this.byName.has(text);
  }

  addressOf(addresses: Addresses, node: OpaqueNode, text: string, field: string): bigint {
    const [, name = text, digits] = /^&?\s*(.*?)(?:\s*\[\s*(0|[1-9]\d*)\s*\])?$/s.exec(text) ?? [];
    const object = this.byName.get(name);
    const first = object && this.startOf(addresses, object);
    if (!object || first === undefined) {
      const hint = object ? ' The target was built without it.' : nearestHint(name, this.byName.keys());
      throw new Refusal(field, `takes an address, and no scl_object is named '${name}'.${hint}`);
    }
    if (first === 0n && !(object.macro && 'address' in object.macro)) {
      const cause = 'is declared weak and defined nowhere, or lies at address 0';
      throw new Refusal(field, `cannot take '${name}', which ${cause}. For NULL, give null.`);
    }
    const type = digits === undefined ? object.type : this.elementOf(object, Number(digits), field);
    if (!this.suits(node, type)) {
      const names = this.namesFor(node).slice(0, MOST_HINTED).join(', ');
      const kinds = `a pointer to '${this.typeName(this.pointeeOf(node) ?? node.type)}', but '${name}' is '${this.typeName(object.type)}'`;
      throw new Refusal(field, `takes ${kinds}.${names && ` Try ${names}.`}`);
    }
    if (!Number(digits ?? 0)) return first;
    const step = this.stepOf(addresses, object);
    if (step === undefined) throw new Refusal(field, `cannot take '${text}': the target was built with one element.`);
    return first + BigInt(digits) * step;
  }

  /** The name of an address, if `addressOf` would take that back. */
  nameOf(addresses: Addresses, node: OpaqueNode, address: bigint): string | undefined {
    for (const object of this.byName.values()) {
      const first = this.startOf(addresses, object);
      if (!first || address < first || !this.suits(node, object.type)) continue;
      const isElement = this.takesElements(node, object);
      if (address === first) return this.spell(object, isElement ? 0 : undefined);
      const step = isElement ? this.stepOf(addresses, object) : undefined;
      if (!step || (address - first) % step !== 0n) continue;
      const index = Number((address - first) / step);
      if (index < lengthOf(this.database, object)) return this.spell(object, index);
    }
    return undefined;
  }

  private spell({ name, macro }: NamedObject, index?: number): string {
    return macro ? name : `&${name}${index === undefined ? '' : `[${index}]`}`;
  }

  private startOf(addresses: Addresses, { name, macro }: NamedObject): bigint | undefined {
    return macro && 'address' in macro ? BigInt(macro.address) : addresses.get(name);
  }

  private stepOf(addresses: Addresses, { name }: NamedObject): bigint | undefined {
    const [first, second] = [addresses.get(name), addresses.get(`${name}[1]`)];
    return first === undefined || second === undefined ? undefined : second - first;
  }

  private elementOf(object: NamedObject, index: number, field: string): TypeId {
    const { name, macro } = object;
    const array = this.bare(object.type);
    if (array.kind !== 'array' || macro)
      throw new Refusal(field, `cannot take an element of '${name}', which is no array.`);
    if (index < (array.length ?? 1)) return array.type;
    const limit = array.length
      ? `has ${array.length}`
      : 'has no length: give it one with scl_object(NAME, TYPE, LENGTH)';
    throw new Refusal(field, `cannot take element ${index} of '${name}', which ${limit}.`);
  }

  private takesElements(node: OpaqueNode, { type, macro }: NamedObject): boolean {
    const array = this.bare(type);
    return array.kind === 'array' && !macro && this.suits(node, array.type);
  }

  private bare(id: TypeId): CType {
    return this.types[bareId(this.types, id)];
  }

  private pointeeOf(node: OpaqueNode): TypeId | undefined {
    const pointer = this.bare(node.type);
    return pointer.kind === 'pointer' ? pointer.type : undefined;
  }

  private suits(node: OpaqueNode, type: TypeId): boolean {
    const pointee = this.pointeeOf(node);
    if (node.undecided) return false;
    if (pointee === undefined) return true;
    const wanted = this.bare(pointee);
    return (wanted.kind === 'basic' && wanted.name === 'void') || this.startsWith(type, pointee);
  }

  /** As in C, an array's address is that of its first element too, and a struct's that of its first member. */
  private startsWith(whole: TypeId, part: TypeId): boolean {
    if (this.isSame(whole, part)) return true;
    const type = this.bare(whole);
    if (type.kind === 'array') return this.startsWith(type.type, part);
    const [first] = type.kind === 'struct' ? (type.body?.members ?? []) : [];
    const isRecord = (id: TypeId) => ['struct', 'union'].includes(this.bare(id).kind);
    return first !== undefined && isRecord(first.type) && isRecord(part) && this.startsWith(first.type, part);
  }

  /** Qualifiers aside. */
  private isSame(one: TypeId, other: TypeId): boolean {
    const [a, b] = [this.bare(one), this.bare(other)];
    if (a === b || (isByte(a) && isByte(b))) return true;
    if (a.kind === 'array' && b.kind === 'array') return a.length === b.length && this.isSame(a.type, b.type);
    return a.kind === 'pointer' && b.kind === 'pointer' && this.isSame(a.type, b.type);
  }

  private typeName(id: TypeId): string {
    const type = this.types[id];
    if ('name' in type) return type.name;
    if (type.kind === 'qualified') return this.typeName(type.type);
    if (type.kind === 'array') return `${this.typeName(type.type)}[${type.length ?? ''}]`;
    if ('type' in type) return `${this.typeName(type.type)} *`;
    return 'tag' in type && type.tag ? `${type.kind} ${type.tag}` : type.kind;
  }
}
