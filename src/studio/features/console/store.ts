/** The newest text that the firmware has printed, within a bound. */
import { create } from 'zustand';

const REDRAW_MS = 150;
export const MOST_CHARACTERS = 200_000;
export const MOST_LINES = 5000;

interface ConsoleState {
  text: string;
  /** Whether older text has made room. */
  isCut: boolean;
}

export const useConsole = create<ConsoleState>(() => ({ text: '', isCut: false }));

let waiting = '';
let isRedrawDue = false;

function redraw(): void {
  const { text, isCut } = useConsole.getState();
  const all = text + waiting;
  const lines = all.slice(-MOST_CHARACTERS).split('\n');
  if (all.length > MOST_CHARACTERS && lines.length > 2) lines.shift();
  const kept = lines.slice(-MOST_LINES).join('\n');
  waiting = '';
  isRedrawDue = false;
  useConsole.setState({ text: kept, isCut: isCut || kept.length < all.length });
}

export function printToConsole(text: string): void {
  waiting += text;
  // A tab in the background may wait a minute for its timer.
  if (waiting.length > 4 * MOST_CHARACTERS) waiting = waiting.slice(-2 * MOST_CHARACTERS);
  if (!isRedrawDue) setTimeout(redraw, REDRAW_MS);
  isRedrawDue = true;
}

export function clearConsole(): void {
  waiting = '';
  useConsole.setState({ text: '', isCut: false });
}
