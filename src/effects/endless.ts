/** Whether a body can never return, by its form alone: a wait for a flag or a register must not count. */
import type { Statement } from '../c/body/tree';

/** Whether some statement in it, however deep, leaves it. `isBreakKept`: a `break` would end something inside it. */
function mayLeave(part: unknown, isBreakKept: boolean): boolean {
  if (typeof part !== 'object' || part === null) return false;
  const { kind } = part as { kind?: string };
  if (kind === 'return' || kind === 'goto' || (kind === 'break' && !isBreakKept)) return true;
  return Object.values(part).some((each) => mayLeave(each, isBreakKept || kind === 'loop' || kind === 'switch'));
}

export function isEndless(statement: Statement, neverReturns: (callee: string) => boolean): boolean {
  switch (statement.kind) {
    case 'sequence': {
      const { statements } = statement;
      const at = statements.findIndex((each) => isEndless(each, neverReturns));
      return at >= 0 && !mayLeave(statements.slice(0, at), false);
    }
    case 'loop':
      return statement.test.kind === 'number' && statement.test.value !== 0 && !mayLeave(statement.body, false);
    case 'evaluate': {
      const { expression: call } = statement;
      return call.kind === 'call' && (call.ends || (call.callee.kind === 'function' && neverReturns(call.callee.name)));
    }
    default:
      return false;
  }
}
