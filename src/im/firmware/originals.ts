/** A port must not call an interceptor, which would call the port in turn. */
import type { FunctionInterface } from '../../database/database';
import { render } from '../c/code';
import type { Rtos } from '../options';
import { interceptionNames } from '../source/interceptor';
import type { Side } from '../source/side';
import { tokensOf } from './definitions';

/** What the port calls through the kernel's macros. */
const BEHIND_MACROS = /^xQueue/;

/** What the kernel itself calls, from one file to another, while it takes or gives a lock. */
const IN_LOCKING: Record<Rtos, RegExp | undefined> = {
  none: undefined,
  freertos:
    /^(?:vPort|xPort|[uv]x?List|vTaskSuspendAll|xTaskResumeAll|xTaskGetSchedulerState|xTaskCheckForTimeOut|vTaskMissedYield|pvTaskIncrementMutex|\w+(?:EventList|TimeOutState|[iI]nherit))(?!Free|Get[FM])/,
  zephyr: /^z_/,
};

const intercepted = (side: Side): FunctionInterface[] =>
  side.database.functions.filter((entry) => side.modeOf(entry).includes('I'));

/** Those that cannot be traced or overridden, since that takes a lock. */
export const tooDeep = (side: Side, rtos: Rtos): FunctionInterface[] =>
  intercepted(side).filter((entry) => /[PT]/.test(side.modeOf(entry)) && IN_LOCKING[rtos]?.test(entry.name));

/** Makes the joined source call the originals. The names must be plain again for each header that declares them. */
export function callingOriginals(source: string, side: Side): string {
  // Not a variable, a member or a pointer that only shares the name.
  const tokens = tokensOf(source);
  const words = new Set(tokens.filter((_, index) => tokens[index + 1] === '('));
  for (const [, pointer] of source.matchAll(/\(\*(\w+)\)\(/g)) words.delete(pointer);
  const names = intercepted(side)
    .map(({ name }) => name)
    .filter((name) => words.has(name) || BEHIND_MACROS.test(name));
  if (names.length === 0) return source;
  const real = (name: string): string => interceptionNames(name).real;
  const plain = render(names.map((name) => `#undef ${name}`));
  const redirected = render(names.map((name) => `#define ${name} ((__typeof__(&${name}))${real(name)})`));
  const declarations = render([
    '/* The port calls the originals of these, and not their interceptors. */',
    ...names.map((name) => `SR_EXTERN_C const srFunction ${real(name)};`),
  ]);
  return `${declarations}\n${source.replace(/(?:^#include .*\n)+/gm, (lines) => plain + lines + redirected)}`;
}
