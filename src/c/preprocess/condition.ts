/** The expression of an `#if`, in which every integer is 64 bits wide. */

import { applyOperator, PRECEDENCE } from '../constants/arithmetic';
import { characterValue, parseInteger } from '../constants/literals';
import { LIMITS, LimitExceeded } from '../source/limits';
import { CHARACTER, END, IDENTIFIER, kindOf, NUMBER, spell } from '../source/words';
import { featureQuery } from './features';
import type { Preprocessor } from './preprocessor';
import type { Token } from './token';

interface Operand {
  value: bigint;
  unsigned: boolean;
}

export class BadCondition {
  constructor(
    readonly token: Token,
    readonly message: string,
  ) {}
}

const TRUE: Operand = { value: 1n, unsigned: false };
const FALSE: Operand = { value: 0n, unsigned: false };
const CXX_OPERATORS = new Map(
  Object.entries({ and: '&&', or: '||', not: '!', not_eq: '!=', bitand: '&', bitor: '|', xor: '^', compl: '~' }),
);

function wrap(value: bigint, unsigned: boolean): Operand {
  return { value: unsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value), unsigned };
}

class ConditionParser {
  private token!: Token;
  private text = '';
  private depth = 0;

  constructor(
    private readonly preprocessor: Preprocessor,
    /** Evaluate as the target's compiler would. */
    private readonly withoutScl: boolean,
  ) {}

  parse(): boolean {
    this.advance();
    const { value } = this.expression(true);
    if (this.token.word !== END) this.fail('an operator');
    return value !== 0n;
  }

  private advance(expand = true): void {
    const { expander, options } = this.preprocessor;
    this.token = expand ? expander.next() : expander.read();
    this.text = spell(this.token.word);
    if (options.language === 'c++') this.text = CXX_OPERATORS.get(this.text) ?? this.text;
  }

  private fail(wanted: string): never {
    const found = this.token.word === END ? 'at its end' : `before '${this.text}'`;
    throw new BadCondition(this.token, `This condition needs ${wanted} ${found}.`);
  }

  private expect(text: string): void {
    if (this.text !== text) this.fail(`'${text}'`);
    this.advance();
  }

  /** `live` is false in an operand that `&&`, `||` or `?:` does not evaluate. */
  private expression(live: boolean): Operand {
    let result = this.conditional(live);
    while (this.text === ',') {
      this.advance();
      result = this.conditional(live);
    }
    return result;
  }

  private conditional(live: boolean): Operand {
    const test = this.binary(1, live);
    if (this.text !== '?') return test;
    this.enter();
    this.advance();
    const yes = this.expression(live && test.value !== 0n);
    this.expect(':');
    const no = this.conditional(live && test.value === 0n);
    this.depth--;
    return wrap((test.value !== 0n ? yes : no).value, yes.unsigned || no.unsigned);
  }

  private binary(least: number, live: boolean): Operand {
    let left = this.unary(live);
    for (;;) {
      const { token, text: operator } = this;
      const precedence = PRECEDENCE.get(operator) ?? 0;
      if (precedence < least) return left;
      this.advance();
      const decided = operator === '&&' ? left.value === 0n : operator === '||' && left.value !== 0n;
      const right = this.binary(precedence + 1, live && !decided);
      const shift = operator === '<<' || operator === '>>';
      const unsigned = left.unsigned || (right.unsigned && !shift);
      const a = unsigned ? BigInt.asUintN(64, left.value) : left.value;
      const result = applyOperator(operator, a, unsigned && !shift ? BigInt.asUintN(64, right.value) : right.value);
      if (result === undefined && live) throw new BadCondition(token, 'This condition divides by zero.');
      left = typeof result === 'boolean' ? (result ? TRUE : FALSE) : wrap(result ?? 0n, unsigned);
    }
  }

  private enter(): void {
    if (++this.depth > LIMITS.nesting)
      throw new LimitExceeded(this.token.loc, 'the nesting of a condition', LIMITS.nesting);
  }

  private unary(live: boolean): Operand {
    const { text } = this;
    if (text !== '(' && text !== '!' && text !== '-' && text !== '+' && text !== '~') return this.primary();
    this.enter();
    this.advance();
    const operand = text === '(' ? this.expression(live) : this.unary(live);
    this.depth--;
    if (text === '(') this.expect(')');
    if (text === '!') return operand.value === 0n ? TRUE : FALSE;
    if (text === '(' || text === '+') return operand;
    return wrap(text === '-' ? -operand.value : ~operand.value, operand.unsigned);
  }

  private primary(): Operand {
    const { token, text } = this;
    const kind = kindOf(token.word);
    if (kind === IDENTIFIER) return this.name() ? TRUE : FALSE;
    let result: Operand | undefined;
    if (kind === CHARACTER) result = wrap(characterValue(token.word, this.preprocessor.target), false);
    const integer = kind === NUMBER ? parseInteger(text) : undefined;
    if (integer) result = wrap(integer.value, integer.unsigned || integer.value >= 2n ** 63n);
    if (!result) this.fail('an integer');
    this.advance();
    return result;
  }

  private name(): boolean {
    const { token, text } = this;
    if (text === 'defined') return this.defined();
    const query = featureQuery(text);
    this.advance(!query);
    if (this.text !== '(') {
      if (query) this.fail("'('");
      return text === 'true';
    }
    const { expander, problems } = this.preprocessor;
    // With a header missing, this is most likely one of its macros.
    if (!query && !problems.incomplete) {
      throw new BadCondition(token, `This condition calls '${text}', which is not a function-like macro.`);
    }
    const operand: Token[] = [];
    for (let depth = 1; ; operand.push(this.token)) {
      this.token = expander.read();
      if (this.token.word === END) this.fail("')'");
      const inner = spell(this.token.word);
      if (inner === '(') depth++;
      else if (inner === ')' && --depth === 0) break;
    }
    const result = query?.(operand, this.preprocessor) ?? false;
    this.advance();
    return result;
  }

  private defined(): boolean {
    this.advance(false);
    const parenthesized = this.text === '(';
    if (parenthesized) this.advance(false);
    if (kindOf(this.token.word) !== IDENTIFIER) this.fail("a macro's name");
    const result = this.preprocessor.isDefined(this.token.word) && !(this.withoutScl && this.text === '_SCL');
    this.advance(!parenthesized);
    if (parenthesized) this.expect(')');
    return result;
  }
}

/** Throws `BadCondition`. */
export function evaluateCondition(preprocessor: Preprocessor, tokens: Token[], withoutScl: boolean): boolean {
  return preprocessor.expander.within(tokens, () => new ConditionParser(preprocessor, withoutScl).parse());
}
