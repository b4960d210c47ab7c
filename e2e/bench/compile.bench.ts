/** Compiling against `clang -fsyntax-only` on two large sets of headers, and how it grows with its input. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Figure, median } from './figure';
import { type HeaderSet, headerSets, topLevelHeader } from './header-sets';
import { bundled, timed } from './process';

const RUNS = 5;
const MANY = 30;

type Run = (...args: string[]) => { output: string };

function setFigures(set: HeaderSet, index: number, directory: string, run: Run): Figure[] {
  const headers = Array.from({ length: MANY }, (_, n) => join(directory, `module${n}.h`));
  for (const [n, path] of headers.entries()) writeFileSync(path, topLevelHeader(set, n));
  const scl = (...args: string[]) => timed(process.execPath, ['dist/cli/scl.js', ...args, ...set.flags]).ms;
  const build = (...paths: string[]) => scl('build', '--no_warning', `--output=${directory}/im`, ...paths);
  const pairs = Array.from({ length: RUNS }, () => ({
    clang: timed('clang', ['-fsyntax-only', '-w', ...set.clangFlags, headers[0]]).ms,
    compile: scl('compile', '--no_warning', `--output=${directory}`, headers[0]),
    inspect: scl('inspect', '--no_warning', '--json', headers[0]),
    one: build(headers[0]),
    many: build(...headers),
  }));
  const time = (key: keyof (typeof pairs)[0]): number => median(pairs.map((pair) => pair[key]));
  const ratio = (
    name: string,
    value: number,
    base: number,
    atMost?: number,
    [unit, of] = ['x clang', 'ms'],
  ): Figure => ({
    name: `${set.name}: ${name}`,
    value: value / base,
    unit,
    ...(atMost && { target: { atMost } }),
    detail: `${value.toFixed(0)} ${of} against ${base.toFixed(0)} ${of}`,
  });
  const [edits, editsOfMany, one, many] = ['edits', 'sharing'].flatMap((workload) =>
    [1, MANY].map((count): Record<string, number> => JSON.parse(run(workload, `${count}`, `${index}`).output)),
  );
  const clang = time('clang');
  return [
    ratio('scl compile, whole process', time('compile'), clang, 2),
    ratio('scl inspect --json, whole process', time('inspect'), clang, 2),
    ratio('compile after a pragma changes in it', edits.pragma, clang, 0.05),
    ratio('the same, and bind', edits.pragma + edits.bind, clang),
    ratio('compile after a declaration changes in it', edits.declaration, clang),
    ratio('compile after one changes in its includer', edits.own, clang),
    ratio('the same, in one of thirty includers', editsOfMany.own, clang),
    ratio('scl build of thirty includers, whole process', time('many'), time('one'), 2, ['x one', 'ms']),
    ratio('compile and bind thirty includers: time', many.time, one.time, 2, ['x one', 'ms']),
    ratio('compile and bind thirty includers: memory', many.memory, one.memory, 2, ['x one', 'MB']),
  ];
}

export default async function compileFigures(): Promise<Figure[]> {
  const directory = mkdtempSync(join(tmpdir(), 'scl-bench-'));
  try {
    const script = await bundled('e2e/bench/compile-workloads.ts', join(directory, 'bundle'));
    const run = (...args: string[]) => timed(process.execPath, ['--expose-gc', script, ...args]);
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
      ...headerSets().flatMap((set, index) => setFigures(set, index, directory, run)),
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
