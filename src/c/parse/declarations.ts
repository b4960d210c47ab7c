/** Declarations at file and namespace scope, and the way back to one after a syntax error. */
import { assertionFailed, doubtfulDeclaration, syntaxError } from '../diagnostics/messages';
import { bare, isInteger, isRecord, qualifiersOf } from '../model/queries';
import type { Declaration, FunctionDecl, FunctionType } from '../model/types';
import type { Token } from '../preprocess/token';
import { END, IDENTIFIER, kindOf, STRING, spell } from '../source/words';
import { hasAttribute } from './attributes';
import { cxxDeclaration, skipStrayCxx } from './cxx';
import { type Declarator, declarator, initializerTokens } from './declarators';
import { declareFunction, declareTypedef, declareVariable } from './declare';
import { commaExpression, completeArray, expression } from './expressions';
import { QUALIFIER_KEYS, STORAGE_KEYS, TYPE_KEYS } from './keywords';
import { HAS_ERRORS, startsDeclaration } from './names';
import type { Parser } from './parser';
import { AUTO, declarationSpecifiers, type Specifiers } from './specifiers';
import { convert, requireInteger } from './values';

/** "static_assert" "(" expression [ "," string ] ")" ";" */
export function staticAssertion(p: Parser): void {
  const keyword = p.advance();
  p.expect('(');
  const tokens = initializerTokens(p);
  let text = '';
  if (p.accept(','))
    text = p
      .takeOperand()
      .map(({ word }) => (kindOf(word) === STRING ? spell(word).slice(1, -1) : ''))
      .join('');
  p.expect(')');
  p.accept(';');
  // C++ may assert what needs templates to tell.
  const value = p.cxx ? p.attempt(tokens, () => expression(p)).result : p.within(tokens, () => expression(p));
  if (!value || (p.cxx && value.flaw) || requireInteger(p, value, keyword) !== 0n) return;
  p.report(assertionFailed, keyword, `This assertion fails for the target${text ? `: ${text}` : '.'}`);
}

const inlineBodies = new WeakMap<FunctionDecl, string[]>();

/** The identifiers in the body of an inline C function that is not static, but for those of members. */
export const namesInBody = (declared: FunctionDecl): string[] => inlineBodies.get(declared) ?? [];

/** [ ":" member-initializers ] "{" ... "}" */
export function functionBody(p: Parser, declared: FunctionDecl | undefined, constexpr: boolean): void {
  if (p.accept(':')) {
    while (!p.atEnd() && !p.at(';') && !(p.at('{') && /^(?:\)|\}|\.\.\.)$/.test(p.previous.key))) {
      if (p.at('(') || p.at('{')) p.skipBrackets();
      else p.advance();
    }
  }
  if (!p.at('{')) p.fail("'{'");
  if (declared) {
    p.symbols.willChange(declared);
    declared.hasBody = true;
  }
  const tokens: Token[] | undefined = constexpr || (!p.cxx && declared?.inline && declared.external) ? [] : undefined;
  p.skipBrackets(tokens);
  if (declared && tokens && !constexpr) {
    const names = tokens.filter(
      ({ word }, at) => kindOf(word) === IDENTIFIER && !/^(\.|->)$/.test(tokens[at - 1]?.key),
    );
    inlineBodies.set(declared, [...new Set(names.map(({ word }) => spell(word)))]);
  } else if (declared && tokens && tokens.length > 2 && spell(tokens[0].word) === 'return') {
    p.symbols.returned.set(declared, { tokens: tokens.slice(1, -1), table: p.table, running: false });
  }
  while (p.cxx && spell(p.token.word) === 'catch') {
    p.advance();
    for (const open of ['(', '{']) if (p.at(open)) p.skipBrackets();
  }
}

export function atFunctionBody(p: Parser): boolean {
  if (!p.cxx) return p.at('{');
  if (spell(p.token.word) === 'try') p.advance();
  return p.at('{') || p.at(':');
}

/** Keeps a body for `../body` to read. */
function keepBody(p: Parser, s: Specifiers, d: Declarator, declaration: FunctionDecl, tokens: Token[]): void {
  const type = bare(d.type) as FunctionType;
  const parameterNames = d.identifiers ?? type.parameters.map(({ name }) => name);
  tokens.push(p.token);
  p.skipBrackets(tokens);
  tokens.push(p.previous);
  const [loc, isAssembly] = [(d.token ?? s.start).loc, s.start.key === 'asm' || hasAttribute(d.attributes, 'naked')];
  p.symbols.definitions?.functions.push({ declaration, type, parameterNames, loc, tokens, table: p.table, isAssembly });
}

/** Takes the parameters' declarations of an old-style definition. */
function oldStyleParameters(p: Parser, type: FunctionType): Token[] {
  if (type.prototyped || p.peek(0).key === '{' || !startsDeclaration(p)) return [];
  for (let at = 0; at < 1024; at++) {
    const { key } = p.peek(at);
    if (key === '(' && p.peek(at + 1).key !== '*' && p.peek(at - 1).key !== ')') break;
    if (key === '{') return p.peek(at - 1).key === ';' ? Array.from({ length: at }, () => p.advance()) : [];
  }
  return [];
}

/** [ "=" initializer | "{" ... "}" | "(" ... ")" ] */
export function variable(p: Parser, s: Specifiers, d: Declarator, token: Token): Declaration | undefined {
  let tokens: Token[] = [];
  if (p.accept('=')) {
    tokens = initializerTokens(p);
    if (tokens.length === 0) p.fail('a value');
  } else if (p.cxx && (p.at('{') || p.at('('))) p.skipBrackets(tokens);
  if (d.qualified) return undefined;
  if (s.defined && !s.storage && /^[A-Z_\d]*(?:PACK|ALIGN)[A-Z_\d]*$/.test(d.name)) {
    p.report(
      doubtfulDeclaration,
      token,
      `'${d.name}' is no macro, so it declares a variable and leaves the layout alone.`,
    );
  }
  const constant = s.constexpr || qualifiersOf(d.type).const;
  const automatic = bare(d.type) === AUTO;
  let value: bigint | undefined;
  if (tokens.length > 0 && (automatic || (constant && isInteger(d.type)))) {
    const inner = tokens[0].key === '{' ? tokens.slice(1, -1) : tokens;
    const { result } = p.attempt(inner, () => commaExpression(p));
    if (result && automatic && !result.flaw) d.type = result.type;
    const converted = result && convert(result, d.type, token, p.target).value;
    if (constant && typeof converted === 'bigint') value = converted;
  } else if (tokens.length > 0) d.type = completeArray(p, d.type, tokens);
  const internal = p.table.record ? false : s.storage === 'static' || (p.cxx && constant && s.storage !== 'extern');
  const declared = declareVariable(p, s, d, token, internal || p.inUnnamedNamespace);
  const defined = p.symbols.definitions?.variables;
  if (tokens.length > 0 || (s.storage !== 'extern' && !defined?.has(declared))) defined?.set(declared, tokens);
  const isDefinition = !p.cxx && declared.external && (tokens.length > 0 || s.storage !== 'extern');
  if (isDefinition || (constant && tokens.length > 0)) p.symbols.willChange(declared);
  if (isDefinition) declared.defined = true;
  if (value !== undefined) declared.value = value;
  else if (constant && p.cxx && tokens.length > 0) p.symbols.unknownValues.set(declared, 'opaque');
  return declared;
}

/** The `;` of a declaration. If it is missing only at the end of a line, nothing is lost. */
export function expectSemicolon(p: Parser): void {
  if (p.accept(';')) return;
  if (p.startsLine() || p.at('}')) p.complain("';'");
  else p.fail("';'");
}

/** declaration = declaration-specifiers [ init-declarator { "," init-declarator } ] ";" | function-definition */
function simpleDeclaration(p: Parser): void {
  const { unknownWords } = p;
  const s = declarationSpecifiers(p, 'file');
  if (s.unknownCall) {
    if (p.at('{')) p.skipBrackets();
    return;
  }
  const declared: Declaration[] = s.defined ? [s.defined] : [];
  const finish = (): void => {
    // The word may have stood for an attribute that packs or aligns.
    if (s.defined && isRecord(s.defined) && p.unknownWords > unknownWords)
      Object.assign(s.defined, { layout: undefined, layoutProblem: HAS_ERRORS });
    for (const each of declared) if (each.start === s.start.loc || each === s.defined) each.end = p.previous.loc;
  };
  if (s.defined && p.startsLine() && atNextDeclaration(p)) {
    p.complain("';'");
    return;
  }
  if (!p.at(';')) {
    do {
      const d = declarator(p, s, 'file');
      const { token } = d;
      // IAR places a union without a name at an address.
      if (!token && s.defined && hasAttribute(d.attributes, 'at')) break;
      if (!token) p.fail(s.defined ? "';'" : 'a name');
      const type = bare(d.type);
      let result: Declaration | undefined;
      if (s.storage === 'typedef') result = declareTypedef(p, s.start, d, token);
      else if (type.kind !== 'function') result = variable(p, s, d, token);
      else {
        result = d.qualified ? undefined : declareFunction(p, s, d, token, type);
        if (result) declared.push(result);
        if (!p.at(';')) {
          const oldStyle = oldStyleParameters(p, type);
          if (atFunctionBody(p)) {
            if (result && p.symbols.definitions && p.at('{') && !s.constexpr) keepBody(p, s, d, result, oldStyle);
            else functionBody(p, result, s.constexpr);
            finish();
            return;
          }
          if (p.accept('=') && spell(p.takeOperand()[0]?.word ?? END) === 'delete' && result) {
            p.symbols.willChange(result);
            result.deleted = true;
          }
        }
        continue;
      }
      if (result) declared.push(result);
    } while (p.accept(','));
  }
  expectSemicolon(p);
  finish();
}

/** After the body of a struct or enum: a type follows, where only a declarator could. */
export function atNextDeclaration(p: Parser): boolean {
  if (!startsDeclaration(p)) return false;
  const next = p.peek(1);
  return (
    p.token.key !== '' ||
    next.key === '*' ||
    (next.key === '' && !p.startsLine(next) && next.word !== END && p.peek(2).key !== '')
  );
}

/** Passes the rest of a broken declaration: up to its `;`, or to a line on which the next one plainly starts. */
export function recover(p: Parser, start: Token): void {
  if (p.token === start && !p.at('{') && !p.at('}') && p.advance().key === ';') return;
  while (!p.atEnd() && !p.at('}')) {
    const before = p.previous.key;
    const continues =
      /^[,(=*]$/.test(before) || TYPE_KEYS.has(before) || QUALIFIER_KEYS.has(before) || STORAGE_KEYS.has(before);
    if (p.token !== start && p.startsLine() && startsDeclaration(p) && (!continues || STORAGE_KEYS.has(p.token.key)))
      return;
    if (p.at('{')) {
      p.survives(() => p.skipBrackets());
      if (before === ')') return;
    } else if (p.advance().key === ';') return;
  }
}

function externalDeclaration(p: Parser): void {
  switch (p.token.key) {
    case ';':
    case '__extension__':
      p.advance();
      return;
    case 'static_assert':
      staticAssertion(p);
      return;
    case 'asm':
      if (p.peek(1).key === 'volatile') p.advance();
      if (p.peek(1).key !== '(' && p.peek(1).key !== '{') break;
      p.advance();
      p.skipBrackets();
      return;
    case 'extern':
      if (kindOf(p.peek(1).word) !== STRING) break;
      linkageSpecification(p);
      return;
  }
  if (p.cxx ? cxxDeclaration(p) : skipStrayCxx(p)) return;
  const { starts, ends } = p.symbols;
  const { loc } = p.token;
  simpleDeclaration(p);
  starts.push(loc);
  ends.push(p.previous.loc);
}

/** "extern" string ( "{" { declaration } "}" | declaration ). C has none, but unguarded ones do no harm. */
function linkageSpecification(p: Parser): void {
  const outer = p.linkage;
  p.advance();
  const language = spell(p.advance().word);
  if (p.cxx) p.linkage = language === '"C"' ? 'C' : 'C++';
  try {
    p.enter();
    if (p.at('{')) declarationBlock(p);
    else externalDeclaration(p);
    p.leave();
  } finally {
    p.linkage = outer;
  }
}

/** Up to a `}` or the end. */
function declarationSequence(p: Parser, block?: Token): void {
  let failedOnThisLine = false;
  for (;;) {
    p.betweenDeclarations?.(block, failedOnThisLine);
    if (p.atEnd() || p.at('}')) return;
    const start = p.token;
    const { list } = p.problems;
    const reported = list.length;
    failedOnThisLine &&= !p.startsLine();
    if (p.annotations.length > 0) p.dropAnnotations();
    if (p.survives(externalDeclaration)) continue;
    if (failedOnThisLine && list.length > reported) list.pop();
    failedOnThisLine = true;
    recover(p, start);
  }
}

/** "{" { declaration } "}" */
export function declarationBlock(p: Parser): void {
  const open = p.advance();
  declarationSequence(p, open);
  if (!p.accept('}') && p.failures++ === 0) p.report(syntaxError, open, "This '{' is never closed.");
}

export function translationUnit(p: Parser): void {
  p.advance();
  for (declarationSequence(p); !p.atEnd(); declarationSequence(p)) {
    if (p.failures++ === 0 && !p.problems.incomplete) p.report(syntaxError, p.token, "This '}' closes nothing.");
    const stray = p.advance();
    if (!p.startsLine()) recover(p, stray);
    p.betweenDeclarations?.(undefined, true);
  }
}
