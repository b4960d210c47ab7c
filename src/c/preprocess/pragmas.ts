/** `#pragma`, `_Pragma` and `__pragma`. The lexer has already set `#pragma scl_*` lines aside. */

import { badDirective } from '../diagnostics/messages';
import type { Loc } from '../model/types';
import { LIMITS, LimitExceeded } from '../source/limits';
import {
  END,
  intern,
  kindOf,
  LEFT_PAREN,
  nameWord,
  OTHER,
  RIGHT_PAREN,
  STRING,
  spell,
  type Word,
} from '../source/words';
import type { MacroDefinition } from './macros';
import type { Preprocessor } from './preprocessor';
import { spellTokens, Token, tokensOfText } from './token';

export const PRAGMA_OPERATOR = intern('_Pragma');
export const MICROSOFT_PRAGMA = intern('__pragma');
/** Stands in the token stream for a pragma, so that it takes effect where the parser reaches it. */
export const PRAGMA = intern('#pragma', OTHER);

/** A `PRAGMA` token's flags hold the index of its text above the ordinary flags. */
const INDEX_SHIFT = 2;

/** An SCL pragma that an operator made. */
export interface OperatorPragma {
  tokens: Token[];
  /** The operator. */
  at: Loc;
  /** How far the file had been read. */
  loc: Loc;
}

export function tooManyPragmas(loc: Loc): LimitExceeded {
  return new LimitExceeded(loc, 'the number of tokens in SCL pragmas', LIMITS.directiveTokens);
}

export class Pragmas {
  readonly scl: OperatorPragma[] = [];
  /** How many macros are pushed and not popped. */
  pushed = 0;
  private sclTokens = 0;
  private readonly texts: string[] = [];
  private readonly pushedMacros = new Map<string, (MacroDefinition | undefined)[]>();

  constructor(private readonly preprocessor: Preprocessor) {}

  /** Of the `PRAGMA` tokens so far. */
  get count(): number {
    return this.texts.length;
  }

  indexOf(token: Token): number {
    return token.flags >> INDEX_SHIFT;
  }

  wasPushed(name: Word): boolean {
    return this.pushedMacros.has(spell(name));
  }

  /** What follows `#pragma`, for a `PRAGMA` token. */
  textOf(token: Token): string {
    return this.texts[this.indexOf(token)];
  }

  /** Returns a token if the pragma is for the parser. */
  run(tokens: Token[], loc: Loc): Token | undefined {
    const { reader, expander } = this.preprocessor;
    const name = tokens.length > 0 ? spell(tokens[0].word) : '';
    if (name === 'once') reader.top.file.pragmaOnce = true;
    else if (name === 'push_macro' || name === 'pop_macro') this.stackMacro(name, spellTokens(tokens), loc);
    else if (name.startsWith('scl_')) {
      this.sclTokens += tokens.length + 2;
      if (this.sclTokens > LIMITS.directiveTokens) throw tooManyPragmas(loc);
      this.scl.push({ tokens, at: loc, loc: reader.loc });
    } else {
      const text = name === 'pack' ? `pack${spellTokens(expander.expandAll(tokens.slice(1)))}` : spellTokens(tokens);
      return new Token(PRAGMA, (this.texts.push(text) - 1) << INDEX_SHIFT, loc, undefined);
    }
    return undefined;
  }

  operator(keyword: Token): Token | undefined {
    const { expander, problems } = this.preprocessor;
    const standard = keyword.word === PRAGMA_OPERATOR;
    const operand: Token[] = [];
    let token = expander.next();
    if (token.word === LEFT_PAREN) {
      for (let depth = 1; operand.length < LIMITS.directiveTokens; operand.push(token)) {
        token = standard ? expander.next() : expander.read();
        if (token.word === LEFT_PAREN) depth++;
        else if (token.word === END || (token.word === RIGHT_PAREN && --depth === 0)) break;
      }
    }
    if (token.word !== RIGHT_PAREN || (standard && (operand.length !== 1 || kindOf(operand[0].word) !== STRING))) {
      const needs = standard ? 'one string' : 'a pragma';
      problems.report(badDirective, keyword, `${spell(keyword.word)} needs ${needs} in parentheses.`);
      return undefined;
    }
    if (!standard) return this.run(operand, keyword.loc);
    const text = spell(operand[0].word).replace(/^\w*"|"$/g, '');
    return this.run(tokensOfText(text.replace(/\\(["\\])/g, '$1'), keyword.loc), keyword.loc);
  }

  private stackMacro(action: string, text: string, loc: Loc): void {
    const { macros } = this.preprocessor;
    const name = /"(.*)"/.exec(text)?.[1];
    if (!name || nameWord(name) === END) return;
    const stack = this.pushedMacros.get(name) ?? [];
    this.pushedMacros.set(name, stack);
    if (action === 'push_macro') {
      stack.push(macros.get(nameWord(name)));
      this.pushed++;
    } else if (stack.length > 0) {
      this.pushed--;
      const saved = stack.pop();
      if (saved) macros.restore(saved, loc);
      else macros.undefine(nameWord(name), loc);
    }
  }
}
