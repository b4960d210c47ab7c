/**
 * A short cut for the value of a macro. A device header has tens of thousands of the form `(1UL << NAME_Pos)`, built on
 * one another, so each is worked out once, straight from its tokens. Anything else is left to the parser.
 */

import { PRECEDENCE } from '../constants/arithmetic';
import { isInteger } from '../model/queries';
import type { Loc } from '../model/types';
import { KEYS } from '../parse/keywords';
import type { Parser } from '../parse/parser';
import { number } from '../parse/primaries';
import { binaryOperation, convert, type Value } from '../parse/values';
import type { MacroDefinition, MacroTable } from '../preprocess/macros';
import { Token } from '../preprocess/token';
import { FLAG_BITS } from '../source/lexer';
import { COMMA, END, IDENTIFIER, kindOf, LEFT_PAREN, NUMBER, RIGHT_PAREN, type Word } from '../source/words';

const MAX_DEPTH = 64;

/** One such as `PREFIX, 5` is no constant, however long it takes to expand. */
export function isList({ codes, first, end }: MacroDefinition): boolean {
  let at = first;
  while (at < end && kindOf(codes[at] >> FLAG_BITS) <= NUMBER) at++;
  return at < end && codes[at] >> FLAG_BITS === COMMA && kindOf(codes[end - 1] >> FLAG_BITS) === NUMBER;
}

export class PlainConstants {
  /** Null while it is being worked out, and if it is not plain. */
  private readonly known = new Map<Word, Value | null>();
  private macro!: MacroDefinition;
  private at = 0;
  private depth = 0;

  constructor(
    private readonly macros: MacroTable,
    private readonly loc: Loc,
    private readonly p: Parser,
    private readonly uses?: Word[],
  ) {}

  /** Only for a replacement that is a single operand, since only that means the same wherever it is used. */
  macroValue(name: Word): Value | undefined {
    const known = this.known.get(name);
    if (known !== undefined) return known ?? undefined;
    const macro = this.macros.getAt(name, this.loc);
    if (macro === undefined || macro.parameters !== undefined) return undefined;
    const { macro: outer, at } = this;
    for (let each = macro.first; each < macro.end; each++) {
      const word = macro.codes[each] >> FLAG_BITS;
      if (kindOf(word) === IDENTIFIER) this.uses?.push(word, name);
    }
    this.known.set(name, null);
    this.macro = macro;
    this.at = macro.first;
    const value = this.operand();
    const plain = this.at === macro.end && typeof value?.value === 'bigint' ? value : undefined;
    this.macro = outer;
    this.at = at;
    this.known.set(name, plain ?? null);
    return plain;
  }

  /** It only stands for a name that has no value, as the old spellings that an SDK keeps for its functions do. */
  namesNothing({ codes, first, end }: MacroDefinition): boolean {
    const word = codes[first] >> FLAG_BITS;
    if (end !== first + 1 || kindOf(word) !== IDENTIFIER || KEYS['c++'][word] || this.p.lookup(word)) return false;
    const macro = this.macros.getAt(word, this.loc);
    return macro === undefined || macro.parameters !== undefined;
  }

  private peek(): Word {
    return this.at < this.macro.end ? this.macro.codes[this.at] >> FLAG_BITS : END;
  }

  private take(): Token {
    const token = new Token(this.peek(), 0, -1, undefined);
    this.at++;
    return token;
  }

  private operand(): Value | undefined {
    if (this.depth === MAX_DEPTH) return undefined;
    const token = this.take();
    if (kindOf(token.word) === NUMBER) return number(this.p, token);
    this.depth++;
    const value = token.word === LEFT_PAREN ? this.parenthesized(token) : this.macroValue(token.word);
    this.depth--;
    return value;
  }

  /** After a "(": typedef ")" operand | binary ")" */
  private parenthesized(open: Token): Value | undefined {
    const first = this.peek();
    const mayBeType = kindOf(first) === IDENTIFIER && !this.macros.getAt(first, this.loc);
    const named = mayBeType ? this.p.lookup(first) : undefined;
    if (named?.kind === 'typedef' && isInteger(named)) {
      this.at++;
      const value = this.take().word === RIGHT_PAREN ? this.operand() : undefined;
      return value && convert(value, named, open, this.p.target);
    }
    const value = this.binary(1);
    return this.take().word === RIGHT_PAREN ? value : undefined;
  }

  private binary(least: number): Value | undefined {
    let left = this.operand();
    while (left !== undefined) {
      const key = KEYS.c[this.peek()];
      const precedence = PRECEDENCE.get(key) ?? 0;
      if (precedence < least) break;
      const operator = this.take();
      operator.key = key;
      const right = this.binary(precedence + 1);
      left = right && binaryOperation(this.p, operator, left, right);
    }
    return left;
  }
}
