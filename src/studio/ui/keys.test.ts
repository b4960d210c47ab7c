import { expect, it } from 'vitest';
import { labelOfKeys, matchesKeys } from './keys';

const press = (code, held = {}) => ({ code, altKey: false, ctrlKey: false, metaKey: false, shiftKey: false, ...held });

it.each([
  ['German Z', 'Mod+Z', 'KeyY', { key: 'z', ctrlKey: true }, true],
  ['German Y', 'Mod+Z', 'KeyZ', { key: 'y', ctrlKey: true }, false],
  ['French Z', 'Mod+Shift+Z', 'KeyW', { key: 'Z', ctrlKey: true, shiftKey: true }, true],
  ['French W', 'Mod+Z', 'KeyZ', { key: 'w', ctrlKey: true }, false],
  ['French comma', 'Mod+Comma', 'KeyM', { key: ',', ctrlKey: true }, true],
  ['French semicolon', 'Mod+Comma', 'Comma', { key: ';', ctrlKey: true }, false],
  ['German slash', 'Alt+Slash', 'Digit7', { key: '/', altKey: true, shiftKey: true }, true],
  ['Russian Z', 'Mod+Z', 'KeyZ', { key: 'я', keyCode: 90, ctrlKey: true }, true],
  ['French Option+W', 'Alt+W', 'KeyZ', { key: '‹', keyCode: 87, altKey: true }, true],
  ['Swiss Option+G, which types @', 'Alt+G', 'KeyG', { key: '@', keyCode: 71, altKey: true }, false],
  ['F7', 'F7', 'F7', { key: 'F7', keyCode: 118 }, true],
])('goes by the layout: %s', (_, keys, code, held, matches) => {
  expect(matchesKeys(keys, press(code, held), false)).toBe(matches);
});

it('finds the key whatever character Option makes of it', () => {
  expect(matchesKeys('Alt+C', press('KeyC', { altKey: true, key: 'ç' }), true)).toBe(true);
  expect(matchesKeys('Alt+C', press('KeyC', { altKey: true, shiftKey: true }), true)).toBe(false);
});

it('leaves AltGr, which Windows reports as Ctrl and Alt, to typing', () => {
  expect(matchesKeys('Alt+Q', press('KeyQ', { altKey: true, ctrlKey: true }), false)).toBe(false);
});

it('reads Mod as Command on a Mac and as Ctrl elsewhere', () => {
  expect([true, false].map((mac) => matchesKeys('Mod+K', press('KeyK', { metaKey: true }), mac))).toEqual([
    true,
    false,
  ]);
  expect([true, false].map((mac) => labelOfKeys('Mod+Shift+Z', mac))).toEqual(['⌘⇧Z', 'Ctrl+Shift+Z']);
});
