import { expect, it, onTestFinished, vi } from 'vitest';
import { MOST_CHARACTERS, MOST_LINES, printToConsole, useConsole } from './store';

it('keeps the newest of a flood, with or without newlines', () => {
  vi.useFakeTimers();
  onTestFinished(() => void vi.useRealTimers());
  for (let line = 1; line <= 200_000; line++) printToConsole(`line ${line}\n`);
  vi.runAllTimers();
  const { text, isCut } = useConsole.getState();
  expect([text.split('\n').length, text.slice(-12), isCut]).toEqual([MOST_LINES, 'line 200000\n', true]);
  printToConsole('.'.repeat(9 * MOST_CHARACTERS));
  vi.runAllTimers();
  expect(useConsole.getState().text.length).toBe(MOST_CHARACTERS);
});
