/**
 * The macros that are not constants but that a test on a PC can use all the same: a driver's default configuration, an
 * instance's initializer, `BIT(n)`. One that reads memory is left out, since the PC's would not be the target's.
 */
import type { Enumerator, Macro, Part, Unit } from '../c';
import { constantText, perPart } from './constants';
import type { HostMacro } from './database';

const TOKENS = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|\.?\d[\w.]*|[A-Za-z_]\w*|->|##|\S/g;
/** What means the same to every compiler. `sizeof` does not. */
const EVERYWHERE =
  /^(?:void|char|short|int|long|float|double|(?:un)?signed|const|volatile|struct|union|enum|bool|true|false|NULL|size_t|u?int(?:8|16|32|64|ptr)_t|U?INT(?:8|16|32|64)_(?:C|MIN|MAX)|__VA_ARGS__)$/;
const isName = (token = ''): boolean => /^[A-Za-z_]\w*$/.test(token);

/** A `*` after a bracket is taken for a product. A statement is there only for its effects. */
const readsMemory = (tokens: string[]): boolean =>
  tokens.some(
    (token, at) =>
      token === '->' ||
      token === ';' ||
      (token === '*' && !/[\w)\]]$/.test(tokens[at - 1] ?? '')) ||
      (token === '[' && /[\w)]$/.test(tokens[at - 1] ?? '') && tokens[at - 2] !== '.'),
  );

const tokenLists = new WeakMap<Macro, string[]>();

/** None for one that is of no use on a PC. */
function tokensOf(macro: Macro): string[] {
  let tokens = tokenLists.get(macro);
  if (!tokens) {
    tokens = macro.text.match(TOKENS) ?? [];
    if (readsMemory(tokens)) tokens = [];
    tokenLists.set(macro, tokens);
  }
  return tokens;
}

export interface Known {
  /** Types by their names or tags, functions, and objects' macros: all that the standalone header declares. */
  isDeclared(name: string): boolean;
  /** Variables, which stand in for the target's only by their addresses. */
  variables: ReadonlySet<string>;
}

/** Each name under all that comes before a number in it. */
const byStem = perPart((part: Part<Macro | Enumerator>) => {
  const names = new Map<string, string[]>();
  for (const { name } of part) {
    for (const { index } of name.matchAll(/\d+/g))
      if (!names.get(name.slice(0, index))?.push(name)) names.set(name.slice(0, index), [name]);
  }
  return names;
});

class Closure {
  /** With all that each needs. Undefined for what cannot be used. */
  private readonly found = new Map<string, HostMacro[] | undefined>();
  private readonly stems = new Map<string, string[]>();
  private numbered?: Map<string, string[]>[];

  constructor(
    private readonly unit: Unit,
    private readonly known: Known,
    /** Some of the unit's macros, whose values are worked out already. */
    private readonly given: ReadonlyMap<string, Macro>,
  ) {}

  of(name: string): HostMacro[] | undefined {
    if (EVERYWHERE.test(name) || this.known.isDeclared(name)) return [];
    if (!this.found.has(name)) {
      this.found.set(name, undefined);
      this.found.set(name, this.resolve(name));
    }
    return this.found.get(name);
  }

  private resolve(name: string): HostMacro[] | undefined {
    const { unit, known } = this;
    const macro = this.given.get(name) ?? unit.scope.macro(name);
    if (!macro) {
      const named = unit.scope.lookup(name);
      return named?.kind === 'enumerator' ? [{ name, text: `(${named.value})` }] : undefined;
    }
    const text = macro.value && constantText(macro.value, unit, known.isDeclared);
    if (text) return [{ name, text }];
    return unit.fileOf(macro.loc)?.system === false ? this.withNeeds(macro) : undefined;
  }

  private withNeeds(macro: Macro): HostMacro[] | undefined {
    const tokens = tokensOf(macro);
    if (tokens.length === 0) return undefined;
    const { name, parameters, text } = macro;
    const needs: HostMacro[] = [];
    const stems: string[] = [];
    for (const [at, token] of tokens.entries()) {
      if (!isName(token) || tokens[at - 1] === '.' || parameters?.some((each) => each.replace('...', '') === token))
        continue;
      const isAddress = this.known.variables.has(token) && tokens[at - 1] === '&' && tokens[at + 1] !== '.';
      const needed = isAddress ? [] : this.of(token);
      if (needed) needs.push(...needed);
      else if (this.unit.scope.macro(token) ?? this.unit.scope.lookup(token)) return undefined;
      else stems.push(token);
    }
    const own = [...new Set(needs), { name, parameters, text }];
    if (stems.length === 0) return own;
    // The rest can only be pieces of names, as in `CONCAT(UART, id)`.
    if (!own.some((each) => each.text.includes('##'))) return undefined;
    const pasted = stems.flatMap((stem) => this.numberedLike(stem)).flatMap((each) => this.of(each) ?? []);
    return pasted.length > 0 ? [...pasted, ...own] : undefined;
  }

  /** The macros and enumerators that are `stem`, a number, and perhaps more. */
  private numberedLike(stem: string): string[] {
    const { unit } = this;
    this.numbered ??= [
      ...unit.userMacros().map((part) => byStem(part, unit)),
      ...unit.declarations.flatMap((each) =>
        each.kind === 'enum' && each.enumerators.length > 0 ? byStem(each.enumerators, unit) : [],
      ),
    ].filter(({ size }) => size > 0);
    const like = this.stems.get(stem) ?? this.numbered.flatMap((names) => names.get(stem) ?? []);
    this.stems.set(stem, like);
    return like;
  }
}

/** Those of the enumerators and macros that can be used, and all that they need. */
export function hostMacrosOf(
  enumerators: readonly string[],
  macros: readonly Macro[],
  unit: Unit,
  known: Known,
): HostMacro[] {
  const given = new Map(macros.map((macro) => [macro.name, macro]));
  const closure = new Closure(unit, known, given);
  return [...new Set([...enumerators, ...given.keys()].flatMap((name) => closure.of(name) ?? []))];
}
