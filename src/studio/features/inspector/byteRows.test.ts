import { expect, it } from 'vitest';
import { byteRows } from './byteRows';

it('wraps members into rows, and draws the rows that one member fills only once', () => {
  const lane = [
    { name: 'id', offset: 0, bits: 32 },
    { name: 'body', offset: 32, bits: 8_000_016 },
    { offset: 8_000_048, bits: 16 },
  ];
  const rows = byteRows(lane, 64).map(({ offset, repeats, pieces }) => [
    offset / 8,
    repeats,
    ...pieces.map(({ bits }) => bits),
  ]);
  expect(rows).toEqual([
    [0, 1, 32, 32],
    [8, 124_999, 64],
    [1_000_000, 1, 48, 16],
  ]);
});
