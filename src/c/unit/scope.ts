/** Answers questions as at one place of a finished parse, with an expander and a parser of its own. */

import { unitsToText } from '../constants/literals';
import { layoutOf } from '../layout/sizes';
import { bare } from '../model/queries';
import type { Declaration, Loc, TagType, Type } from '../model/types';
import type { Constant, Macro, Outcome, PragmaToken, Scope } from '../model/unit';
import { typeName } from '../parse/declarators';
import { expression } from '../parse/expressions';
import { peekName } from '../parse/names';
import { Parser } from '../parse/parser';
import { Expander } from '../preprocess/expander';
import type { MacroDefinition } from '../preprocess/macros';
import { Problems } from '../preprocess/problems';
import { Token, tokensOfText } from '../preprocess/token';
import { FLAG_BITS, lexFragment, SPACE } from '../source/lexer';
import { LimitExceeded } from '../source/limits';
import type { Span } from '../source/span';
import { codePageOf, END, IDENTIFIER, intern, kindOf, nameWord, spell, type Word } from '../source/words';
import { DescribedMacro } from './described-macro';
import type { Parse } from './parse';
import { isList, PlainConstants } from './plain-constants';

/** In the order of the kinds of words. */
const KINDS: PragmaToken['kind'][] = ['identifier', 'number', 'string', 'character', 'punctuator', 'other'];

export function pragmaToken(word: number, flags: number, span: Span): PragmaToken {
  return {
    kind: KINDS[kindOf(word)],
    text: spell(word),
    spaceBefore: (flags & SPACE) !== 0,
    span,
    codePage: codePageOf(word),
  };
}

const endToken = (): Token => new Token(END, 0, 0, undefined);
const NO_SOURCE = { next: endToken, startsLine: () => false, isBuiltIn: () => false, pragma: () => {} };

export const END_OF_UNIT = 2 ** 30 - 1;

export type Tables = Pick<Parse, 'preprocessor' | 'symbols'>;

const queryParsers = new WeakMap<Tables['symbols'], Parser>();

export class PlaceScope implements Scope {
  private plainConstants: PlainConstants | undefined;
  private evaluating: Word = END;

  constructor(
    private readonly parse: Tables,
    private readonly loc: Loc,
    /** Where text that stands in no file is said to be. */
    private readonly span: Span,
    /** Gets each word that the value of a macro depends on, followed by that macro's name. */
    private readonly uses?: Word[],
  ) {}

  macro(name: string): Macro | undefined {
    const macro = this.parse.preprocessor.macros.getAt(nameWord(name), this.loc);
    return macro && this.describe(macro);
  }

  describe(macro: MacroDefinition): Macro {
    return new DescribedMacro(
      macro,
      this,
      this.parse.preprocessor.reader.trail.inclusionAt(macro.loc).file.index === 0,
    );
  }

  macroValue(macro: MacroDefinition): Constant | undefined {
    if (macro.parameters || macro.first === macro.end) return undefined;
    const p = this.parser();
    this.plainConstants ??= new PlainConstants(this.parse.preprocessor.macros, this.loc, p, this.uses);
    const plain = this.plainConstants.macroValue(macro.name);
    if (typeof plain?.value === 'bigint') return { kind: 'integer', value: plain.value, type: plain.type };
    if (this.plainConstants.namesNothing(macro) || isList(macro)) return undefined;
    this.evaluating = macro.name;
    const outcome = this.evaluate([pragmaToken(macro.name, 0, this.span)]);
    return outcome.ok ? outcome.value : undefined;
  }

  lookup(name: string): Declaration | undefined {
    const p = this.parser();
    const qualified = p.cxx && name.includes('::');
    const binding = qualified
      ? p.attempt(tokensOfText(name, 0), () => {
          const found = peekName(p);
          p.skip(found?.length ?? 0);
          return found?.binding;
        }).result
      : p.lookup(nameWord(name));
    return binding && 'qualifiedName' in binding && !this.parse.symbols.unknownValues.has(binding)
      ? binding
      : undefined;
  }

  lookupTag(name: string): TagType | undefined {
    if (!name.includes('::')) return this.parser().lookupTag(nameWord(name));
    const found = this.lookup(name);
    const type = found?.kind === 'typedef' ? bare(found) : found;
    return type?.kind === 'struct' || type?.kind === 'union' || type?.kind === 'enum' ? type : undefined;
  }

  tokenize(text: string): PragmaToken[] {
    return Array.from(lexFragment(text.replace(/\\\r?\n/g, '')), (code) =>
      pragmaToken(code >> FLAG_BITS, code, this.span),
    );
  }

  expand(tokens: readonly PragmaToken[]): PragmaToken[] {
    const expanded = this.expanded(tokens);
    return expanded.ok
      ? expanded.value.map(({ word, flags, loc }) => pragmaToken(word, flags, this.spanOf(tokens, loc)))
      : [...tokens];
  }

  evaluate(tokens: readonly PragmaToken[]): Outcome<Constant> {
    const outcome = this.read(tokens, expression);
    if (!outcome.ok) return outcome;
    const { type, value, units, codePage, flaw } = outcome.value;
    if (typeof value === 'bigint') return { ok: true, value: { kind: 'integer', value, type } };
    if (typeof value === 'number') return { ok: true, value: { kind: 'float', value, type } };
    if (units) {
      const narrow = layoutOf(type, this.parse.preprocessor.target)?.size === units.length + 1;
      return { ok: true, value: { kind: 'string', value: unitsToText(units, narrow, codePage), units, type } };
    }
    return {
      ok: false,
      message: flaw?.message ?? 'This is not a constant.',
      span: this.spanOf(tokens, flaw?.token.loc ?? -1),
    };
  }

  parseType(tokens: readonly PragmaToken[]): Outcome<Type> {
    return this.read(tokens, typeName);
  }

  /** The tokens of a query have the places -1, -2 and so on, which no file has. */
  private spanOf(tokens: readonly PragmaToken[], loc: Loc): Span {
    return (tokens[-1 - loc] ?? tokens[0])?.span ?? this.span;
  }

  private failure(tokens: readonly PragmaToken[], { list: [problem] }: Pick<Problems, 'list'>): Outcome<never> {
    const span = this.spanOf(tokens, problem?.loc ?? -1);
    return { ok: false, message: problem?.make(span, () => span).message ?? 'This cannot be read.', span };
  }

  private parser(): Parser {
    let p = queryParsers.get(this.parse.symbols);
    if (!p) {
      const { preprocessor, symbols } = this.parse;
      p = new Parser(NO_SOURCE, new Problems(), preprocessor.options.language, preprocessor.target, symbols);
      queryParsers.set(this.parse.symbols, p);
    }
    p.startQuery(this.loc);
    return p;
  }

  private expanded(tokens: readonly PragmaToken[]): Outcome<readonly Token[]> {
    const { macros, target } = this.parse.preprocessor;
    const problems = new Problems();
    const macro = (name: Word): MacroDefinition | undefined => {
      if (kindOf(name) === IDENTIFIER) this.uses?.push(name, this.evaluating);
      return macros.getAt(name, this.loc);
    };
    const expander = new Expander(
      { read: endToken, atLeftParen: () => false, macro },
      problems,
      target.dialect === 'microsoft',
    );
    const own = tokens.map(
      ({ text, kind, spaceBefore, codePage }, i) =>
        new Token(intern(text, KINDS.indexOf(kind), codePage), spaceBefore ? SPACE : 0, -1 - i, undefined),
    );
    try {
      const value = expander.expandAll(own);
      if (problems.list.length === 0) return { ok: true, value };
    } catch (error) {
      if (!(error instanceof LimitExceeded)) throw error;
      problems.stop(error.loc, error.message);
    }
    return this.failure(tokens, problems);
  }

  private read<T>(tokens: readonly PragmaToken[], rule: (p: Parser) => T): Outcome<T> {
    const expanded = this.expanded(tokens);
    if (!expanded.ok) return expanded;
    const p = this.parser();
    const { result, errors } = p.attempt(expanded.value, () => rule(p));
    return result === undefined || errors.length > 0
      ? this.failure(tokens, { list: errors })
      : { ok: true, value: result };
  }
}
