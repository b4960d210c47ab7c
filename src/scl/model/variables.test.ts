import { describe, expect, it } from 'vitest';
import { compileText } from '../../c';
import { resolveUnit } from '../resolve';

const modelOf = (text: string, ...pragmas: string[]) =>
  resolveUnit(compileText(`#pragma once\n${text}\n${pragmas.map((each) => `#pragma ${each}\n`).join('')}`));

describe('scl_variable', () => {
  it.each([
    ['extern _Thread_local int v;', 'v', /each thread has its own/],
    ['extern int v[];', 'v', /Declare it again before this pragma, with its length/],
    ['extern struct Hidden v;', 'v', /cannot be captured/],
    ['extern struct { int m; } v;', 'v.m', /Capture the whole variable/],
    ['int v(void);', 'v', /is not a variable/],
  ])('refuses %s', (text, name, message) => {
    expect(modelOf(text, `scl_variable(${name})`).diagnostics).toMatchObject([
      { code: 'VAR-1', message: expect.stringMatching(message) },
    ]);
  });

  it.each([
    ['no pragma', [], 'opaque'],
    ['a direction that only a call has', ['scl_ptr(S.p, "RETURN", "PRIVATE")'], 'pointer'],
    ['a plain count', ['scl_ptr_sized(S.p, "OUT", "PRIVATE", 4, n)'], 'pointer'],
    ['a formula', ['scl_ptr_sized(S.p, "IN", "PRIVATE", 4, n * 2)'], 'opaque'],
    ['a terminator', ['scl_ptr_sized(S.p, "IN", "PRIVATE", 4, "TERMINATED")'], 'opaque'],
    ['sharing', ['scl_ptr(S.p, "IN", "SHARED")'], 'opaque'],
  ])('decides whether to follow a pointer with %s', (_, pragmas, kind) => {
    const model = modelOf('typedef struct { int n; int *p; } S; extern S v;', 'scl_variable(v)', ...pragmas);
    expect(model.diagnostics).toEqual([]);
    expect(model.fieldsOf(model.interfaces[0].root).at(['value', 'p'])?.kind).toBe(kind);
  });
});
