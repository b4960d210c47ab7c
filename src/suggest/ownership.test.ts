/** Who frees a result, and which functions are like printf. These labels are model-labelled. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { sketchOf, suggestFor } from './testing/sketch';

const read = (name: string) => readFileSync(new URL(`testing/ownership/${name}`, import.meta.url), 'utf8');
const { suggestions } = suggestFor(read('api.h'), {}, { 'impl.c': read('impl.c') });

it.each([
  ['made', 'ptr(made(), RETURN, MALLOC) string(made(), 1024) freed_by(made(), lib_free)'],
  ['made_into', 'ptr(text, OUT) ptr(*text, RETURN, MALLOC) string(*text, 1024) freed_by(*text, lib_free)'],
  ['cached', '?cached()'],
  ['past_head', '?past_head()'],
  ['past_head_again', '?past_head_again()'],
  ['made_or_literal', '?made_or_literal()'],
  ['say', 'printf(words) string(words, 256)'],
  ['log_packed', ''],
])('from its body, %s: %s', (name, expected) => {
  const own = suggestions.filter(({ owner }) => owner === name);
  expect(sketchOf(own, name)).toBe(expected);
});

it.each([
  ['/** @return Text that the caller must free. */ char *f(void);', 'ptr(f(), RETURN, MALLOC) string(f(), 1024)'],
  ['/** @return Text, which you must not free. */ char *f(void);', '?f()'],
  ['void g_free(void *); /** @return Text that the caller must free. */ char *f(void);', '?f()'],
  [
    '/* Give the results of all variants of f to g_free: you must. */ int n; void g_free(void *); char *f(void), *f_wide(void);',
    'ptr(f_wide(), RETURN, MALLOC) string(f_wide(), 1024) freed_by(f_wide(), g_free)',
  ],
  ['int gzprintf(const char *format, ...);', 'printf(gzprintf.format) string(gzprintf.format, 256)'],
])('from the header, %s', (header, expected) => {
  expect(sketchOf(suggestFor(header).suggestions)).toContain(expected);
});

it.each([
  'int pack(const char *format, ...);',
  'int log_read(const char *format, ...) __attribute__((format(scanf, 1, 2)));',
])('%s is not taken for printf', (header) => {
  const { suggestions: proposed, functions } = suggestFor(header);
  expect([proposed, functions.length]).toEqual([[], 1]);
});
