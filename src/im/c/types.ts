/** Asks about the database's C types, and spells them. */
import { type CType, type Database, isAtomic, mentions } from '../../database/database';
import type { TypeId } from '../../scl/language/payload';

export type Tagged = Extract<CType, { kind: 'struct' | 'union' | 'enum' }>;
export type FunctionType = Extract<CType, { kind: 'function' }>;
type Qualifier = 'const' | 'volatile' | 'restrict';

export const isTagged = (type: CType): type is Tagged =>
  type.kind === 'struct' || type.kind === 'union' || type.kind === 'enum';

/** The types that exist only under `#ifdef _SCL`. One that visible code mentions must have another definition. */
export function hiddenTypes({ types, functions, objects, variables }: Database): Set<TypeId> {
  const isScl = (type: CType): boolean => 'origin' in type && type.origin.scope === 'scl';
  const visible = new Set([
    ...[...types.keys()].filter((id) => 'origin' in types[id] && !isScl(types[id])),
    ...functions
      .filter(({ callee, origin }) => callee.kind === 'function' && origin.scope !== 'scl')
      .map(({ type }) => type),
    ...[...objects, ...variables].map(({ type }) => type),
  ]);
  for (const id of visible) for (const inner of mentions(types[id])) visible.add(inner);
  return new Set([...types.keys()].filter((id) => isScl(types[id]) && !visible.has(id)));
}

export class CTypes {
  private readonly table: CType[];
  private readonly derived = new Map<string, TypeId>();
  /** For a struct, union or enum with no tag, a typedef that names it. */
  private readonly aliases = new Map<TypeId, TypeId>();
  private readonly invented = new Map<TypeId, string>();
  private readonly nestedNames = new Map<TypeId, string>();
  private readonly constParts = new Map<TypeId, boolean>();

  /**
   * `invent` names the types that the code being written must define for itself: the `hidden` ones, and twins of those
   * that have no name. It also names the `nested` ones, as `nestedTypes` gives them.
   */
  constructor(
    types: readonly CType[],
    private readonly hidden: ReadonlySet<TypeId>,
    private readonly invent: (hint: string) => string,
    private readonly nested: ReadonlyMap<TypeId, string> = new Map(),
  ) {
    this.table = [...types];
    types.forEach((type, id) => {
      if (type.kind !== 'typedef' || hidden.has(id) !== hidden.has(type.type)) return;
      const named = types[type.type];
      if (isTagged(named) && !named.tag && !this.aliases.has(type.type)) this.aliases.set(type.type, id);
    });
  }

  at(id: TypeId): CType {
    return this.table[id];
  }

  aliasOf(id: TypeId): TypeId | undefined {
    return this.aliases.get(id);
  }

  /** The types that have been given a name of ours so far. */
  inventedTypes(): TypeId[] {
    return [...this.invented.keys()];
  }

  /** The typedefs of the nested types that have been spelled so far. */
  nestedTypedefs(): string[] {
    return [...this.nestedNames].map(
      ([id, name]) => `typedef SR_NESTED(${this.table[id].kind} ${this.nameOf(id)}, ${this.nested.get(id)}) ${name};`,
    );
  }

  /** Without typedefs and qualifiers. */
  bareId(id: TypeId): TypeId {
    const type = this.table[id];
    return type.kind === 'typedef' || type.kind === 'qualified' ? this.bareId(type.type) : id;
  }

  bare(id: TypeId): CType {
    return this.table[this.bareId(id)];
  }

  /** An array has the qualifiers of its elements. */
  has(id: TypeId, qualifier: Qualifier): boolean {
    const type = this.table[id];
    if (type.kind === 'qualified' && type.qualifiers.includes(qualifier)) return true;
    return (
      (type.kind === 'qualified' || type.kind === 'typedef' || type.kind === 'array') && this.has(type.type, qualifier)
    );
  }

  /** The alignment that the target gives a record, or that an attribute asks for. Others count as 1. */
  alignmentOf(id: TypeId): number {
    const type = this.table[id];
    if (type.kind === 'typedef') return type.aligned ?? this.alignmentOf(type.type);
    if (type.kind === 'qualified' || type.kind === 'array') return this.alignmentOf(type.type);
    return type.kind === 'struct' || type.kind === 'union' ? (type.body?.align ?? 1) : 1;
  }

  /** Of an integer or an enum. A plain `char` counts as signed. */
  isSigned(id: TypeId): boolean {
    const type = this.bare(id);
    if (type.kind === 'enum') return type.enumerators.some(({ value }) => value.startsWith('-'));
    return type.kind === 'basic' && !/unsigned|_Bool/.test(type.name);
  }

  isNamed(id: TypeId, name: RegExp): boolean {
    const type = this.table[id];
    if ('name' in type && name.test(type.name)) return true;
    return (type.kind === 'qualified' || type.kind === 'typedef') && this.isNamed(type.type, name);
  }

  /** Whether assigning a whole value is refused because some part of it is const. */
  hasConstPart(id: TypeId): boolean {
    const type = this.bare(id);
    const parts = type.kind === 'struct' || type.kind === 'union' || type.kind === 'array' ? mentions(type) : [];
    const answer = this.constParts.get(id) ?? parts.some((part) => this.has(part, 'const') || this.hasConstPart(part));
    this.constParts.set(id, answer);
    return answer;
  }

  unqualified(id: TypeId): TypeId {
    if (!this.has(id, 'const') && !this.has(id, 'volatile') && !this.has(id, 'restrict')) return id;
    const type = this.table[id];
    if (type.kind === 'array') return this.derive({ ...type, type: this.unqualified(type.type) });
    return 'type' in type ? this.unqualified(type.type) : id;
  }

  isAtomic(id: TypeId): boolean {
    return isAtomic(this.table, id);
  }

  /** The type of the value that an object holds, as a cast must spell it: not atomic either. */
  valueType(id: TypeId): TypeId {
    const type = this.table[id];
    return this.isAtomic(id) && 'type' in type ? this.valueType(type.type) : this.unqualified(id);
  }

  pointerTo(id: TypeId): TypeId {
    return this.derive({ kind: 'pointer', type: id });
  }

  constant(id: TypeId): TypeId {
    return this.derive({ kind: 'qualified', type: id, qualifiers: ['const'] });
  }

  /** Whether the user's compiler has this very type under a name. */
  isNameable(id: TypeId): boolean {
    const type = this.table[id];
    if (isTagged(type)) return type.tag !== undefined || this.aliases.has(id);
    return type.kind === 'typedef' || mentions(type).every((inner) => this.isNameable(inner));
  }

  /** The name under which a typedef, struct, union or enum is defined, without a keyword. */
  nameOf(id: TypeId): string {
    const type = this.table[id];
    const given = type.kind === 'typedef' ? type.name : isTagged(type) ? type.tag : undefined;
    if (given !== undefined && !this.hidden.has(id)) return given;
    const alias = this.aliases.get(id);
    if (alias !== undefined) return this.nameOf(alias);
    const name = this.invented.get(id) ?? this.invent(given ?? `${id}`);
    this.invented.set(id, name);
    return name;
  }

  /** A declaration of `name`; with none, the type's own spelling. `base` may spell the innermost type instead. */
  declare(id: TypeId, name = '', base?: (id: TypeId) => string | undefined): string {
    const type = this.table[id];
    const after = (word: string): string => (name && name[0] !== '[' ? `${word} ${name}` : word + name);
    switch (type.kind) {
      case 'pointer':
      case 'reference': {
        const inner = this.table[type.type];
        const starred = (type.kind === 'pointer' ? '*' : '&') + name;
        if (inner.kind !== 'function' && inner.kind !== 'array') return this.declare(type.type, starred, base);
        if (inner.kind === 'array') return this.declare(type.type, `(${starred})`, base);
        return this.declare(inner.returns, `(${conventionOf(inner)}${starred})(${this.parameters(inner)})`, base);
      }
      case 'array':
        return this.declare(type.type, `${name}[${type.length ?? ''}]`, base);
      case 'function':
        return this.prototype(type, name);
      case 'qualified': {
        const words = type.atomic
          ? '_Atomic'
          : type.qualifiers.map((word) => (word === 'restrict' ? 'SR_RESTRICT' : word)).join(' ');
        const onPointer = this.table[type.type].kind === 'pointer';
        return onPointer
          ? this.declare(type.type, after(words), base)
          : `${words} ${this.declare(type.type, name, base)}`;
      }
      case 'basic':
        return after(type.name === '_Bool' ? 'SR_BOOL' : type.name);
      case 'typedef':
        return after(this.nameOf(id));
      default:
        return after(base?.(id) ?? (type.tag ? this.byTag(id) : this.nameOf(id)));
    }
  }

  prototype(type: FunctionType, name: string, parameterNames: string[] = [], leading: string[] = []): string {
    const parameters = this.parameters(type, parameterNames, leading);
    return this.declare(
      type.returns,
      `${conventionOf(type)}${name}(${parameters})${type.noexcept ? ' SR_NOEXCEPT' : ''}`,
    );
  }

  private byTag(id: TypeId): string {
    if (!this.nested.has(id)) return `${this.table[id].kind} ${this.nameOf(id)}`;
    const name = this.nestedNames.get(id) ?? this.invent(this.nameOf(id));
    this.nestedNames.set(id, name);
    return name;
  }

  private parameters(type: FunctionType, names: string[] = [], leading: string[] = []): string {
    const declared = [...leading, ...type.parameters.map((parameter, index) => this.declare(parameter, names[index]))];
    if (type.variadic) return declared.length > 0 ? [...declared, '...'].join(', ') : '';
    return declared.join(', ') || 'void';
  }

  private derive(type: CType): TypeId {
    const key = JSON.stringify(type);
    const id = this.derived.get(key) ?? this.table.push(type) - 1;
    this.derived.set(key, id);
    return id;
  }
}

/** Only 32-bit Windows tells these apart, so they go through a macro that is empty elsewhere. */
function conventionOf({ convention }: FunctionType): string {
  const word = /stdcall|fastcall|cdecl/.exec(convention ?? '')?.[0];
  return word ? `SR_${word.toUpperCase()} ` : '';
}

/** What a header that stands without the runtime needs for the spellings in `lines`. As in srcompiler.h. */
export function spellingMacros(lines: string[]): string[] {
  const text = lines.join('\n');
  const choice = (name: string, ...cases: [condition: string | undefined, text: string][]): string[] =>
    text.includes(name.split('(')[0])
      ? [
          ...cases.flatMap(([condition, value], index) => [
            condition ? `#${index ? 'elif' : 'if'} ${condition}` : '#else',
            `#define ${name} ${value}`.trimEnd(),
          ]),
          '#endif',
        ]
      : [];
  const cpp = 'defined(__cplusplus)';
  return [
    ...choice('SR_BOOL', [cpp, 'bool'], [undefined, '_Bool']),
    ...choice(
      'SR_RESTRICT',
      [cpp, '__restrict'],
      ['defined(__STDC_VERSION__) && __STDC_VERSION__ >= 199901L', 'restrict'],
      [undefined, ''],
    ),
    ...choice('SR_NOEXCEPT', [`${cpp} && __cplusplus >= 201103L`, 'noexcept'], [cpp, 'throw()'], [undefined, '']),
    ...choice('SR_PACKED', ['defined(_MSC_VER)', ''], [undefined, '__attribute__((__packed__))']),
    ...choice(
      'SR_ALIGNED(bytes)',
      ['defined(_MSC_VER)', '__declspec(align(bytes))'],
      [undefined, '__attribute__((__aligned__(bytes)))'],
    ),
    ...['stdcall', 'fastcall', 'cdecl'].flatMap((word) =>
      choice(`SR_${word.toUpperCase()}`, ['defined(_WIN32)', `__${word}`], [undefined, '']),
    ),
  ];
}
