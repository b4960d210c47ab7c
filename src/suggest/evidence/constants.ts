/** The macros and enums of an API, indexed by their words. */
import { bare, type Constant, type EnumType, type Loc, type RecordType, type Unit } from '../../c';
import { pointeeOf, recordOf } from '../../scl/fields/type-facts';
import { plainWords, singular, type Words } from './words';

export interface Named {
  name: string;
  words: Words;
  loc: Loc;
  /** A macro's replacement. */
  text: string;
}

const MOST_ALIASES = 4;

function add<K, V>(map: Map<K, V[]>, key: K, value: V): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}

export class Constants {
  private readonly values = new Map<string, Constant | undefined>();
  private readonly all: Named[] = [];
  private readonly byWord = new Map<string, Named[]>();
  private readonly enumsByWord = new Map<string, { name: string; words: Words; type: EnumType }[]>();
  private readonly functionLike: string[] = [];
  private readonly limitsByWord = new Map<string, Named[]>();
  private addresses?: Map<RecordType, string[]>;

  constructor(private readonly unit: Unit) {
    const isOwn = (loc: Loc): boolean => {
      const file = unit.fileOf(loc);
      return file !== undefined && !file.builtIn && (!file.system || file.path === unit.path);
    };
    const index = (name: string, loc: Loc, text: string): void => {
      const named = { name, words: name.toLowerCase().split('_').filter(Boolean), loc, text };
      if (/[a-z][A-Z]/.test(name)) named.words = plainWords(name);
      this.all.push(named);
      for (const word of named.words) add(this.byWord, word, named);
      if (named.words.includes('max')) for (const word of named.words) add(this.limitsByWord, word, named);
    };
    for (const { name, loc, parameters, text, predefined } of unit.macros()) {
      if (predefined || !text || !isOwn(loc)) continue;
      if (parameters) this.functionLike.push(name);
      else index(name, loc, text);
    }
    for (const declaration of unit.declarations) {
      if (declaration.kind !== 'enum' || !isOwn(declaration.loc)) continue;
      const name = declaration.typedefName ?? declaration.name;
      const words = plainWords(name).filter((word) => !/^(?:t|e|enum|def)$/.test(word));
      if (name) add(this.enumsByWord, singular(words.at(-1) ?? ''), { name, words, type: declaration });
      else for (const each of declaration.enumerators) index(each.name, each.loc, '');
    }
  }

  withWord(word: string): readonly Named[] {
    return this.byWord.get(word) ?? [];
  }

  /** A macro with this prefix takes arguments, so the constants with it may not be all the values there are. */
  makesValues(prefix: string): boolean {
    return this.functionLike.some((name) => name.startsWith(prefix));
  }

  /** Those with `MAX` in their names too. */
  limitsWith(word: string): readonly Named[] {
    return this.limitsByWord.get(word) ?? [];
  }

  enumsEndingIn(word: string): readonly { name: string; words: Words; type: EnumType }[] {
    return this.enumsByWord.get(singular(word)) ?? [];
  }

  private evaluate(text: string): Constant | undefined {
    if (!this.values.has(text)) {
      const { scope } = this.unit;
      const outcome = scope.evaluate(scope.tokenize(text));
      this.values.set(text, outcome.ok ? outcome.value : undefined);
    }
    return this.values.get(text);
  }

  /** Of a constant expression that is an integer and no address. */
  integer(text: string): number | undefined {
    const value = this.evaluate(text);
    return value?.kind === 'integer' && bare(value.type).kind !== 'pointer' ? Number(value.value) : undefined;
  }

  /** The macros that stand for the address of a struct, as `((Uart *)0x40001000)` and `(&uarts[1])` do. */
  addressesOf(record: RecordType): readonly string[] {
    if (!this.addresses) {
      const { scope } = this.unit;
      this.addresses = new Map();
      const isAddress = (name: string, depth = 0): boolean => {
        const text = scope.macro(name)?.text ?? '';
        const alias = /^[( ]*([A-Za-z_]\w*)[ )]*$/.exec(text)?.[1];
        return alias ? depth < MOST_ALIASES && isAddress(alias, depth + 1) : /\*\s*\)|^[( ]*&/.test(text);
      };
      for (const { name } of this.all) {
        const type = isAddress(name) ? scope.parseType(scope.tokenize(`__typeof__(${name})`)) : undefined;
        const pointee = type?.ok && recordOf(pointeeOf(type.value));
        if (pointee && this.isFixedAddress(name)) add(this.addresses, pointee, name);
      }
    }
    return this.addresses.get(record) ?? [];
  }

  /** It is a number other than NULL, or lies in one variable that other files can name. */
  private isFixedAddress(name: string): boolean {
    const { scope } = this.unit;
    const value = this.evaluate(name);
    if (value) return value.kind === 'integer' && value.value !== 0n;
    const named = scope.expand(scope.tokenize(name)).flatMap(({ text }) => scope.lookup(text) ?? []);
    const [variable, ...others] = named.filter(({ kind }) => kind === 'variable' || kind === 'function');
    return variable?.kind === 'variable' && variable.external && !pointeeOf(variable.type) && others.length === 0;
  }

  /** The macros that cast a number to a type of this name. */
  castsTo(typeName: string): string[] {
    return this.all.filter(({ text }) => text.startsWith(`((${typeName})`)).map(({ name }) => name);
  }

  /** Those that are integers. */
  integers(names: readonly string[]): string[] {
    return [...new Set(names)].filter((name) => this.evaluate(name)?.kind === 'integer');
  }

  /** The first name of each value. */
  distinct(names: readonly string[]): string[] {
    const seen = new Set<unknown>();
    return names.filter((name) => {
      const constant = this.evaluate(name);
      return constant?.kind === 'integer' && !seen.has(constant.value) && seen.add(constant.value);
    });
  }
}
