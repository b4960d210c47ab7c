/** Counts that are expressions, from their text to the database. */
import { expect, it } from 'vitest';
import { codesOf, databaseOf, sketch } from './testing/sketch';

const header = (count: string) => `#define WORD (2 * 4)
typedef struct { int rows, columns; } Shape;
void f(const int *p, const int *end, int n, const int *m, Shape s, float x);
#pragma scl_function(f)
#pragma scl_ptr_sized(f.p, "IN", "PRIVATE", 9, ${count})
`;

it.each([
  ['(n)', '0:2', 1],
  ['n - 1 - *m', '0:2 - 1 - 0:3.*', 2],
  ['n - (1 - m)', '0:2 - (1 - 0:3.*)', 2],
  ['n * *m << 1 + 1', '0:2 * 0:3.* << 2', 2],
  ['(n + WORD) / sizeof(short) % 4', '(0:2 + 8) / 2 % 4', 2],
  ['f.s.rows * s.columns + -1', '0:4.0 * 0:4.1 + -1', 2],
  ['end - p', '0:1', 2],
])('reads %s as %s, in version %i', (count, expected, version) => {
  const database = databaseOf(header(count));
  expect([/count (.*?)\]/.exec(sketch(database, 'f'))?.[1], database.version]).toEqual([expected, version]);
});

it.each([
  ['n +', 'SIZED-8'],
  ['n / (WORD - 8)', 'SIZED-8'],
  ['n & 7', 'SIZED-8'],
  ['WORD', 'SIZED-8'],
  ['n * 1.5', 'SIZED-8'],
  ['n * x', 'SIZED-3'],
  ['k + 1', 'ADDR-1'],
  ['end - m', 'SIZED-9'],
  ['p + 1', 'ADDR-4'],
])('refuses %s with %s', (count, code) => {
  expect(codesOf(header(count))).toEqual([code]);
});
