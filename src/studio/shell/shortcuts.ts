import { allCommands, runCommand } from '../state/command';
import { selectionSettled } from '../state/interfaces';
import { matchesKeys } from '../ui/keys';
import { isOverlayOpen } from '../ui/overlays';
import { TYPE_AHEAD_MS } from '../ui/treeModel';

function isTyping({ target }: KeyboardEvent): boolean {
  const fields = 'textarea, select, input:not([type=radio], [type=checkbox]), .monaco-editor';
  return target instanceof Element && target.closest(fields) !== null;
}

/** A bare letter is about the Interfaces tree's selection. In any other tree it begins a name to go to. */
function beginsName({ target, ctrlKey, metaKey }: KeyboardEvent): boolean {
  const otherTree = '[role=tree]:not(.interfaces *)';
  return !ctrlKey && !metaKey && target instanceof Element && target.closest(otherTree) !== null;
}

let lastLetterAt = -Infinity;

/** A letter that follows another goes on with a name being typed into a tree, even if it is a shortcut by itself. */
function continuesName({ key, altKey, ctrlKey, metaKey, timeStamp }: KeyboardEvent): boolean {
  if (key === 'Shift') return false;
  const isLetter = /^\w$/.test(key) && !altKey && !ctrlKey && !metaKey;
  const continues = isLetter && timeStamp - lastLetterAt < TYPE_AHEAD_MS;
  lastLetterAt = isLetter ? timeStamp : -Infinity;
  return continues;
}

async function onKeyDown(event: KeyboardEvent): Promise<void> {
  if (continuesName(event)) return;
  const matches = allCommands().filter(
    ({ keys, yieldsToText }) =>
      keys && matchesKeys(keys, event) && !(yieldsToText && (isTyping(event) || beginsName(event))),
  );
  if (matches.length === 0) return;
  const covered = isOverlayOpen();
  if (covered && matches.every((command) => command.yieldsToText)) return;
  // Even a shortcut that does nothing now must not reach the browser, where Alt+F opens a menu.
  event.preventDefault();
  event.stopPropagation();
  if (covered || event.repeat) return;
  // The keys may come before the worker has said what was just selected.
  if (matches.some((command) => command.disabledReason)) await selectionSettled();
  await runCommand(matches.find((command) => !command.disabledReason?.()) ?? matches[0]);
}

export function listenForShortcuts(): void {
  window.addEventListener('keydown', onKeyDown, { capture: true });
}
