/**
 * Lays out a struct, union or class, counting in bits. This file has the rules of the System V and Arm ABIs, which
 * GCC and Clang follow; `microsoft.ts` has MSVC's. e2e/native/platforms/front-end/layout.test.ts holds both to the compilers.
 */
import { bare, isRecord } from '../model/queries';
import type { Field, Layout, RecordLayout, RecordType, Type } from '../model/types';
import type { Target } from '../options/target';
import { layOutMicrosoftRecord } from './microsoft';
import { alignUp, layoutOf, memberLayout } from './sizes';

export interface RecordRules {
  /** From `#pragma pack` or the options; 0 for none. */
  pack: number;
  /** From attributes; `align` is 0 for none. */
  packed: boolean;
  align: number;
  /** GCC's `ms_struct`. */
  microsoftBitFields: boolean;
  cxx: boolean;
  /** A derived class may put members in its tail padding. */
  reusesTail: boolean;
  fieldRules(field: Field): { packed: boolean; align: number };
}

/** The empty classes that lie at the very start of a type. Two of one type may not share an address. */
function emptyAtStart(type: Type, found = new Set<RecordType>()): Set<RecordType> {
  let record = bare(type);
  while (record.kind === 'array') record = bare(record.type);
  if (!isRecord(record) || found.has(record)) return found;
  if (record.layout?.dataSize === 0) found.add(record);
  for (const part of [...record.bases, ...record.fields.slice(0, 1)])
    if (part.bitOffset === 0) emptyAtStart(part.type, found);
  return found;
}

class Builder {
  /** The first free bit. */
  private next = 0;
  private size = 0;
  private align = 8;
  /** Microsoft's bit-fields: the size of the open unit, and how much of it is free. */
  private unit = 0;
  private unitFree = 0;
  private empties: Set<RecordType> | undefined = undefined;
  private readonly union: boolean;

  constructor(
    private readonly record: RecordType,
    private readonly rules: RecordRules,
    private readonly target: Target,
  ) {
    this.union = record.kind === 'union';
  }

  build(): RecordLayout | string {
    const { record, rules } = this;
    const problem = rules.cxx ? this.placeBases() : undefined;
    if (problem) return problem;
    for (const field of record.fields) {
      if (field.bitWidth === undefined) this.placeField(field);
      else if (rules.microsoftBitFields) this.placeMicrosoftBitField(field, field.bitWidth);
      else this.placeBitField(field, field.bitWidth);
    }
    const align = Math.max(this.align / 8, rules.align);
    const used = Math.ceil(this.size / 8);
    const size = alignUp(Math.max(used, rules.cxx && record.fields.length === 0 ? 1 : 0), align);
    const empty = this.next === 0 && !this.union;
    return {
      size,
      align,
      pack: rules.packed ? 1 : rules.pack || undefined,
      dataSize: empty ? 0 : rules.reusesTail ? used : size,
      requiredAlign: 0,
    };
  }

  private limit(align: number): number {
    return this.rules.pack ? Math.min(align, this.rules.pack * 8) : align;
  }

  private occupy(offset: number, bits: number, align: number): void {
    this.size = Math.max(this.size, offset + bits);
    this.align = Math.max(this.align, align);
    if (!this.union) this.next = offset + bits;
  }

  private clashes(type: Type): boolean {
    const { empties } = this;
    return empties !== undefined && [...emptyAtStart(type)].some((each) => empties.has(each));
  }

  /** The first base with virtual methods lends its table pointer, so it comes first. */
  private placeBases(): string | undefined {
    const { record, rules, target } = this;
    const primary = record.bases.find(({ type }) => (bare(type) as RecordType).polymorphic);
    const { pointer } = target.scalars;
    if (record.polymorphic && !primary)
      this.occupy(0, pointer.size * 8, this.limit(rules.packed ? 8 : pointer.align * 8));
    for (const base of primary ? new Set([primary, ...record.bases]) : record.bases) {
      const layout = (bare(base.type) as RecordType).layout as RecordLayout;
      const align = this.limit(layout.align * 8);
      const offset = layout.dataSize === 0 ? 0 : alignUp(this.next, align);
      if (offset === 0 && this.clashes(base.type)) return `two of its bases would share an address`;
      base.bitOffset = offset;
      if (offset === 0) this.empties = emptyAtStart(base.type, this.empties);
      if (layout.dataSize > 0) this.occupy(offset, layout.dataSize * 8, align);
      else {
        this.size = Math.max(this.size, layout.size * 8);
        this.align = Math.max(this.align, align);
      }
    }
    return undefined;
  }

  private placeField(field: Field): void {
    const own = this.rules.fieldRules(field);
    const layout = memberLayout(field.type, this.target);
    const natural = this.rules.packed || own.packed ? 1 : layout.align;
    const align = this.limit(Math.max(natural, own.align) * 8);
    field.bitOffset = alignUp(this.next, align);
    if (field.bitOffset === 0 && this.clashes(field.type)) field.bitOffset = align;
    this.unit = this.unitFree = 0;
    this.occupy(field.bitOffset, layout.size * 8, align);
  }

  private placeBitField(field: Field, width: number): void {
    const { rules, target } = this;
    const own = rules.fieldRules(field);
    const layout = layoutOf(field.type, target) as Layout;
    const packed = rules.packed || own.packed || target.layoutRules === 'avr';
    const asked = own.align * 8;
    let align = Math.max(packed && width > 0 ? 1 : layout.align * 8, asked);
    // Neither kind of packing moves a bit-field of no width. Under the pragma, the attribute does not count.
    if (rules.pack && width > 0) align = this.limit(Math.max(layout.align * 8, asked));
    let offset = this.next;
    const straddles = !rules.pack && !packed && (offset % align) + width > layout.size * 8;
    if (width === 0 || straddles) offset = alignUp(offset, align);
    else if (asked && this.limit(asked) === asked) offset = alignUp(offset, asked);
    field.bitOffset = offset;
    // Only on Arm does a bit-field without a name align its record.
    this.occupy(offset, width, field.name || target.layoutRules === 'arm' ? align : 8);
  }

  /** Neighbours share a unit only while their types have the same size. */
  private placeMicrosoftBitField(field: Field, width: number): void {
    const own = this.rules.fieldRules(field);
    const unit = (layoutOf(field.type, this.target) as Layout).size * 8;
    const natural = width === 0 && this.unit === 0 ? 8 : unit;
    const align = width === 0 ? Math.max(natural, own.align * 8) : this.limit(Math.max(natural, own.align * 8));
    if (this.union) {
      field.bitOffset = 0;
      this.occupy(0, width > 0 ? unit : 8, 8);
    } else if (width > 0 && unit === this.unit && width <= this.unitFree) {
      field.bitOffset = this.next - this.unitFree;
      this.unitFree -= width;
      this.align = Math.max(this.align, align);
    } else {
      field.bitOffset = alignUp(width === 0 && unit === this.unit ? this.next - this.unitFree : this.next, align);
      this.occupy(field.bitOffset, width > 0 ? unit : 0, align);
      this.unit = width > 0 ? unit : 0;
      this.unitFree = this.unit - width;
    }
  }
}

/** Sets the offsets of its bases and fields, all of which have layouts. Returns the layout, or why there is none. */
export function layOutRecord(record: RecordType, rules: RecordRules, target: Target): RecordLayout | string {
  const layout =
    target.layoutRules === 'microsoft'
      ? layOutMicrosoftRecord(record, rules, target)
      : new Builder(record, rules, target).build();
  return typeof layout === 'string' || layout.size < 2 ** 49 ? layout : 'it is too large';
}
