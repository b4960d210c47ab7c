/**
 * Macro expansion. Replacements wait on a stack of contexts and are rescanned from there. A macro is disabled while
 * its context is on the stack, and its name, if met then, is painted so that it never expands. An argument is expanded
 * by itself, behind a barrier context that reads as the end of the input.
 */

import { badMacroUse } from '../diagnostics/messages';
import type { Attribute, Loc } from '../model/types';
import { FLAG_BITS, lexFragment, SPACE } from '../source/lexer';
import { LIMITS, LimitExceeded } from '../source/limits';
import {
  CHARACTER,
  COMMA,
  codePageOf,
  END,
  HASH,
  IDENTIFIER,
  intern,
  kindOf,
  LEFT_PAREN,
  PASTE,
  RIGHT_PAREN,
  STRING,
  spell,
  type Word,
} from '../source/words';
import { isAnnotationName } from './annotations';
import { type MacroDefinition, VA_OPT } from './macros';
import type { Problems } from './problems';
import { type Expansion, PAINTED, spellTokens, Token, tokensOfText } from './token';

/** Where an expander gets its tokens and macros. */
export interface ExpanderInput {
  read(): Token;
  atLeftParen(): boolean;
  macro(name: Word): MacroDefinition | undefined;
}

export interface Annotation extends Attribute {
  loc: Loc;
}

interface Context {
  tokens: readonly Token[];
  next: number;
  /** Absent in a barrier. */
  macro: MacroDefinition | undefined;
  spaceAtEnd: number;
}

/** A use of a macro, while its replacement is being built. */
interface Call extends Expansion {
  loc: Loc;
  args: Token[][];
  expanded: (readonly Token[] | undefined)[];
}

const NO_ARGUMENTS: never[] = [];

export class Expander {
  /** The annotation macros used so far, for the parser to take. */
  readonly annotations: Annotation[] = [];
  /** Above 0 while the arguments of a macro or the operand of `_Pragma` are being read. */
  collecting = 0;
  private readonly contexts: Context[] = [];
  private top: Context | undefined = undefined;
  private barriers = 0;
  /** The spacing of a macro's name passes to the next token. */
  private space = 0;
  /** That before an empty argument at the end of a replacement passes to the token after it. */
  private spaceLeft = 0;
  /** That of the last `substitute`. */
  private spaceAtEnd = 0;
  private produced = 0;
  private producedBefore = 0;

  constructor(
    private readonly input: ExpanderInput,
    private readonly problems: Problems,
    /** Microsoft's compiler drops a comma before variable arguments that are empty. */
    private readonly dropsCommas: boolean,
  ) {}

  /** The next token, fully expanded. */
  next(): Token {
    for (;;) {
      const token = this.top === undefined ? this.input.read() : this.read();
      this.space |= this.spaceLeft;
      this.spaceLeft = 0;
      if (kindOf(token.word) === IDENTIFIER && (token.flags & PAINTED) === 0) {
        const macro = this.input.macro(token.word);
        if (macro !== undefined) {
          if (macro.active) token.flags |= PAINTED;
          else if (this.expand(macro, token)) continue;
        }
      }
      if (this.space === 0) return token;
      this.space = 0;
      // An argument's own tokens may yet be quoted as they were written.
      if (this.top && !this.top.macro) return new Token(token.word, token.flags | SPACE, token.loc, token.from);
      token.flags |= SPACE;
      return token;
    }
  }

  /** The next token, unexpanded. */
  read(): Token {
    const context = this.unfinishedContext();
    if (context === undefined) return this.input.read();
    if (context.next < context.tokens.length) return context.tokens[context.next++];
    return new Token(END, 0, context.tokens.at(-1)?.loc ?? 0, undefined);
  }

  /** Runs `use`, during which `next` and `read` give `tokens` and then the end. */
  within<T>(tokens: readonly Token[], use: () => T): T {
    if (++this.barriers > LIMITS.nesting) {
      throw new LimitExceeded(tokens[0]?.loc ?? 0, 'the nesting of macro calls', LIMITS.nesting);
    }
    const { space } = this;
    const depth = this.contexts.length;
    this.space = 0;
    this.push(tokens, undefined);
    try {
      return use();
    } finally {
      while (this.contexts.length > depth) this.pop();
      this.barriers--;
      this.space = space;
      this.spaceLeft = 0;
    }
  }

  expandAll(tokens: readonly Token[]): readonly Token[] {
    if (!tokens.some(({ word }) => this.input.macro(word))) return tokens;
    return this.within(tokens, () => {
      const result: Token[] = [];
      for (let token = this.next(); token.word !== END; token = this.next()) result.push(token);
      return result;
    });
  }

  /** Enables the macros that were being expanded when a limit ended the compile. */
  abandon(): void {
    while (this.top) this.pop();
  }

  private push(tokens: readonly Token[], macro: MacroDefinition | undefined, spaceAtEnd = 0): void {
    this.top = { tokens, next: 0, macro, spaceAtEnd };
    this.contexts.push(this.top);
    if (macro) macro.active = true;
  }

  private pop(): void {
    const { contexts } = this;
    const { macro, spaceAtEnd } = contexts.pop() as Context;
    if (macro) macro.active = false;
    this.spaceLeft |= spaceAtEnd;
    this.top = contexts.length > 0 ? contexts[contexts.length - 1] : undefined;
  }

  private unfinishedContext(): Context | undefined {
    while (this.top?.macro !== undefined && this.top.next >= this.top.tokens.length) this.pop();
    return this.top;
  }

  private spend(tokens: number, loc: Loc): void {
    this.produced += tokens;
    if (this.produced - this.producedBefore > LIMITS.expansionTokens) {
      throw new LimitExceeded(loc, "the number of tokens in this macro's expansion", LIMITS.expansionTokens);
    }
    if (this.produced > LIMITS.totalExpansionTokens) {
      throw new LimitExceeded(loc, 'the number of tokens from all macro expansion', LIMITS.totalExpansionTokens);
    }
  }

  /** Returns false if the name is not a use of the macro after all. */
  private expand(macro: MacroDefinition, name: Token): boolean {
    if (this.top === undefined || (this.contexts.length === 1 && !this.top.macro)) this.producedBefore = this.produced;
    let args: Token[][] | undefined = NO_ARGUMENTS;
    if (macro.parameters !== undefined) {
      const context = this.unfinishedContext();
      if (!(context ? context.tokens[context.next]?.word === LEFT_PAREN : this.input.atLeftParen())) return false;
      this.collecting++;
      args = this.readArguments(macro, macro.parameters.length, name);
      this.collecting--;
      this.spaceLeft = 0;
      if (!args) return true;
    }
    this.space |= name.flags & SPACE;
    macro.annotation ??= isAnnotationName(spell(macro.name));
    if (macro.annotation && !name.from?.macro.annotation) {
      this.annotations.push({
        name: spell(macro.name),
        args: args.map(spellTokens),
        syntax: 'annotation',
        loc: name.loc,
      });
    }
    let tokens: Token[];
    if (macro.compute) tokens = tokensOfText(macro.compute(name), name.loc, name.from);
    else if (macro.first === macro.end) return true;
    else {
      const call: Call = {
        macro,
        outer: name.from,
        loc: name.loc,
        args,
        expanded: args.length > 0 ? [] : NO_ARGUMENTS,
      };
      tokens = this.substitute(call, macro.first, macro.end);
      // Tokens keep the call for diagnostics, which have no use for its arguments.
      call.args = call.expanded = NO_ARGUMENTS;
    }
    if (tokens.length > 0) {
      tokens[0].flags &= ~SPACE;
      this.push(tokens, macro, macro.compute ? 0 : this.spaceAtEnd);
    }
    return true;
  }

  private readArguments(macro: MacroDefinition, wanted: number, name: Token): Token[][] | undefined {
    let current: Token[] = [];
    const args = [current];
    let depth = 0;
    let count = 0;
    this.read();
    for (let token = this.read(); token.word !== RIGHT_PAREN || depth > 0; token = this.read()) {
      const { word } = token;
      if (word === END) {
        this.problems.report(
          badMacroUse,
          name,
          `The arguments of the macro '${spell(macro.name)}' have no closing ')'.`,
        );
        return undefined;
      }
      if (word === COMMA && depth === 0 && !(macro.variadic && args.length === wanted)) {
        current = [];
        args.push(current);
      } else {
        if (word === LEFT_PAREN) depth++;
        else if (word === RIGHT_PAREN) depth--;
        // The macro may be enabled again before this argument is rescanned.
        else if (token.from !== undefined && this.input.macro(word)?.active) token.flags |= PAINTED;
        current.push(token);
      }
      if ((++count & 1023) === 0) this.spend(1024, name.loc);
    }
    if (wanted === 0 && count === 0) return NO_ARGUMENTS;
    if (args.length !== wanted && !(macro.variadic && args.length === wanted - 1)) {
      const takes = macro.variadic ? `at least ${wanted - 1}` : `${wanted}`;
      const message = `The macro '${spell(macro.name)}' takes ${takes} argument${/\b1$/.test(takes) ? '' : 's'}, not ${args.length}.`;
      this.problems.report(badMacroUse, name, message, { loc: macro.loc, message: 'It is defined here.' });
      // Going on with what there is usually leaves a declaration that parses, and so no second error.
      while (args.length < wanted) args.push(tokensOfText('0', name.loc));
    }
    return args;
  }

  private expandedArgument(call: Call, index: number): readonly Token[] {
    call.expanded[index] ??= this.expandAll(call.args[index] ?? NO_ARGUMENTS);
    return call.expanded[index];
  }

  /** The replacement from `first` up to `end`, with arguments put in and `#` and `##` applied. */
  private substitute(call: Call, first: number, end: number): Token[] {
    const { codes, parameters, variadic } = call.macro;
    const result: Token[] = [];
    let pasting = false;
    /** The left operand of a coming `##` is empty. */
    let leftEmpty = false;
    let space = 0;
    this.spend(end - first, call.loc);
    for (let at = first; at < end; at++) {
      let word = codes[at] >> FLAG_BITS;
      if (word === PASTE) {
        pasting = true;
        continue;
      }
      if (!pasting) space |= codes[at] & SPACE;
      let operand: readonly Token[] | undefined;
      if (parameters !== undefined) {
        const following = at + 1 < end ? codes[at + 1] >> FLAG_BITS : END;
        const quoted = word === HASH && (parameters.includes(following) || (variadic && following === VA_OPT));
        if (quoted) word = codes[++at] >> FLAG_BITS;
        const index = parameters.indexOf(word);
        if (index >= 0) {
          const raw = quoted || pasting || following === PASTE;
          operand = raw ? (call.args[index] ?? NO_ARGUMENTS) : this.expandedArgument(call, index);
          // GNU: `, ## __VA_ARGS__` pastes nothing, and drops the comma if there are no variable arguments.
          if (pasting && variadic && index === parameters.length - 1 && codes[at - 2] >> FLAG_BITS === COMMA) {
            if (!call.args[index] || (index === 0 && operand.length === 0)) result.pop();
            space |= operand.length > 0 ? operand[0].flags & SPACE : 0;
            pasting = false;
          } else if (this.dropsCommas && variadic && index === parameters.length - 1 && !raw && operand.length === 0) {
            if (at > first && codes[at - 1] >> FLAG_BITS === COMMA) result.pop();
          }
        } else if (word === VA_OPT && variadic && codes[at + 1] >> FLAG_BITS === LEFT_PAREN) {
          const close = closingParen(codes, at + 1, end);
          const wanted = this.expandedArgument(call, parameters.length - 1).length > 0;
          operand = wanted ? this.nested(call, at + 2, close) : NO_ARGUMENTS;
          at = close;
        }
        if (quoted && operand) operand = [this.stringify(operand, call)];
      }
      const glue: boolean = pasting && !leftEmpty && result.length > 0;
      if (operand === undefined) {
        const token = new Token(word, space, call.loc, call);
        if (glue) this.paste(result, token, call);
        else result.push(token);
      } else {
        this.spend(operand.length, call.loc);
        for (let i = 0; i < operand.length; i++) {
          const { flags, loc, from } = operand[i];
          const token = new Token(operand[i].word, i === 0 ? (flags & PAINTED) | space : flags, loc, from ?? call);
          if (i === 0 && glue) this.paste(result, token, call);
          else result.push(token);
        }
      }
      leftEmpty = operand?.length === 0 && !glue;
      if (!leftEmpty) space = 0;
      pasting = false;
    }
    this.spaceAtEnd = space;
    return result;
  }

  private nested(call: Call, first: number, end: number): Token[] {
    return this.within(NO_ARGUMENTS, () => this.substitute(call, first, end));
  }

  private paste(result: Token[], right: Token, call: Call): void {
    const left = result[result.length - 1];
    const text = spell(left.word) + spell(right.word);
    this.spend(text.length >> 2, call.loc);
    const codes = /^[A-Za-z_]\w*$/.test(text) ? [intern(text) << FLAG_BITS] : lexFragment(text);
    // Compilers for embedded targets and Microsoft's accept what forms no single token, as in `a ## .b`.
    if (codes.length !== 1) result.push(right);
    else result[result.length - 1] = new Token(codes[0] >> FLAG_BITS, left.flags & SPACE, call.loc, call);
  }

  private stringify(tokens: readonly Token[], call: Call): Token {
    let text = '';
    for (const [i, { word, flags }] of tokens.entries()) {
      const literal = kindOf(word) === STRING || kindOf(word) === CHARACTER;
      const piece = literal ? spell(word).replace(/["\\]/g, '\\$&') : spell(word);
      this.spend(1 + (piece.length >> 2), call.loc);
      text += i > 0 && flags & SPACE ? ` ${piece}` : piece;
    }
    const page = tokens.map(({ word }) => codePageOf(word)).find(Boolean);
    return new Token(intern(`"${text}"`, STRING, page), 0, call.loc, call);
  }
}

function closingParen(codes: Int32Array, open: number, end: number): number {
  let depth = 0;
  for (let at = open; at < end; at++) {
    const word = codes[at] >> FLAG_BITS;
    if (word === LEFT_PAREN) depth++;
    else if (word === RIGHT_PAREN && --depth === 0) return at;
  }
  return end;
}
