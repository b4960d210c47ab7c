const STANDARD_NAMES: [RegExp, string][] = [
  [/^u?int(?:(?:_least|_fast)?\d+|ptr|max)_t$/, 'stdint.h'],
  [/^bool$/, 'stdbool.h'],
  [/^(?:size|ptrdiff|wchar)_t$/, 'stddef.h'],
  [/^(?:ssize|off)_t$/, 'sys/types.h'],
  [/^va_list$/, 'stdarg.h'],
  [/^FILE$/, 'stdio.h'],
  [/^(?:time|clock)_t$/, 'time.h'],
];

export const standardHeaderOf = (name: string): string | undefined =>
  STANDARD_NAMES.find(([names]) => names.test(name))?.[1];
