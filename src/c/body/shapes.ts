/** What is left of a type in a body. */
import { isSigned, layoutOf } from '../layout/sizes';
import { bare, isFloating, isInteger, isRecord, type NamedField, namedFields, qualifiersOf } from '../model/queries';
import type { BareType, RecordType, Type } from '../model/types';
import type { Target } from '../options/target';
import type { Shape } from './tree';

const MOST_POINTERS = 16;

/** Looks through `_Atomic` too. */
export function plain(type: Type): BareType {
  const inner = bare(type);
  return inner.kind === 'atomic' ? plain(inner.type) : inner;
}

export class Shapes {
  private readonly known = new Map<Type, Shape>();
  private readonly members = new Map<RecordType, Map<string, NamedField>>();

  constructor(private readonly target: Target) {}

  of(type: Type): Shape {
    let shape = this.known.get(type);
    if (!shape) {
      shape = this.make(type);
      this.known.set(type, shape);
    }
    return shape;
  }

  member(record: RecordType, name: string): NamedField | undefined {
    let members = this.members.get(record);
    if (!members) {
      members = new Map(namedFields(record).map((each) => [each.field.name, each]));
      this.members.set(record, members);
    }
    return members.get(name);
  }

  private make(type: Type): Shape {
    const inner = plain(type);
    const size = layoutOf(inner, this.target)?.size;
    if (size === undefined) return { kind: 'record', size, pointers: undefined };
    const { volatile } = qualifiersOf(type);
    if (inner.kind === 'pointer') return { kind: 'pointer', size, volatile };
    if (isInteger(inner)) return { kind: isSigned(inner, this.target) ? 'signed' : 'unsigned', size, volatile };
    if (isFloating(inner) || inner.kind === 'complex' || inner.kind === 'vector') return { kind: 'float', size };
    return { kind: 'record', size, pointers: this.pointersIn(inner) };
  }

  private pointersIn(type: BareType): number[] | undefined {
    const offsets = new Set<number>();
    const add = (part: Type, offset: number): boolean => {
      const shape = this.of(part);
      const inside = shape.kind === 'record' ? shape.pointers : shape.kind === 'pointer' ? [0] : [];
      for (const each of inside ?? []) offsets.add(offset + each);
      return inside !== undefined && offsets.size <= MOST_POINTERS;
    };
    if (isRecord(type))
      return namedFields(type).every(({ field, bitOffset }) => add(field.type, bitOffset / 8))
        ? [...offsets]
        : undefined;
    if (type.kind !== 'array' || !add(type.type, 0)) return undefined;
    const { size = 0 } = this.of(type.type);
    for (let index = 1; offsets.size > 0 && index < (type.length ?? 0); index++)
      if (!add(type.type, index * size)) return undefined;
    return [...offsets];
  }
}
