/** How often suggestions are right, and how long they take beside a compile. */
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import type { Score } from '../native/platforms/suggest/score';
import { scratch } from '../support/run';
import { type Figure, median } from './figure';

const RUNS = 5;

function accuracy(score: Score & { name: string; tuned: boolean }): Figure[] {
  const { name, tuned, labelled, proposed, sendsMore, losesData } = score;
  const figure = (what: string, part: number, target?: Figure['target']): Figure => ({
    name: `Suggest, ${name} (${tuned ? 'tuned on' : 'held out'}): ${what}`,
    value: (100 * part) / labelled,
    unit: '%',
    ...(!tuned && target && { target }),
    detail: `${part} of ${labelled}`,
  });
  return [
    figure('buffers with a proposal', proposed, { atLeast: 80 }),
    figure('send more than needed', sendsMore),
    figure('would lose data', losesData, { atMost: 0 }),
  ];
}

export default async function suggestFigures(): Promise<Figure[]> {
  const directory = scratch();
  await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    ssr: { noExternal: true },
    build: {
      ssr: 'e2e/bench/suggest-workload.ts',
      outDir: join(directory, 'bundle'),
      rollupOptions: { output: { entryFileNames: 'run.mjs' } },
    },
  });
  const run = (...args: string[]) =>
    JSON.parse(
      execFileSync(process.execPath, [join(directory, 'bundle/run.mjs'), ...args], {
        encoding: 'utf8',
        maxBuffer: 2 ** 26,
      }),
    );
  const [header, companion] = [join(directory, 'api.h'), join(directory, 'api_scl.h')];
  writeFileSync(header, run('umbrella'));
  const pairs = Array.from({ length: RUNS }, () => {
    const { text, ms, reading, functions } = run('suggest', header);
    writeFileSync(companion, text);
    return { ms, reading, functions, compiling: run('compile', companion) };
  });
  const [ms, reading, compiling] = (['ms', 'reading', 'compiling'] as const).map((key) =>
    median(pairs.map((pair) => pair[key])),
  );
  const name = `Suggest for ${pairs[0].functions} functions`;
  const detail = (other: number) => `${ms.toFixed(0)} ms against ${other.toFixed(0)} ms`;
  return [
    ...run('scores').flatMap(accuracy),
    { name, value: ms / compiling, unit: 'x compiling them', target: { atMost: 1 }, detail: detail(compiling) },
    { name, value: ms / reading, unit: 'x reading the bare headers', detail: detail(reading) },
  ];
}
