/** Shortcuts go by the character that the keyboard's layout puts on a key. */

const IS_MAC = /Mac|iPhone|iPad/.test(globalThis.navigator?.platform ?? '');
const MAC_SYMBOLS: Record<string, string> = { Mod: '⌘', Alt: '⌥', Shift: '⇧' };
const KEY_LABELS: Record<string, string> = { Slash: '/', Comma: ',', Period: '.', Backquote: '`' };

type KeyPress = Pick<KeyboardEvent, 'key' | 'keyCode' | 'code' | 'altKey' | 'ctrlKey' | 'metaKey' | 'shiftKey'>;

/**
 * Option on a Mac, a dead key and a Cyrillic layout give no character that a shortcut has. `keyCode` then still has
 * the layout's Latin letter, and the key's place is the last resort.
 */
export function nameOfKey({ key, keyCode, code }: KeyPress): string {
  if (/^[!-~]$/.test(key)) return Object.keys(KEY_LABELS).find((name) => KEY_LABELS[name] === key) ?? key.toUpperCase();
  const letter = String.fromCharCode(keyCode);
  return /[A-Z]/.test(letter) ? letter : code.replace(/^(Key|Digit)/, '');
}

export function matchesKeys(keys: string, press: KeyPress, isMac = IS_MAC): boolean {
  const parts = keys.split('+');
  const [command, other] = isMac ? [press.metaKey, press.ctrlKey] : [press.ctrlKey, press.metaKey];
  const name = nameOfKey(press);
  // Some layouts need Shift for a sign, as the German one does for the slash.
  const shiftIsFree = name in KEY_LABELS && press.key === KEY_LABELS[name] && !parts.includes('Shift');
  return (
    name === parts.at(-1) &&
    command === parts.includes('Mod') &&
    press.altKey === parts.includes('Alt') &&
    (shiftIsFree || press.shiftKey === parts.includes('Shift')) &&
    !other
  );
}

export function labelOfKeys(keys: string, isMac = IS_MAC): string {
  const parts = keys.split('+').map((part) => KEY_LABELS[part] ?? part);
  return isMac ? parts.map((part) => MAC_SYMBOLS[part] ?? part).join('') : parts.join('+').replace('Mod', 'Ctrl');
}
