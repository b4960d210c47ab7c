/** Takes out of C text the branches that known macros decide, and leaves the others to the compiler. */

/** By the text of an operand: `SR_HOSTED`, or `defined(_SCL)`. */
export type Known = Readonly<Record<string, boolean>>;

function splitOutsideParentheses(text: string, operator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const piece of text.split(/([()]|\|\||&&)/)) {
    depth += piece === '(' ? 1 : piece === ')' ? -1 : 0;
    if (depth === 0 && piece === operator) parts.push('');
    else parts[parts.length - 1] += piece;
  }
  return parts;
}

function evaluate(condition: string, known: Known): boolean | undefined {
  for (const [operator, decisive] of [['||', true] as const, ['&&', false] as const]) {
    const operands = splitOutsideParentheses(condition, operator);
    if (operands.length === 1) continue;
    const values = operands.map((operand) => evaluate(operand, known));
    return values.includes(decisive) ? decisive : values.includes(undefined) ? undefined : !decisive;
  }
  const text = condition.trim().replace(/^defined\s*\(?\s*(\w+)\s*\)?$/, 'defined($1)');
  if (/^\(.*\)$/.test(text)) return evaluate(text.slice(1, -1), known);
  if (text[0] !== '!') return Object.hasOwn(known, text) ? known[text] : undefined;
  const value = evaluate(text.slice(1), known);
  return value === undefined ? undefined : !value;
}

interface Group {
  /** Of the branch in hand. */
  live: boolean;
  /** No later branch can be taken. */
  settled: boolean;
  /** An `#if` has been written for it. */
  written: boolean;
}

export function decideConditionals(text: string, known: Known): string {
  const groups: Group[] = [];
  const kept: string[] = [];
  for (const line of text.split('\n')) {
    const [, word, rest] = /^\s*#\s*(if|ifdef|ifndef|elif|else|endif)\b(.*?)(?:\/[*/].*)?$/.exec(line) ?? [];
    const isLive = groups.at(-1)?.live ?? true;
    if (word?.startsWith('if')) groups.push({ live: false, settled: !isLive, written: false });
    const group = groups.at(-1);
    if (!word || !group) {
      if (isLive) kept.push(line);
    } else if (word === 'endif') {
      if (groups.pop()?.written) kept.push(line);
    } else {
      const condition = word.endsWith('def') ? `${word === 'ifndef' ? '!' : ''}defined(${rest.trim()})` : rest;
      const value = !group.settled && (word === 'else' || evaluate(condition, known));
      if (value === undefined) kept.push(group.written ? line : line.replace('elif', 'if'));
      else if (value && group.written) kept.push('#else');
      group.live = value !== false;
      group.settled ||= value === true;
      group.written ||= value === undefined;
    }
  }
  return kept.join('\n');
}
