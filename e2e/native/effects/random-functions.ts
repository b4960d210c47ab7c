/** Random functions of the type in `fixtures/effects/box.h`, made of the loops, jumps and calls that real C has. */
import type { Random } from '../../support/random/generator';

/** P and Q are two different buffers, N is a count, K a small constant and L a fresh label. */
const USES = [
  'sum += P[K];',
  'P[K] = 1;',
  'P[K] += 3;',
  '*(uint32_t *)(P + 4 * K) = 7;',
  'for (size_t i = 0; i < N; i++) sum += P[i];',
  'for (size_t i = 0; i < N; i++) P[i] = (uint8_t)i;',
  'for (size_t i = 0; i <= N; i++) P[i] = 0;',
  'for (size_t i = 0; i < N; i++) P[i] ^= Q[i % 4];',
  'for (size_t i = 1; i < N; i++) P[i] = P[i - 1];',
  'for (size_t i = 0; i < N; i += 4) P[i + 3] = 1;',
  'for (size_t i = 0; i + 2 <= N; i += 2) { P[i] = Q[i + 1]; P[i + 1] = Q[i]; }',
  'for (size_t i = N; i > 0; i--) P[i - 1] = 2;',
  'for (size_t i = 0; i < N; i++) { if (i & 1) continue; P[i] = 9; }',
  'for (size_t i = 0; i < N; i++) for (int j = 0; j < 3; j++) P[3 * i + j] = Q[j];',
  'for (size_t i = 0; i < N / 2; i++) ((uint16_t *)P)[i] = 5;',
  '{ uint8_t *p = P; size_t left = N; while (left--) *p++ = 4; }',
  '{ const uint8_t *p = P, *end = P + N; while (p != end) sum += *p++; }',
  '{ uint8_t *p = P; size_t left = N; if (left) do *p++ = 6; while (--left); }',
  '{ uint8_t *p = P; size_t left = N; while (left) { size_t m = left < 3 ? left : 3; memset(p, 0, m); p += m; left -= m; } }',
  '{ uint8_t *p = P; size_t left = N; for (; left >= 4; left -= 4, p += 4) *(uint32_t *)p = 1; switch (left) { case 3: p[2] = 1; case 2: p[1] = 1; case 1: p[0] = 1; } }',
  '{ size_t i = 0, j = 0; for (; i < N; i++) { P[j++] = 1; if (i % 3 == 0) P[j++] = 2; } }',
  '{ size_t i = 0; while (i < N && i < 6) P[i++] = 1; P[i] = 0; }',
  '{ uint8_t *p = P; for (int i = 0; i < 2; i++) { sum += p[1]; p = Q; } }',
  '{ const uint8_t *p = P; while (*p) sum += *p++; }',
  '{ size_t i = 0; L: if (i < N) { P[i++] = 3; goto L; } }',
  '{ size_t i = 0; goto L; do { P[i++] = 8; L:; } while (i < N); }',
  '{ struct { uint8_t *at; size_t left; } c = { P, N }; while (c.left) { *c.at++ = 1; c.left--; } }',
  '{ uint8_t *both[2] = { P, Q }; for (int i = 0; i < 2; i++) both[i][K] = 1; }',
  '{ uint8_t copy[32]; memmove(copy, P, N % 32); sum += copy[0] & 0; }',
  '{ struct box own = *box; sum += own.data[K]; }',
  'memmove(P, Q, N);',
  'memset(P + K, 0, N);',
  'if (N >= 4) sum += P[3];',
  'FILL(P, N);',
  'sum += walk(P, N);',
  '*after(P, K) = 1;',
  'memset(P, 1, least(N, 5));',
  'box->total += 1;',
  'box->total = 0;',
  'box->hook();',
  'free(P);',
  'unseen(P);',
  '__asm__ volatile("" : : "r"(P) : "memory");',
];
/** Each ends its function, so that nothing overwrites what it keeps. */
const KEEPS = [
  'remembered = P + K;',
  'box->held = P;',
  'address_register = (uintptr_t)P;',
  '{ box->held = P; box->held[K] = 1; box->held = NULL; }',
];

const HELPERS = `#include "box.h"
#define FILL(to, count) do { for (size_t at = 0; at < (count); at++) (to)[at] = 1; } while (0)
static unsigned walk(const uint8_t *p, size_t n) { return n ? *p + walk(p + 1, n - 1) : 0; }
static uint8_t *after(uint8_t *p, size_t n) { return p + n; }
static size_t least(size_t a, size_t b) { return a < b ? a : b; }
`;

/** The functions take turns between two files, and call those of both. */
export function randomFunctions(random: Random, count: number): { files: Record<string, string>; texts: string[] } {
  let labels = 0;
  const fill = (template: string): string => {
    const [p, q] = random.pick(['a b', 'b a', 'a box->data', 'box->data b']).split(' ');
    const words = {
      P: p,
      Q: q,
      N: random.pick(['n', 'n', 'n', 'box->count', '6']),
      K: random.below(6),
      L: `l${labels++}`,
    };
    return template.replace(/\b[PQNKL]\b/g, (word) => words[word]);
  };
  /** Those that have no branch, make no call and keep nothing, so that every path through a caller can be taken. */
  const leaves: number[] = [];
  const texts = Array.from({ length: count }, (_, index) => {
    const isLeaf = leaves.length === 0 || random.percent(40);
    let bit = 0;
    const use = (): string =>
      !isLeaf && random.percent(30)
        ? `sum += f${random.pick(leaves)}(${random.pick(['a, b', 'b, a', 'a + 4, b'])}, box, ${random.pick(['n', 'n / 2', 'n + 1', '4'])}, mode);`
        : fill(random.pick(USES));
    const statement = (): string => {
      if (isLeaf || bit === 3 || random.percent(50)) return use();
      const test = `mode & ${1 << bit++}`;
      return random.pick([
        () => `if (${test}) { ${use()} }`,
        () => `if (${test}) { ${use()} } else { ${use()} }`,
        () => `if (${test}) return sum;`,
        () => `if (${test}) goto done;`,
        () => `switch (${test}) { case 0: { ${use()} } break; default: { ${use()} } }`,
      ])();
    };
    const body = [
      ...random.several(1, isLeaf ? 2 : 4, statement),
      !isLeaf && random.percent(25) ? fill(random.pick(KEEPS)) : '',
    ];
    if (isLeaf) leaves.push(index);
    return `unsigned f${index}(uint8_t *a, uint8_t *b, struct box *box, size_t n, unsigned mode)\n{\n unsigned sum = 0;\n ${body.join('\n ')}\ndone:\n return sum;\n}\n`;
  });
  const names = texts.map((_, index) => `f${index}`).join(', ');
  const half = (parity: number) =>
    `${HELPERS}subject ${names};\n${texts.filter((_, index) => index % 2 === parity).join('')}`;
  return { files: { 'even.c': `${half(0)}subject *const subjects[] = { ${names}, 0 };\n`, 'odd.c': half(1) }, texts };
}
