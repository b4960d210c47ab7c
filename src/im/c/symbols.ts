/** The names under which functions are linked. Those of C++ follow the Itanium ABI, as GCC, Clang and Arm's do. */
import type { CType, FunctionInterface } from '../../database/database';
import type { TypeId } from '../../scl/language/payload';
import { lastName } from './code';
import type { CTypes, FunctionType } from './types';

const BASIC: Record<string, string> = {
  void: 'v',
  _Bool: 'b',
  wchar_t: 'w',
  char: 'c',
  'signed char': 'a',
  'unsigned char': 'h',
  short: 's',
  'unsigned short': 't',
  int: 'i',
  'unsigned int': 'j',
  long: 'l',
  'unsigned long': 'm',
  'long long': 'x',
  'unsigned long long': 'y',
  __int128: 'n',
  'unsigned __int128': 'o',
  float: 'f',
  double: 'd',
  'long double': 'e',
  char8_t: 'Du',
  char16_t: 'Ds',
  char32_t: 'Di',
};

class Unknown extends Error {}

class Mangler {
  /** What has been written, each as it would be with no abbreviation. A later mention is its place in this list. */
  private readonly seen: string[] = [];

  constructor(
    private readonly types: CTypes,
    private readonly abbreviates = true,
  ) {}

  private once(key: () => string, write: () => string): string {
    if (!this.abbreviates) return write();
    const at = this.seen.indexOf(key());
    if (at >= 0) return `S${at === 0 ? '' : (at - 1).toString(36).toUpperCase()}_`;
    const text = write();
    this.seen.push(key());
    return text;
  }

  private compound(write: (mangler: Mangler) => string): string {
    return this.once(
      () => write(new Mangler(this.types, false)),
      () => write(this),
    );
  }

  private scope(parts: string[]): string {
    if (parts.length === 0) return '';
    if (parts[0] === 'std') throw new Unknown();
    const last = parts[parts.length - 1];
    return this.once(
      () => parts.join('::'),
      () => `${this.scope(parts.slice(0, -1))}${last.length}${last}`,
    );
  }

  functionName(name: string): string {
    const [outer, last] = [name.split('::').slice(0, -1), lastName(name)];
    return outer.length > 0 ? `N${this.scope(outer)}${last.length}${last}E` : `${last.length}${last}`;
  }

  parameters({ parameters, variadic }: FunctionType): string {
    return parameters.map((id) => this.parameter(id)).join('') + (variadic ? 'z' : '') || 'v';
  }

  private parameter(id: TypeId): string {
    const bare = this.types.bare(id);
    if (bare.kind === 'array') return this.compound((m) => `P${m.type(bare.type, this.qualifiersOf(id))}`);
    if (bare.kind === 'function') return this.compound((m) => `P${m.type(id)}`);
    return this.bare(this.types.bareId(id), '');
  }

  private qualifiersOf(id: TypeId, outer = ''): string {
    const letters = { restrict: 'r', volatile: 'V', const: 'K' } as const;
    return (['restrict', 'volatile', 'const'] as const)
      .flatMap((each) => (this.types.has(id, each) || outer.includes(letters[each]) ? letters[each] : []))
      .join('');
  }

  /** `outer` are the qualifiers of an array that holds it. */
  private type(id: TypeId, outer = ''): string {
    const [qualifiers, bare] = [this.qualifiersOf(id, outer), this.types.bareId(id)];
    if (!qualifiers || this.types.at(bare).kind === 'array') return this.bare(bare, qualifiers);
    return this.compound((m) => qualifiers + m.bare(bare, ''));
  }

  private bare(id: TypeId, ofElements: string): string {
    const type: CType = this.types.at(id);
    switch (type.kind) {
      case 'basic':
        if (!Object.hasOwn(BASIC, type.name)) throw new Unknown();
        return BASIC[type.name];
      case 'pointer':
        return this.compound((m) => `P${m.type(type.type)}`);
      case 'array':
        return this.compound((m) => `A${type.length ?? ''}_${m.type(type.type, ofElements)}`);
      case 'function':
        return this.compound((m) => `${type.noexcept ? 'Do' : ''}F${m.type(type.returns)}${m.parameters(type)}E`);
      default: {
        const alias = this.types.aliasOf(id);
        const named = alias === undefined ? type : this.types.at(alias);
        const name = 'name' in named ? named.name : 'tag' in named && named.tag;
        if (!name) throw new Unknown();
        const parts = name.split('::');
        const text = this.scope(parts);
        return parts.length > 1 && !/^S[0-9A-Z]*_$/.test(text) ? `N${text}E` : text;
      }
    }
  }
}

/** Undefined where the name cannot be worked out, or is none that C could spell. */
export function symbolOf(types: CTypes, { name, type, callee }: FunctionInterface): string | undefined {
  if (callee.kind !== 'function') return undefined;
  if (callee.label !== undefined) return /^[A-Za-z_]\w*$/.test(callee.label) ? callee.label : undefined;
  if (callee.linkage === 'C') return lastName(name);
  try {
    const mangler = new Mangler(types);
    return `_Z${mangler.functionName(name)}${mangler.parameters(types.at(type) as FunctionType)}`;
  } catch (error) {
    if (error instanceof Unknown) return undefined;
    throw error;
  }
}
