/** Compiling against `clang -fsyntax-only` on MinGW-w64's windows.h, and how it grows with its input. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Figure, median } from './figure';
import { bundled, timed } from './process';

const INCLUDE = '/usr/share/mingw-w64/include';
const RUNS = 5;
const CAPTURES = ['GetTickCount', 'Sleep', 'MulDiv', 'GetSystemTime', 'SetCursorPos'];

export default async function compileFigures(): Promise<Figure[]> {
  const directory = mkdtempSync(join(tmpdir(), 'scl-bench-'));
  try {
    const script = await bundled('e2e/bench/compile-workloads.ts', join(directory, 'bundle'));
    const header = join(directory, 'top.h');
    writeFileSync(
      header,
      ['#pragma once', '#include <windows.h>', ...CAPTURES.map((name) => `#pragma scl_function(${name})`)].join('\n'),
    );
    const run = (...args: string[]) => timed(process.execPath, ['--expose-gc', script, ...args]);
    const scl = (...args: string[]) =>
      timed(process.execPath, ['dist/cli/scl.js', ...args, '--target=mingw64', `-I${INCLUDE}`, header]).ms;
    const pairs = Array.from({ length: RUNS }, () => ({
      clang: timed('clang', ['--target=x86_64-w64-mingw32', '-fsyntax-only', '-w', '-isystem', INCLUDE, header]).ms,
      compile: scl('compile', `--output=${directory}`),
      inspect: scl('inspect', '--json'),
    }));
    const clang = median(pairs.map((pair) => pair.clang));
    const ratio = (name: string, ms: number, atMost?: number): Figure => ({
      name,
      value: ms / clang,
      unit: 'x clang',
      ...(atMost && { target: { atMost } }),
      detail: `${ms.toFixed(0)} ms against ${clang.toFixed(0)} ms`,
    });
    const edits: Record<'pragma' | 'declaration', number> = JSON.parse(run('edits', header, INCLUDE).output);
    const growth = (shape: string, count: number): Figure[] => {
      const [small, large] = [count, count * 10].map((n) => {
        // The short run is the noisy one, and the long one the costly one.
        const results = Array.from(
          { length: n === count ? 3 : 1 },
          () => JSON.parse(run(shape, `${n}`).output) as Record<'time' | 'memory', number>,
        );
        return { time: median(results.map(({ time }) => time)), memory: median(results.map(({ memory }) => memory)) };
      });
      return (['time', 'memory'] as const).map((key) => ({
        name: `Compile, ten times the ${shape}: ${key}`,
        value: large[key] / small[key],
        unit: 'x',
        target: { atMost: 12 },
        detail: `${small[key].toFixed(0)} to ${large[key].toFixed(0)} ${key === 'time' ? 'ms' : 'MB'}, ${count} to ${count * 10} ${shape}`,
      }));
    };
    const generations = [0, 1, 2].map(
      () => JSON.parse(run('generation').output) as Record<'compile' | 'generate', number>,
    );
    return [
      ratio('scl compile on windows.h, whole process', median(pairs.map(({ compile }) => compile)), 2.5),
      ratio('scl inspect --json on windows.h, whole process', median(pairs.map(({ inspect }) => inspect)), 2.5),
      ratio('Compile and bind after a pragma changes in winbase.h', edits.pragma, 0.2),
      ratio('Compile and bind after a declaration changes there', edits.declaration),
      ...growth('headers', 100),
      ...growth('interfaces', 1000),
      ...growth('top-level files', 100),
      {
        name: 'Generating the IM for 1,000 functions',
        value: median(generations.map(({ compile, generate }) => generate / compile)),
        unit: 'x compile',
        target: { atMost: 1 },
        detail: `${generations[0].generate.toFixed(0)} ms against ${generations[0].compile.toFixed(0)} ms`,
      },
    ];
  } finally {
    rmSync(directory, { recursive: true });
  }
}
