/** Reads a count. It is split at its loosest operator, again and again; what is left is a field or a constant. */
import { joinSpans, type PragmaToken, type Span } from '../../c';
import type { Field } from '../fields/field';
import { RESULT } from '../fields/settings';
import { isDataPointer } from '../fields/type-facts';
import { type Formula, OPERATORS, type Operator, PRECEDENCE, soleField } from '../language/formula';
import type { Argument } from '../language/pragma';
import { type RuleId, refuse } from '../language/rules';
import { holdersOf, namesMember, selectField } from './addressing';
import { spell, unquoted } from './arguments';
import type { Reader } from './reader';

export interface Operand {
  field: Field;
  span: Span;
  /** For `end - begin`, where `field` is the end. */
  begin?: Field;
}

const MOST_TOKENS = 200;
const NOT_OPERATORS = /^([<>=!]=|[<>?:&|^~!]|&&|\|\||\+\+|--)$/;

export function readOperand(pointer: Field, argument: Argument, reader: Reader, code: RuleId): Operand {
  const { span } = argument;
  if (unquoted(argument) !== 'return') return { field: selectField(pointer, argument, reader, 'last'), span };
  const { root, lineage } = pointer;
  if (root.kind === 'type') refuse('ADDR-4', span, `'return' needs a function, but '${root.name}' is a type.`);
  return { field: lineage[0].at([RESULT]) ?? refuse(code, span, `'${root.name}' returns nothing.`), span };
}

export const namesNeighbour = (pointer: Field, argument: Argument, reader: Reader): boolean =>
  holdersOf(pointer, 'last').some((holder) => namesMember(holder, argument, reader));

const argumentOf = (tokens: PragmaToken[]): Argument => ({
  tokens,
  text: spell(tokens),
  span: joinSpans(tokens[0].span, tokens[tokens.length - 1].span),
});

/** The indices of the tokens that no parentheses enclose. */
function outermost(tokens: readonly PragmaToken[]): number[] {
  let depth = 0;
  return tokens.flatMap(({ text }, index) => {
    if (text === ')') depth--;
    const isOutside = depth === 0;
    if (text === '(') depth++;
    return isOutside ? index : [];
  });
}

function loosestOperator(tokens: readonly PragmaToken[]): { at: number; operator: Operator } | undefined {
  let found: { at: number; operator: Operator } | undefined;
  for (const at of outermost(tokens)) {
    const operator = OPERATORS.find((each) => each === tokens[at].text);
    const followsValue = at > 0 && (tokens[at - 1].kind !== 'punctuator' || /[)\]]/.test(tokens[at - 1].text));
    // The star of `T *->count` belongs to its type.
    if (!operator || !followsValue || /^(\.|->)$/.test(tokens[at + 1]?.text ?? '')) continue;
    if (!found || PRECEDENCE[operator] <= PRECEDENCE[found.operator]) found = { at, operator };
  }
  return found;
}

export function readFormula(pointer: Field, whole: Argument, reader: Reader): Formula<Operand> {
  const isField = (token: PragmaToken): boolean =>
    token.kind === 'identifier' && namesNeighbour(pointer, argumentOf([token]), reader);

  function constant(tokens: PragmaToken[]): number | undefined {
    if (tokens.some(isField) || !reader.scope.evaluate(tokens).ok) return undefined;
    const argument = argumentOf(tokens);
    const value = Number(reader.integer(argument, 'SIZED-8'));
    return Number.isSafeInteger(value)
      ? value
      : refuse('SIZED-8', argument.span, `'${argument.text}' is too large to be part of a count.`);
  }

  function read(tokens: PragmaToken[]): Formula<Operand> {
    const value = constant(tokens);
    if (value !== undefined) return value;
    const { span, text } = argumentOf(tokens);
    const split = loosestOperator(tokens);
    if (!split) {
      const isEnclosed = tokens.length > 2 && tokens[0].text === '(' && outermost(tokens).length === 2;
      if (isEnclosed) return read(tokens.slice(1, -1));
      const stray = tokens.find((token) => NOT_OPERATORS.test(token.text));
      if (stray) refuse('SIZED-8', stray.span, `A count cannot use '${stray.text}'. It has ${OPERATORS.join(' ')}.`);
      return readOperand(pointer, argumentOf(tokens), reader, 'SIZED-3');
    }
    const { at, operator } = split;
    if (at + 1 === tokens.length)
      refuse('SIZED-8', tokens[at].span, `A field or a constant must follow '${operator}'.`);
    const [left, right] = [read(tokens.slice(0, at)), read(tokens.slice(at + 1))];
    if (right === 0 && (operator === '/' || operator === '%')) refuse('SIZED-8', span, `'${text}' divides by zero.`);
    const [end, begin] = [soleField(left), soleField(right)];
    const arePointers = [end, begin].every((each) => each && !each.begin && isDataPointer(each.field.type));
    if (operator === '-' && arePointers && end && begin) return { field: end.field, begin: begin.field, span };
    return { operator, left, right };
  }

  // A message goes by its macro, which must not expand.
  const tokens = whole.tokens.some(({ text }) => reader.program.named(text)?.kind === 'message')
    ? whole.tokens
    : [...reader.scope.expand(whole.tokens)];
  if (tokens.length > MOST_TOKENS) refuse('SIZED-8', whole.span, `This count has more than ${MOST_TOKENS} tokens.`);
  const formula = tokens.length > 0 ? read(tokens) : readOperand(pointer, whole, reader, 'SIZED-3');
  if (typeof formula !== 'number') return formula;
  return refuse('SIZED-8', whole.span, `'${whole.text}' is a constant. Give it as the maximum, and no count.`);
}
