/** A unit's C types as plain data. */
import { type Attribute, bare, type Loc, layoutOf, printType, type RecordType, type Type, type Unit } from '../c';
import { alignmentOf, hasAttribute } from '../c/parse/attributes';
import { enumeratorsOf, type TypeId, withBaseFields } from '../scl';
import type { CType, Origin } from './database';
import { Table } from './table';

const QUALIFIERS = ['const', 'volatile', 'restrict'] as const;
const NOWHERE: Origin = { header: '', line: 0, scope: 'system' };

const alignedBy = ({ attributes }: { attributes: readonly Attribute[] }): number | undefined =>
  alignmentOf(attributes) || undefined;

export function originOf(unit: Unit, loc: Loc): Origin {
  const file = unit.fileOf(loc);
  if (!file || file.system)
    return { header: file ? (file.reachedThrough ?? file.relativePath) : '', line: 0, scope: 'system' };
  return { header: file.path, line: unit.span(loc).line, scope: unit.isSclOnly(loc) ? 'scl' : 'user' };
}

export class TypeTable {
  private readonly table = new Table<CType>();
  private readonly ids = new Map<Type, TypeId>();
  /** Bodies wait their turn, so that a long chain of records cannot overflow the stack. */
  private readonly waiting: [RecordType, Extract<CType, { kind: 'struct' | 'union' }>][] = [];

  private readonly forDigests: boolean;

  /** Digests need neither origins nor equal types stored once, and those take most of the time. */
  constructor(
    private readonly unit: Unit,
    { forDigests = false } = {},
  ) {
    this.forDigests = forDigests;
  }

  idOf(type: Type): TypeId {
    let id = this.ids.get(type);
    if (id === undefined) {
      const item = this.convert(type);
      // A declared type is itself, however like another it looks.
      if (typeof item === 'number') id = item;
      else id = this.forDigests || 'origin' in item ? this.table.items.push(item) - 1 : this.table.intern(item);
      this.ids.set(type, id);
    }
    return id;
  }

  finish(): CType[] {
    for (const [record, item] of this.waiting) {
      if (!record.layout || !record.pod) continue;
      const { size, align, pack } = record.layout;
      const fields = withBaseFields(record);
      // The attribute lets a member raise its alignment again, which a limit would not.
      const packsEach = hasAttribute(record.attributes, 'packed') && fields.some(alignedBy);
      const members = fields.map((field) => {
        const { name, type, bitWidth, bitOffset, attributes } = field;
        const canMove = bitWidth !== undefined || (layoutOf(type, this.unit.target)?.align ?? 1) > 1;
        const packed = (canMove && (packsEach || hasAttribute(attributes, 'packed'))) || undefined;
        return { name, type: this.idOf(type), bitWidth, bitOffset, packed, aligned: alignedBy(field) };
      });
      item.body = { members, size, align, pack: packsEach ? undefined : pack, aligned: alignedBy(record) };
    }
    this.waiting.length = 0;
    return this.table.items;
  }

  private originOf({ loc }: { loc: Loc }): Origin {
    return this.forDigests ? NOWHERE : originOf(this.unit, loc);
  }

  private convert(type: Type): CType | TypeId {
    const { unit } = this;
    switch (type.kind) {
      case 'qualified': {
        const qualifiers = QUALIFIERS.filter((each) => type[each]);
        const inner = this.idOf(type.type);
        return qualifiers.length > 0 ? { kind: 'qualified', type: inner, qualifiers } : inner;
      }
      case 'atomic':
        if (bare(type) === type) return { kind: 'basic', name: printType(type) };
        return { kind: 'qualified', type: this.idOf(type.type), qualifiers: [], atomic: true };
      case 'pointer':
      case 'reference':
        return { kind: type.kind, type: this.idOf(type.type) };
      case 'array':
        return { kind: 'array', type: this.idOf(type.type), length: type.length };
      case 'function':
        return {
          kind: 'function',
          returns: this.idOf(type.returns),
          parameters: type.parameters.map((each) => this.idOf(each.type)),
          variadic: type.variadic,
          convention: type.convention,
          noreturn: type.noreturn || undefined,
          noexcept: type.noexcept || undefined,
        };
      case 'typedef':
        return {
          kind: 'typedef',
          name: type.qualifiedName,
          type: this.idOf(type.type),
          origin: this.originOf(type),
          aligned: type.align || undefined,
        };
      case 'struct':
      case 'union': {
        const item = {
          kind: type.kind,
          tag: type.name ? type.qualifiedName : undefined,
          origin: this.originOf(type),
        };
        this.waiting.push([type, item]);
        return item;
      }
      case 'enum': {
        const size = layoutOf(type, unit.target)?.size ?? unit.target.scalars.int.size;
        const fixed = type.fixed && unit.options.language === 'c++';
        const narrowed = !fixed && size < unit.target.scalars.int.size && (type.fixed || type.attributes.length > 0);
        return {
          kind: 'enum',
          tag: type.name ? type.qualifiedName : undefined,
          origin: this.originOf(type),
          enumerators: enumeratorsOf(type),
          size,
          packed: narrowed || undefined,
          fixed: fixed || undefined,
          scoped: type.scoped || undefined,
        };
      }
      default:
        // Types that are never sent are only ever named.
        return { kind: 'basic', name: printType(type) };
    }
  }
}
