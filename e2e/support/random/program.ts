/** A header of random interfaces, their implementation, and a driver that prints a hash of all that each call did. */
import { Shapes } from './shapes';

/** Each side has its own copy. What is hashed also steers what is made next, so one wrong bit spreads. */
const PRELUDE = `#include <stdio.h>
#include <stdlib.h>
#include "random.h"
#define HELPER static __attribute__((unused))
HELPER const Colour colours[] = {RED, GREEN, BLUE};
HELPER uint64_t state;
HELPER void mix(uint64_t value) { state = (state ^ value) * 0x100000001B3u + 0x9E3779B97F4A7C15u; state ^= state >> 29; }
HELPER unsigned below(unsigned limit) { mix(0); return (uint32_t)(state >> 20) % limit; }
HELPER uint64_t number(void) { unsigned shift = below(80), sign = below(2); mix(0); uint64_t size = shift > 63 ? ~(uint64_t)0 >> (shift * 8 % 64) >> shift / 72 : state >> shift; return sign ? ~size : size; }
HELPER void *blocks[sizeof(int) > 2 ? 65536 : 1024];
HELPER unsigned used;
HELPER void *zeroed(size_t size) { return blocks[used++] = calloc(1, size ? size : 1); }
HELPER void release(void) { while (used) free(blocks[--used]); }
`;

export function randomProgram(seed: number, functions: number, calls: number, bits: 16 | 32 = 32) {
  const shapes = new Shapes(seed, bits);
  const implementation: string[] = [];
  const driver: string[] = [];
  const names = Array.from({ length: functions }, () => {
    const name = shapes.name('f');
    const parameters = shapes.groups('in', 3, false);
    const result = shapes.value('made', 2);
    const prototype = `${result.type} ${name}(${parameters.declarations.join(', ')}, uint64_t *seen)`;
    const pragmas = [`scl_function(${name})`, `scl_ptr(${name}.seen, "OUT", "PRIVATE")`, ...parameters.pragmas(name)];
    shapes.header.push(`${prototype};`, ...pragmas.map((pragma) => `#pragma ${pragma}`));
    implementation.push(`${prototype} {
      ${result.type} result = {0};
      release();
      state = 0;
      ${parameters.read('')}
      *seen = state;
      ${parameters.answer('')}
      ${result.make('result')}
      return result;
    }`);
    driver.push(`static void call_${name}(void) {
      ${parameters.declarations.map((declaration) => `${declaration} = {0};`).join(' ')}
      uint64_t seen;
      ${parameters.make('')}
      ${result.type} result = ${name}(${parameters.declarations.map((declaration) => /\w+$/.exec(declaration)?.[0]).join(', ')}, &seen);
      ${parameters.check('')}
      ${result.check('result')}
      printf("${name} saw %llx, gave %llx\\n", (unsigned long long)seen, (unsigned long long)state);
      release();
    }`);
    return name;
  });
  const everyCall = names.map((name, index) => `state = round * 1000 + ${index}; call_${name}();`);
  return {
    'random.h': `#pragma once\n#include <stddef.h>\n#include <stdint.h>\ntypedef enum { RED = -2, GREEN, BLUE = 70000 } Colour;\n${shapes.header.join('\n')}\n`,
    'implementation.c': `${PRELUDE}${implementation.join('\n')}\n`,
    'driver.c': `${PRELUDE}${driver.join('\n')}\nint main(void) { for (int round = 0; round < ${calls}; round++) { ${everyCall.join('\n')} } return 0; }\n`,
  };
}
