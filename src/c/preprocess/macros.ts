/** Macro definitions. A replacement stays where the lexer put it, so defining a macro copies nothing. */
import type { Loc } from '../model/types';
import { FLAG_BITS, SPACE } from '../source/lexer';
import type { Borrowed } from '../source/stretches';
import type { WordLog } from '../source/word-log';
import {
  COMMA,
  ELLIPSIS,
  HASH,
  IDENTIFIER,
  intern,
  kindOf,
  LEFT_PAREN,
  PASTE,
  RIGHT_PAREN,
  spell,
  type Word,
} from '../source/words';
import type { Token } from './token';

const VA_ARGS = intern('__VA_ARGS__');
export const VA_OPT = intern('__VA_OPT__');

export class MacroDefinition {
  parameters: Word[] | undefined = undefined;
  variadic = false;
  /** It is being expanded. */
  active = false;
  /** For a macro such as `__LINE__`: the text that replaces it. */
  compute: ((name: Token) => string) | undefined = undefined;
  /** Whether its name is that of an annotation such as `_In_`; worked out at its first use. */
  annotation: boolean | undefined = undefined;
  /** It stands for an `#undef`. */
  removes = false;
  /** In force from here up to the name's next definition. */
  since: Loc;
  previous: MacroDefinition | undefined = undefined;

  constructor(
    readonly name: Word,
    readonly loc: Loc,
    /** The replacement is `codes` from `first` up to `end`. */
    readonly codes: Int32Array,
    public first: number,
    readonly end: number,
  ) {
    this.since = loc;
  }

  /** Reads the parameters, if `first` is at any, and checks the replacement. Returns what is wrong. */
  parse(): string | undefined {
    const { codes, end } = this;
    if (this.first < end && codes[this.first] === LEFT_PAREN << FLAG_BITS && !this.parseParameters()) {
      return `The parameters of the macro '${spell(this.name)}' are not a list of distinct names.`;
    }
    if (this.first === end) return undefined;
    if (codes[this.first] >> FLAG_BITS === PASTE || codes[end - 1] >> FLAG_BITS === PASTE) {
      return "'##' cannot begin or end a macro's replacement.";
    }
    return undefined;
  }

  private parseParameters(): boolean {
    const parameters: Word[] = [];
    let at = this.first + 1;
    const next = (): Word => (at < this.end ? this.codes[at++] >> FLAG_BITS : HASH);
    let word = next();
    while (word !== RIGHT_PAREN || parameters.length > 0) {
      if (word !== ELLIPSIS) {
        if (kindOf(word) !== IDENTIFIER || parameters.length > 4096 || parameters.includes(word)) return false;
        parameters.push(word);
        word = next();
      } else parameters.push(VA_ARGS);
      this.variadic = word === ELLIPSIS;
      if (this.variadic) word = next();
      if (word === RIGHT_PAREN) break;
      if (word !== COMMA || this.variadic) return false;
      word = next();
    }
    this.parameters = parameters;
    this.first = at;
    return true;
  }

  equals(other: MacroDefinition, inSpacing = false): boolean {
    const ignored = inSpacing ? 0 : SPACE;
    if (inSpacing && this.variadic !== other.variadic) return false;
    const length = this.end - this.first;
    if (length !== other.end - other.first || this.parameters?.join() !== other.parameters?.join()) return false;
    for (let i = 0; i < length; i++) {
      if ((this.codes[this.first + i] | ignored) !== (other.codes[other.first + i] | ignored)) return false;
    }
    return true;
  }
}

const NO_CODES = new Int32Array();

/** Keeps every definition that a name has had, so that it can answer for any place. */
export class MacroTable {
  private readonly latest = new Map<Word, MacroDefinition>();

  constructor(
    private readonly log?: WordLog,
    private readonly borrowed?: Borrowed<MacroTable>,
  ) {}

  /** The definition in force now. Only for the parse itself. */
  get(name: Word): MacroDefinition | undefined {
    this.log?.add(name);
    if (this.borrowed !== undefined) return this.getAt(name, Infinity);
    const macro = this.latest.get(name);
    return macro === undefined || macro.removes ? undefined : macro;
  }

  getAt(name: Word, loc: Loc): MacroDefinition | undefined {
    let macro = this.latest.get(name);
    while (macro && macro.since >= loc) macro = macro.previous;
    if (this.borrowed !== undefined) {
      const { from, stretches } = this.borrowed;
      let lent = from.latest.get(name);
      while (lent && (lent.since >= loc || !stretches.has(lent.since))) lent = lent.previous;
      if (lent && lent.since > (macro?.since ?? -1)) macro = lent;
    }
    return macro?.removes ? undefined : macro;
  }

  /** Returns the definition that it replaces. */
  define(macro: MacroDefinition): MacroDefinition | undefined {
    const { name } = macro;
    const previous = this.latest.get(name);
    const replaced = this.borrowed === undefined ? previous : this.getAt(name, Infinity);
    this.log?.add(name);
    this.latest.set(name, macro);
    macro.previous = previous;
    return replaced?.removes ? undefined : replaced;
  }

  undefine(name: Word, loc: Loc): void {
    if (this.get(name)) this.define(Object.assign(new MacroDefinition(name, loc, NO_CODES, 0, 0), { removes: true }));
  }

  /** Puts an earlier definition back in force, for `#pragma pop_macro`. */
  restore(macro: MacroDefinition, loc: Loc): void {
    const copy = new MacroDefinition(macro.name, macro.loc, macro.codes, macro.first, macro.end);
    this.define(Object.assign(copy, macro, { since: loc, active: false }));
  }

  ownNames(): Iterable<Word> {
    return this.latest.keys();
  }

  /** Of a table that borrows nothing, in order. */
  current(): MacroDefinition[] {
    return [...this.latest.values()].filter(({ removes }) => !removes).sort((a, b) => a.loc - b.loc);
  }
}
