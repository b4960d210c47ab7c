/** The statements of a body, and the declarations among them. */
import { decay, isVoid } from '../model/queries';
import { attributeSpecifier, hasAttribute } from '../parse/attributes';
import { isName } from '../parse/cursor';
import { staticAssertion } from '../parse/declarations';
import { type Declarator, declarator } from '../parse/declarators';
import { declareFunction, declareTypedef, implicitVariable } from '../parse/declare';
import { completeArray } from '../parse/expressions';
import { startsDeclaration } from '../parse/names';
import { AUTO, declarationSpecifiers, type Specifiers } from '../parse/specifiers';
import type { DefinedFunction } from '../parse/symbols';
import { INT } from '../parse/values';
import type { Token } from '../preprocess/token';
import { kindOf, STRING, spell } from '../source/words';
import type { BodyContext } from './context';
import { assignment, conditional, expression, isOnlyCxx } from './expressions';
import { initializer } from './initializers';
import { addressOf, assign, convert, number, type Operand, other, rvalue, truth } from './operands';
import { plain } from './shapes';
import type { Expression, Label, Statement } from './tree';

const evaluate = (expression: Expression): Statement => ({ kind: 'evaluate', expression });
const sequence = (statements: Statement[]): Statement =>
  statements.length === 1 && statements[0].kind !== 'label' ? statements[0] : { kind: 'sequence', statements };
const atWord = ({ p }: BodyContext, word: string): boolean => isName(p.token) && spell(p.token.word) === word;

/** A declaration starts here, be it with a type that a missing header has left unknown. */
function atDeclaration({ p }: BodyContext): boolean {
  if (startsDeclaration(p) || p.at('__auto_type') || p.at('alignas')) return true;
  if (!isName(p.token) || p.lookup(p.token.word)) return false;
  let at = 1;
  while (p.peek(at).key === '*' || p.peek(at).key === 'const') at++;
  return (isName(p.peek(at)) && (at === 1 || /^[=;,[]$/.test(p.peek(at + 1).key))) || startsDeclaration(p, 1);
}

function variable(c: BodyContext, s: Specifiers, d: Declarator, token: Token, into: Statement[]): void {
  const { p } = c;
  const hasValue = p.accept('=');
  const isOpenArray = plain(d.type).kind === 'array' && c.shapes.of(d.type).size === undefined;
  const tokens = hasValue && (isOpenArray || s.storage) ? p.takeOperand() : undefined;
  const inferred = hasValue && !tokens && plain(d.type) === AUTO ? rvalue(c, assignment(c)) : undefined;
  const type = inferred?.type ?? (tokens ? completeArray(p, d.type, tokens) : d.type);
  if (p.cxx && isOnlyCxx(type)) c.refuse('a reference or a class');
  if (s.storage) {
    p.table.names.set(token.word, implicitVariable(d.name, type));
    return;
  }
  const object: Operand = { code: { kind: 'local', index: c.declare(d.name, type) }, type, isObject: true };
  const read = (): Expression[] => initializer(c, object, assignment);
  if (inferred) into.push(evaluate(assign(c, object, inferred).code));
  else if (hasValue) into.push(evaluate(other(...(tokens ? p.within(tokens, read) : read()))));
  // Its function runs unseen, when the block ends.
  if (hasAttribute(d.attributes, 'cleanup'))
    into.push(evaluate({ kind: 'opaque', cause: 'unknown type', operands: [addressOf(c, object).code], line: c.line }));
}

/** declaration = declaration-specifiers [ declarator [ "=" initializer ] { "," ... } ] ";" */
function declaration(c: BodyContext, into: Statement[]): void {
  const { p } = c;
  const s = declarationSpecifiers(p, 'file');
  if (!p.at(';'))
    do {
      // As in a parameter list, an array may have a length that is no constant.
      p.parameters = [];
      const d = declarator(p, s, 'file');
      p.parameters = undefined;
      const token = d.token ?? p.fail('a name');
      const type = plain(d.type);
      if (s.storage === 'typedef') declareTypedef(p, s.start, d, token);
      else if (type.kind === 'function') declareFunction(p, s, d, token, type);
      else variable(c, s, d, token, into);
    } while (p.accept(','));
  p.expect(';');
}

/** "asm" { qualifier } "(" text [ ":" outputs [ ":" inputs ... ] ] ")", or another compiler's "asm" "{" ... "}" */
function assembly(c: BodyContext, into: Statement[]): void {
  const { p } = c;
  p.advance();
  const line = c.line;
  while (p.at('volatile') || p.at('inline') || atWord(c, 'goto')) p.advance();
  let operands: Expression[] | undefined = [];
  const outputs: Operand[] = [];
  if (p.accept('(')) {
    let text = '';
    while (kindOf(p.token.word) === STRING) text += spell(p.advance().word);
    for (let section = 0; !p.accept(')'); ) {
      if (p.at(':') || p.at('::')) section += p.advance().key.length;
      else if (p.at('[')) p.skipBrackets();
      else if (p.accept('(')) {
        const operand = expression(c);
        p.expect(')');
        const inMemory = operand.isObject && operand.code.kind !== 'local';
        operands.push(inMemory ? other(operand.code, rvalue(c, operand).code) : rvalue(c, operand).code);
        if (section === 1 && !inMemory) outputs.push(operand);
      } else if (p.atEnd()) p.fail("')'");
      else if (isName(p.advance()) && section > 3) into.push({ kind: 'goto', label: undefined });
    }
    // With no operands, text that names registers takes the parameters from where the caller left them.
    if (operands.length === 0 && /[[(,]/.test(text)) operands = undefined;
  } else {
    if (p.at('{')) p.skipBrackets();
    else while (!p.atEnd() && !p.at('}') && !p.at(';') && !p.startsLine()) p.advance();
    operands = undefined;
  }
  const code: Expression = { kind: 'opaque', cause: 'assembly', operands, line };
  into.push(evaluate(code));
  for (const output of outputs)
    into.push(evaluate(assign(c, output, { code: { ...code, operands: [] }, type: output.type }).code));
}

function labelNamed(c: BodyContext, name: string): { label: Label; isPlaced: boolean } {
  const entry = c.labels.get(name) ?? { label: { kind: 'label', name, isLoop: false }, isPlaced: false };
  c.labels.set(name, entry);
  return entry;
}

function condition(c: BodyContext): Operand {
  c.p.expect('(');
  const value = rvalue(c, expression(c));
  c.p.expect(')');
  return value;
}

function substatement(c: BodyContext): Statement {
  const into: Statement[] = [];
  while (label(c, into));
  statement(c, into);
  return sequence(into);
}

/** "for" "(" ( declaration | [ expression ] ";" ) [ expression ] ";" [ expression ] ")" statement */
function forLoop(c: BodyContext): Statement {
  const { p } = c;
  const into: Statement[] = [];
  p.expect('(');
  statement(c, into);
  const test = p.at(';') ? number(1) : truth(c, expression(c)).code;
  p.expect(';');
  const step = p.at(')') ? undefined : rvalue(c, expression(c)).code;
  p.expect(')');
  const firstLocal = c.locals.length;
  return sequence([...into, { kind: 'loop', test, testsFirst: true, step, firstLocal, body: substatement(c) }]);
}

function ended(c: BodyContext, statement: Statement): Statement {
  c.p.expect(';');
  return statement;
}

/** Each is called after its keyword. */
const KEYWORDS = new Map<string, (c: BodyContext) => Statement>(
  Object.entries({
    if(c: BodyContext): Statement {
      const test = truth(c, condition(c)).code;
      const yes = substatement(c);
      return { kind: 'if', test, yes, no: atWord(c, 'else') && c.p.advance() ? substatement(c) : undefined };
    },
    while(c: BodyContext): Statement {
      const test = truth(c, condition(c)).code;
      return { kind: 'loop', test, testsFirst: true, firstLocal: c.locals.length, body: substatement(c) };
    },
    do(c: BodyContext): Statement {
      const firstLocal = c.locals.length;
      const body = substatement(c);
      if (!atWord(c, 'while')) c.p.fail("'while'");
      c.p.advance();
      return ended(c, { kind: 'loop', test: truth(c, condition(c)).code, testsFirst: false, firstLocal, body });
    },
    for: (c: BodyContext) => c.scoped(() => forLoop(c)),
    switch(c: BodyContext): Statement {
      const subject = condition(c).code;
      const [outer, own] = [c.switch, { hasDefault: false }];
      c.switch = own;
      const body = substatement(c);
      c.switch = outer;
      return { kind: 'switch', subject, body, ...own };
    },
    goto(c: BodyContext): Statement {
      if (c.p.accept('*'))
        return ended(c, sequence([evaluate(rvalue(c, expression(c)).code), { kind: 'goto', label: undefined }]));
      const { label, isPlaced } = labelNamed(c, spell(c.p.expectName().word));
      label.isLoop ||= isPlaced;
      return ended(c, { kind: 'goto', label });
    },
    break: (c: BodyContext) => ended(c, { kind: 'break' }),
    continue: (c: BodyContext) => ended(c, { kind: 'continue' }),
    return(c: BodyContext): Statement {
      const { line } = c;
      return ended(c, {
        kind: 'return',
        value: c.p.at(';') ? undefined : convert(c, expression(c), c.returns).code,
        line,
      });
    },
    __label__(c: BodyContext): Statement {
      do c.labels.delete(spell(c.p.expectName().word));
      while (c.p.accept(','));
      return ended(c, sequence([]));
    },
  }),
);

/** label = ( name | "default" | "case" constant [ "..." constant ] ) ":" */
function label(c: BodyContext, into: Statement[]): boolean {
  const { p } = c;
  if (!isName(p.token)) return false;
  const name = spell(p.token.word);
  if (name !== 'case' && p.peek(1).key !== ':') return false;
  p.advance();
  if (name === 'case') {
    const { constant } = conditional(c);
    const isRange = p.accept('...') && conditional(c);
    into.push({ kind: 'case', value: constant === undefined || isRange ? undefined : Number(constant) });
  } else if (name === 'default' && c.switch) {
    c.switch.hasDefault = true;
    into.push({ kind: 'case', value: undefined });
  } else {
    const entry = labelNamed(c, name);
    entry.isPlaced = true;
    into.push(entry.label);
  }
  p.expect(':');
  return true;
}

/** Gives the value of an expression statement. */
function statement(c: BodyContext, into: Statement[]): Operand | undefined {
  const { p } = c;
  while (p.accept('__extension__') || (p.at('[') && attributeSpecifier(p, [])));
  if (p.at('__attribute__') && p.peek(p.peekPast(1)).key === ';') attributeSpecifier(p, []);
  const keyword = isName(p.token) ? KEYWORDS.get(spell(p.token.word)) : undefined;
  if (keyword && p.advance()) into.push(keyword(c));
  else if (p.at('{')) into.push(compound(c).body);
  else if (p.at('asm')) assembly(c, into);
  else if (p.at('static_assert')) staticAssertion(p);
  else if (atDeclaration(c)) declaration(c, into);
  else if (!p.accept(';')) {
    const value = rvalue(c, expression(c));
    into.push(ended(c, evaluate(value.code)));
    return value;
  }
  return undefined;
}

/** compound-statement = "{" { label | statement } "}". With `forValue`, a final expression is kept apart. */
export function compound(c: BodyContext, forValue = false): { body: Statement; last?: Operand } {
  const { p } = c;
  const into: Statement[] = [];
  let last: Operand | undefined;
  p.expect('{');
  p.enter();
  c.scoped(() => {
    while (!p.accept('}')) last = label(c, into) ? undefined : statement(c, into);
  });
  p.leave();
  if (forValue && last) into.pop();
  return { body: sequence(into), last };
}

/** The parameters and the body of a definition. An old-style one declares its parameters before the `{`. */
export function definition(
  c: BodyContext,
  { type, parameterNames, isAssembly }: DefinedFunction,
): { parameters: number; body: Statement } {
  const { p } = c;
  const declared = new Map(type.parameters.map(({ name, type }) => [name, type]));
  while (!p.at('{')) {
    const s = declarationSpecifiers(p, 'parameter');
    do {
      const d = declarator(p, s, 'parameter');
      declared.set(d.name, d.type);
    } while (p.accept(','));
    p.expect(';');
  }
  const types = parameterNames.map((name, index) => decay(type.parameters[index]?.type ?? declared.get(name) ?? INT));
  if (p.cxx && [...types, type.returns].some((each) => !isVoid(each) && isOnlyCxx(each)))
    c.refuse('a reference or a class');
  for (const [index, name] of parameterNames.entries()) c.declare(name, types[index]);
  if (isAssembly) {
    p.skipBrackets();
    return {
      parameters: types.length,
      body: evaluate({ kind: 'opaque', cause: 'assembly', operands: undefined, line: c.line }),
    };
  }
  return { parameters: parameterNames.length, body: compound(c).body };
}
