/** The effects of all of a library's functions, against `clang -fsyntax-only` on the same sources. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { scratch } from '../support/run';
import { type Figure, median } from './figure';
import { bundled, timed } from './process';

const RUNS = 5;
const ZLIB = '/usr/share/doc/zlib1g-dev/examples';
const SYSTEM = ['/usr/include', '/usr/include/x86_64-linux-gnu'];
const STB = [
  'image',
  'image_write',
  'image_resize',
  'truetype',
  'rect_pack',
  'sprintf',
  'ds',
  'dxt',
  'perlin',
  'vorbis',
];

function libraries(): Record<string, string[]> {
  const implementation = (name: string) =>
    `#define STB_${name.toUpperCase()}_IMPLEMENTATION\n#include <stb/stb_${name}.h>\n`;
  const stb = scratch(
    Object.fromEntries(STB.map((name) => [`${name}.c`, `#include <string.h>\n${implementation(name)}`])),
  );
  // That one needs zlib's private headers.
  const examples = readdirSync(ZLIB).filter((name) => name.endsWith('.c') && name !== 'infcover.c');
  return {
    stb: STB.map((name) => join(stb, `${name}.c`)),
    "zlib's examples": examples.map((name) => join(ZLIB, name)),
  };
}

export default async function effectsFigures(): Promise<Figure[]> {
  const script = await bundled('e2e/bench/effects-workload.ts', scratch());
  const options = ['--target=x86-64', ...SYSTEM.map((path) => `--sys_include=${path}`), '-DSTBI_NO_SIMD'];
  return Object.entries(libraries()).map(([name, paths]) => {
    const pairs = Array.from({ length: RUNS }, () => ({
      clang: timed('clang', ['-fsyntax-only', '-w', '-DSTBI_NO_SIMD', ...paths]).ms,
      ours: timed(process.execPath, [script, ...options, ...paths]),
    }));
    const [ms, clang] = [median(pairs.map(({ ours }) => ours.ms)), median(pairs.map((pair) => pair.clang))];
    return {
      name: `Effects of ${name}, ${pairs[0].ours.output} functions, whole process`,
      value: ms / clang,
      unit: 'x clang',
      target: { atMost: 3 },
      detail: `${ms.toFixed(0)} ms against ${clang.toFixed(0)} ms`,
    };
  });
}
