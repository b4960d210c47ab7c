/** The operands of expressions: literals, names, calls and the compilers' built-in functions. */

import { characterValue, literalElement, literalUnits, parseFloating, parseInteger } from '../constants/literals';
import { layoutOf } from '../layout/sizes';
import { bare, basicType, compatibleTypes, decay, pointerTo } from '../model/queries';
import type { Enumerator, FunctionDecl, Type } from '../model/types';
import type { Token } from '../preprocess/token';
import { LIMITS } from '../source/limits';
import { CHARACTER, codePageOf, intern, kindOf, NUMBER, STRING, spell, type Word } from '../source/words';
import { typeName } from './declarators';
import { implicitVariable } from './declare';
import { commaExpression, expression, member, subscript } from './expressions';
import { TYPE_KEYS } from './keywords';
import { ERROR_TYPE, type Name, peekName, takeName, typeNamed } from './names';
import type { Parser } from './parser';
import { AUTO, declarationSpecifiers } from './specifiers';
import { SymbolTable } from './symbols';
import { convert, decayed, fits, flawed, INT, invalid, literalType, truth, type Value } from './values';

export function number(p: Parser, token: Token): Value {
  const value = p.numbers.get(token.word) ?? numberValue(p, token);
  if (!value.flaw) p.numbers.set(token.word, value);
  return value;
}

function numberValue(p: Parser, token: Token): Value {
  const text = spell(token.word);
  const integer = parseInteger(text);
  if (integer) {
    const { value, unsigned, longs, decimal } = integer;
    if (value >> 64n) return invalid(token, `${text} is too large for any integer type.`);
    return { type: literalType(value, unsigned, longs, decimal, p.target), value };
  }
  const floating = parseFloating(text);
  if (floating) return { type: basicType(floating.type), value: floating.value };
  if (p.cxx && /^[\d.']+[a-z_]\w*$/.test(text))
    return flawed(AUTO, 'opaque', token, `The value of ${text} is not known.`);
  return invalid(token, `'${text}' is not a number.`);
}

/** Adjacent literals join. */
function string(p: Parser): Value {
  const words: Word[] = [];
  while (kindOf(p.token.word) === STRING) words.push(p.advance().word);
  const pieces = words.map(spell);
  if (pieces.reduce((length, piece) => length + piece.length, 0) > LIMITS.directiveTokens)
    return invalid(p.previous, 'This string is too long to measure.');
  const element = pieces.map(literalElement).find((name) => name !== 'char') ?? 'char';
  const units = words.flatMap((word) => literalUnits(word, element, p.target));
  const codePage = words.map(codePageOf).find(Boolean);
  return { type: { kind: 'array', type: basicType(element), length: units.length + 1 }, units, codePage };
}

function enumeratorValue(p: Parser, { value, type }: Enumerator): Value {
  if (type.fixed || (type.complete && p.cxx && bare(type.underlying) !== basicType('unsigned int')))
    return { type, value };
  if (fits(value, INT, p.target))
    return {
      type: p.cxx && type.complete && layoutOf(type, p.target)?.size !== p.target.scalars.int.size ? type : INT,
      value,
    };
  if (type.complete) return { type, value };
  return { type: literalType(value, false, 0, false, p.target), value };
}

function argumentList(p: Parser): Value[] {
  const args: Value[] = [];
  p.expect('(');
  if (!p.at(')'))
    do args.push(decayed(expression(p)));
    while (p.accept(','));
  p.expect(')');
  return args;
}

/** "(" arguments ")", after what is called. */
export function call(p: Parser, callee: Value): Value {
  const { token } = p;
  p.skipBrackets();
  const pointer = bare(decayed(callee).type);
  const called = pointer.kind === 'pointer' ? bare(pointer.type) : pointer;
  if (called.kind !== 'function') return invalid(token, 'This is not a function.', callee);
  const cause = p.cxx && !p.parameters ? 'opaque' : 'variable';
  return flawed(called.returns, cause, callee.flaw?.token ?? token, "A function's result is no constant.");
}

/** A `constexpr` function whose body is one `return`. */
function constexprCall(p: Parser, callee: FunctionDecl, token: Token): Value {
  const unknown = flawed(callee.type.returns, 'opaque', token, `The result of '${callee.name}' cannot be worked out.`);
  const body = p.symbols.returned.get(callee);
  const tokens: Token[] = [p.token];
  p.skipBrackets(tokens);
  const args = p.attempt([...tokens, p.previous], () => argumentList(p)).result;
  // Both arms of a `?:` are evaluated, so recursion would never end.
  if (!body || body.running || args?.length !== callee.type.parameters.length || !p.spendCall()) return unknown;
  const table = new SymbolTable(body.table, '');
  for (const [i, { name, type }] of callee.type.parameters.entries()) {
    const { value } = convert(args[i], type, token, p.target);
    table.names.set(intern(name), implicitVariable(name, type, typeof value === 'bigint' ? value : undefined));
  }
  body.running = true;
  const { result } = p.attempt(body.tokens, () => p.inScope(table, () => commaExpression(p)));
  body.running = false;
  if (result?.value === undefined) return unknown;
  return callee.type.returns === AUTO ? result : convert(result, callee.type.returns, token, p.target);
}

/** "(" type-name "," name { "." name | "[" expression "]" } ")" */
function offsetOf(p: Parser): Value {
  p.expect('(');
  const type = typeName(p);
  p.expect(',');
  let value = member(p, { type, address: 0n }, p.expectName());
  while (!p.accept(')')) {
    if (p.at('[')) value = subscript(p, value);
    else if (p.accept('.')) value = member(p, value, p.expectName());
    else p.fail("')'");
  }
  const size = basicType(p.target.kinds.size_t);
  return value.address === undefined ? { type: size, flaw: value.flaw } : { type: size, value: value.address };
}

/** "_Generic" "(" expression { "," ( type-name | "default" ) ":" expression } ")" */
function genericSelection(p: Parser): Value {
  const token = p.advance();
  p.expect('(');
  const subject = decayed(expression(p));
  let chosen: Value | undefined;
  let fallback: Value | undefined;
  while (p.accept(',')) {
    const type = spell(p.token.word) === 'default' ? void p.advance() : typeName(p);
    p.expect(':');
    const value = expression(p);
    if (!type) fallback = value;
    else if (compatibleTypes(type, subject.type)) chosen ??= value;
  }
  p.expect(')');
  return chosen ?? fallback ?? invalid(token, 'No type of this _Generic matches.', subject);
}

function bitFunction(p: Parser, name: string, operand: bigint): bigint | undefined {
  const [, operation, suffix] = /^__builtin_(clz|ctz|ffs|popcount|parity|bswap)(l{0,2}|16|32|64)$/.exec(name) ?? [];
  const { int, long, long_long } = p.target.scalars;
  const width = Number(suffix) || [int, long, long_long][suffix?.length ?? 0].size * 8;
  const bits = BigInt.asUintN(width, operand).toString(2).padStart(width, '0');
  const ones = bits.replaceAll('0', '').length;
  const lowest = width - 1 - bits.lastIndexOf('1');
  if (operation === 'bswap') return BigInt(`0b${bits.match(/.{8}/g)?.reverse().join('')}`);
  const results = {
    clz: ones ? bits.indexOf('1') : width,
    ctz: lowest,
    ffs: ones && lowest + 1,
    popcount: ones,
    parity: ones % 2,
  };
  return operation ? BigInt(results[operation as keyof typeof results]) : undefined;
}

function builtInCall(p: Parser, name: string, token: Token): Value {
  if (name === '__builtin_offsetof') return offsetOf(p);
  if (name === '__builtin_types_compatible_p') {
    p.expect('(');
    const first = typeName(p);
    p.expect(',');
    const same = compatibleTypes(first, typeName(p));
    p.expect(')');
    return truth(p, same);
  }
  const literal =
    kindOf(p.peek(1).word) === STRING && name === '__builtin_strlen' && literalUnits(p.peek(1).word, 'char', p.target);
  const [first, second, third] = argumentList(p);
  if (literal) return { type: basicType(p.target.kinds.size_t), value: BigInt(literal.length) };
  if (/^__builtin_(?:inf|huge_val|nan)[fl]?$/.test(name)) {
    return { type: basicType('double'), value: name.includes('nan') ? Number.NaN : Number.POSITIVE_INFINITY };
  }
  if (name === '__builtin_constant_p') return truth(p, first?.value !== undefined);
  if (first && (name === '__builtin_expect' || name === '__INTADDR__' || first.flaw)) return first;
  if (name === '__builtin_choose_expr' && third) return first.value ? second : third;
  const value = typeof first?.value === 'bigint' ? bitFunction(p, name, first.value) : undefined;
  if (value === undefined) return flawed(INT, 'variable', token, `The result of '${name}' cannot be worked out.`);
  return { type: name.includes('bswap') ? literalType(value, true, 0, false, p.target) : INT, value };
}

/** C++: type ( "(" expression ")" | "{" expression "}" ) */
function functionalCast(p: Parser, type: Type, token: Token): Value {
  const close = p.at('{') ? '}' : ')';
  if (!p.accept('{')) p.expect('(');
  const value = p.at(close) ? { type: INT, value: 0n } : commaExpression(p);
  p.expect(close);
  return convert(decayed(value), type, token, p.target);
}

function undeclared(p: Parser, name: Name, text: string): Value {
  const token = name.last;
  if (text === 'true' || text === 'false') return { type: basicType('_Bool'), value: text === 'true' ? 1n : 0n };
  if (text === 'nullptr' || text === '__null') return { type: pointerTo(basicType('void')), value: 0n };
  if (p.at('(') && /^__builtin_|^__INTADDR__$/.test(text)) return builtInCall(p, text, token);
  if (!name.opaque) return flawed(ERROR_TYPE, 'undeclared', token, `'${text}' is not declared.`);
  if (p.at('{')) p.skipBrackets();
  return flawed(AUTO, 'opaque', token, `The value of '${text}' is not known.`);
}

function named(p: Parser, name: Name): Value {
  const { binding, last: token } = name;
  if (binding?.kind === 'enumerator' && !p.parameters) {
    p.skip(name.length);
    return enumeratorValue(p, binding);
  }
  if (p.cxx && /^(?:static|reinterpret|const)_cast$/.test(spell(token.word))) {
    p.advance();
    p.expect('<');
    const type = typeName(p);
    p.expect('>');
    return functionalCast(p, type, token);
  }
  const parameter = p.parameters?.find((each) => each.name === spell(token.word));
  const type = parameter ? undefined : typeNamed(p, name);
  if (type && !p.cxx) p.fail('an expression');
  const text = takeName(p, name);
  if (type) return functionalCast(p, type, token);
  if (parameter) return flawed(decay(parameter.type), 'variable', token, `'${text}' is not a constant.`);
  if (binding?.kind === 'enumerator') return enumeratorValue(p, binding);
  if (binding?.kind === 'function' && p.at('(') && p.symbols.returned.has(binding))
    return constexprCall(p, binding, token);
  if (binding?.kind !== 'variable' && binding?.kind !== 'function') return undeclared(p, name, text);
  if (binding.kind === 'variable' && binding.value !== undefined) return { type: binding.type, value: binding.value };
  return flawed(
    binding.type,
    p.symbols.unknownValues.get(binding) ?? 'variable',
    token,
    `'${text}' is not a constant.`,
  );
}

/** primary = number | character | string | name | "(" expression ")" */
export function primary(p: Parser): Value {
  const { token } = p;
  const kind = kindOf(token.word);
  if (kind === NUMBER) return number(p, p.advance());
  if (kind === STRING) return string(p);
  if (kind === CHARACTER) {
    const text = spell(p.advance().word);
    const element = literalElement(text);
    return {
      type: element === 'char' && !(p.cxx && /^'\\?.'$/.test(text)) ? INT : basicType(element),
      value: characterValue(token.word, p.target),
    };
  }
  if (p.accept('(')) {
    const block = p.at('{');
    if (block) p.skipBrackets();
    const value = block ? flawed(INT, 'variable', token, 'A statement is no constant.') : commaExpression(p);
    p.expect(')');
    return value;
  }
  if (p.at('_Generic')) return genericSelection(p);
  if (p.cxx && TYPE_KEYS.has(token.key)) return functionalCast(p, declarationSpecifiers(p, 'type').type, token);
  const name = peekName(p);
  return name ? named(p, name) : p.fail('an expression');
}
