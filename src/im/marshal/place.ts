/** Where a value lies, as C expressions. */
import type { Member, PayloadNode, TypeId } from '../../scl/language/payload';
import type { Body } from '../c/body';
import { type Lines, plain } from '../c/code';
import type { CTypes } from '../c/types';
import { Unsupported } from '../options/problems';

export interface Place {
  /** An lvalue, or the value of one that is cast. */
  text: string;
  /** As the C compiler sees `text`. */
  type: TypeId;
  /** Set when `text` is `*pointer`. */
  pointer?: string;
  readOnly?: boolean;
  volatile?: boolean;
  /** Inside a packed struct: its address must not be taken. */
  unaligned?: boolean;
  bitWidth?: number;
  /** An anonymous member: `text` is that of the record around it. */
  anonymous?: boolean;
  /** What `text` was cast from. */
  declared?: Place;
}

/** The type of the memory that holds a node. */
export const storageType = (node: PayloadNode): TypeId => node.castFrom ?? node.type;

const operand = (text: string): string => (/^[*(]/.test(text) ? `(${text})` : text);

export class Places {
  constructor(
    private readonly types: CTypes,
    private readonly nodes: readonly PayloadNode[],
    private readonly intBits: number,
  ) {}

  variable(name: string, type: TypeId): Place {
    return { text: name, type };
  }

  /** `type` is that of `*pointer`. */
  behind(pointer: string, type: TypeId, index?: string): Place {
    const place = index ? { text: `${operand(pointer)}[${index}]` } : { text: `*${pointer}`, pointer };
    return this.qualified({ ...place, type }, {});
  }

  element(array: Place, type: TypeId, index: string): Place {
    return this.qualified({ text: `${operand(array.text)}[${index}]`, type }, array);
  }

  member(record: Place, member: Member): Place {
    const type = storageType(this.nodes[member.node]);
    // The members of a union that a pointer was cast to all lie in that pointer.
    if (record.declared) return this.cast(record.declared, type);
    const unaligned = member.packed;
    if (!member.name)
      return this.qualified({ text: record.text, pointer: record.pointer, type, unaligned, anonymous: true }, record);
    const text = record.pointer
      ? `${operand(record.pointer)}->${member.name}`
      : `${operand(record.text)}.${member.name}`;
    return this.qualified({ text, type, unaligned, bitWidth: member.bitWidth }, record);
  }

  /** The place with the type that `scl_cast` gave the node. */
  view(place: Place, node: PayloadNode): Place {
    if (node.castFrom === undefined) return place;
    const declared = place.declared ?? place;
    return node.kind === 'union' ? { ...declared, declared } : this.cast(declared, node.type);
  }

  isPointer(type: TypeId): boolean {
    return this.types.bare(type).kind === 'pointer';
  }

  /** The place's value. A bool may be uninitialised, and so neither true nor false to the compiler. */
  valueOf({ text, type, bitWidth, declared }: Place): string {
    const bare = this.types.bare(type);
    const isBool = bare.kind === 'basic' && bare.name === '_Bool' && !this.types.isAtomic(type);
    return isBool && bitWidth === undefined && !declared ? `SR_TRUTH(${text})` : text;
  }

  /** `value`, of a type that C would convert by itself or that is an `srAddress`, as the place's type. */
  converted({ text, type, bitWidth, declared }: Place, value: string): string {
    const unqualified = this.types.valueType(type);
    const isEnum = this.types.bare(type).kind === 'enum';
    if (this.types.isNameable(unqualified) && (!isEnum || declared))
      return `(${this.types.declare(unqualified)})${value}`;
    if (!isEnum) return `SR_AS(${this.isPointer(type) ? '(void *)' : ''}${value})`;
    if (this.types.isAtomic(type) && this.types.isNameable(unqualified))
      return `(${this.types.declare(unqualified)})${value}`;
    return bitWidth === undefined && !declared ? `SR_AS_FOR(${text}, ${value})` : `SR_AS(${value})`;
  }

  /** As `converted`, for a value that fits the place. A compiler must be shown that it fits a bit-field. */
  store(body: Body, place: Place, value: string, signed = false): Lines {
    const { bitWidth: bits } = place;
    const bare = this.types.bare(place.type);
    if (bits === undefined || (bare.kind === 'basic' && bare.name === '_Bool'))
      return this.assign(body, place, this.converted(place, value));
    const word = bits <= this.intBits ? 'int' : bits <= 32 ? 'long' : 'long long';
    const mask = bits <= 32 ? `0x${(2 ** bits - 1).toString(16).toUpperCase()}u` : `((srUInt)-1 >> ${64 - bits})`;
    const masked = `(${bits > 32 ? 'srUInt' : `unsigned ${word}`})${value} & ${mask}`;
    const fitted = (text: string): Lines => this.assign(body, place, bare.kind === 'enum' ? `SR_AS(${text})` : text);
    const isChar = bare.kind === 'basic' && bare.name === 'char';
    if (!signed && !isChar) return fitted(masked);
    // No mask shows it of a negative number, but a bit-field of the same width does. A char may be signed at one end.
    const [raw, like] = isChar ? ['unsigned char', 'char'] : [`unsigned ${word}`, `signed ${word}`];
    const twin = body.local('bits', `union { ${raw} srRaw : ${bits}; ${like} srValue : ${bits}; }`);
    return [`${twin}.srRaw = ${masked};`, ...fitted(`${twin}.srValue`)];
  }

  /** `value` has the place's type. */
  assign(body: Body, place: Place, value: string): Lines {
    if (place.declared) {
      const { declared } = place;
      const signed = declared.bitWidth !== undefined && this.types.isSigned(declared.type);
      return this.store(body, declared, this.castable(place, value), signed);
    }
    if (!place.readOnly) return [`${place.text} = ${value};`];
    if (place.bitWidth !== undefined)
      throw new Unsupported(`the const bit-field '${place.text.split(/\W/).at(-1)}' cannot be received`);
    const copy = body.local('copy', (name) => this.types.declare(this.types.unqualified(place.type), name));
    return [`${copy} = ${value};`, `srCopy(${plain(`&${place.text}`)}, &${copy}, sizeof ${copy});`];
  }

  /** The address of bytes, or a pointer's value, as a `void *` parameter takes it. */
  bytesAt(text: string, { readOnly, volatile }: Partial<Place>, writes: boolean): string {
    return volatile || (writes && readOnly) ? plain(text) : text;
  }

  private cast(declared: Place, type: TypeId): Place {
    const place = { text: '', type: this.types.unqualified(type), declared };
    return { ...place, text: `(${this.types.declare(place.type)})${this.castable(place, this.valueOf(declared))}` };
  }

  /** A value of either type of a place that is cast, in a form that can be cast to the other. */
  private castable(place: Place, value: string): string {
    const pointers = [place, place.declared ?? place].filter(({ type }) => this.isPointer(type)).length;
    if (pointers === 0) return value;
    return pointers === 2 && this.sameSort(place) ? plain(value) : `(srAddress)${value}`;
  }

  /** C does not convert between pointers to data and pointers to functions. */
  private sameSort({ type, declared }: Place): boolean {
    const toFunction = (id: TypeId): boolean => {
      const pointer = this.types.bare(id);
      return pointer.kind === 'pointer' && this.types.bare(pointer.type).kind === 'function';
    };
    return !toFunction(type) && !(declared && toFunction(declared.type));
  }

  private qualified(place: Place, outer: Partial<Place>): Place {
    return {
      ...place,
      readOnly: outer.readOnly || this.types.has(place.type, 'const'),
      volatile: outer.volatile || this.types.has(place.type, 'volatile'),
      unaligned: outer.unaligned || place.unaligned,
    };
  }
}
