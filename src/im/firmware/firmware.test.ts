import { expect, it } from 'vitest';
import { compileOptions, MemoryFileSystem } from '../../c';
import { buildDatabase } from '../../database/build';
import { runtimeSources } from '../../runtime/sources';
import { generatePackage } from '../generate';
import type { ImOptions } from '../options';
import { decideConditionals } from './conditionals';
import { boardOf, RUNTIME_SETTINGS } from './settings';

function generated(files: Record<string, string>, preincludes: string[] = [], more: Partial<ImOptions> = {}) {
  const includeDirectories = [{ path: 'inc', system: false }];
  const { database, includes, units } = buildDatabase({
    files: new MemoryFileSystem(files),
    headers: Object.keys(files).slice(0, 1),
    options: compileOptions({ target: 'cortex-m-gcc', includeDirectories, preincludes }),
  });
  if (!database) throw new Error('It does not compile.');
  const result = generatePackage(database, includes, { name: 'x', link: 'rtt', ...more }, units);
  const source = new TextDecoder().decode(result.files.get('firmware/xIM.c'));
  return { ...result, included: source.match(/(?<=^#include ).*/gm)?.slice(1) };
}

it.each<[Partial<ImOptions>, string]>([
  [{ link: 'rt' }, "'rt' is not a link: the links are rtt, stm32-hal:HANDLE,"],
  [{ link: 'rtt:0' }, 'The link rtt takes nothing after its name.'],
  [{ link: 'stm32-hal' }, 'takes the name of a UART_HandleTypeDef, as in stm32-hal:huart2.'],
  [{ link: 'arduino:a;b' }, "as in arduino:Serial, not 'a;b'."],
  [{ link: 'esp-idf:0', rtos: 'none' }, 'With the link esp-idf the RTOS is freertos, not none.'],
  [{ link: 'rtt', runtimeSettings: { SR_ARENA_SIZ: 64 } }, 'SR_ARENA_SIZE'],
  [{ link: 'rtt', runtimeSettings: { SR_RX_SIZE: 4 } }, 'SR_RX_SIZE must be from 32 to 32768, not 4.'],
])('refuses %j', (options, refusal) => {
  expect(boardOf({ name: 'x', ...options })).toEqual({ refusals: [expect.stringContaining(refusal)] });
});

it("knows the runtime's defaults for firmware", () => {
  const text = [...runtimeSources().values()].join('');
  for (const [name, setting] of Object.entries(RUNTIME_SETTINGS)) {
    const [, value] = [...text.matchAll(new RegExp(`#define ${name} (?:.* : )?(\\w+)`, 'g'))].at(-1) ?? [];
    if ('initial' in setting) expect([name, Number.parseInt(value, 10) || 0]).toEqual([name, setting.initial]);
  }
});

it('decides the conditionals that it can, and leaves the rest whole', () => {
  const text = '#if A\na\n#elif U && !A\nu\n#if !(A || B)\nx\n#endif\n#elif B\nb\n#else\nc\n#endif';
  expect(decideConditionals(text, { A: false, B: true })).toBe('#if U && !A\nu\n#else\nb\n#endif');
});

const DRIVER = '#pragma once\nint send(const char *bytes, int count, const char *name);\n';
const PRAGMAS = `#ifdef _SCL
#pragma scl_function(send)
#pragma scl_string(send.name, 20)
#pragma scl_ptr_sized(send.bytes, "IN", "PRIVATE", 700, count)
#endif
`;

it("includes what a companion includes, and a header's preinclude, in place of the companion", () => {
  const { included } = generated(
    {
      'a_scl.h': `#ifndef A\n#define A\n#include <stdint.h>\n#include "inc/hal/driver.h"\n${PRAGMAS}#endif\n`,
      'inc/hal/driver.h': DRIVER,
      'inc/base.h': '#pragma once\n#include "base.h"\ntypedef int base;\n',
    },
    ['base.h'],
  );
  expect(included).toEqual(['"base.h"', '<stdint.h>', '"hal/driver.h"']);
});

it('includes a header itself if it shows the compiler anything', () => {
  const files = { 'inc/a_scl.h': `#define FAST 1\n#include "driver.h"\n${PRAGMAS}`, 'inc/driver.h': DRIVER };
  expect(generated(files).included).toEqual(['"a_scl.h"']);
});

it('names the pointer that makes the frame large', () => {
  const { estimate } = generated({ 'inc/driver.h': DRIVER + PRAGMAS });
  expect(estimate?.costs.find(({ cause }) => cause === 'frame')?.largest).toEqual({
    interface: 'send',
    pointer: { path: ['bytes'], max: 700, bytes: 700 },
  });
});

it('counts the watch by itself, at the size that is set', () => {
  const ram = (SR_WATCH_BUFFER: number) => {
    const files = { 'a.h': 'extern int gain;\n#pragma scl_variable(gain)\n' };
    const costs = generated(files, [], { runtimeSettings: { SR_WATCH_BUFFER } }).estimate?.costs ?? [];
    return Object.fromEntries(costs.map((cost) => [cost.cause, cost.ram]));
  };
  const small = ram(100);
  expect(small.stubs).toBe(0);
  expect(ram(600)).toEqual({ ...small, watch: small.watch + 1000 });
});
