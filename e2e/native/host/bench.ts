/** A small target with one of everything, built once for a test file. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generate } from '../../support/im';
import { startTarget } from '../../support/make';

const read = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

export const HEADER = read('bench.h');

export async function buildBench() {
  const files = { 'bench.h': HEADER, 'bench.c': read('bench.c'), 'sensor.c': 'int sensor(int n) { return 10 * n; }' };
  const im = generate({ files, im: { modes: { on_host: 'P', sensor: 'SPIT' } } });
  const program = await im.make('target', ['bench.c', 'sensor.c']);
  return {
    directory: im.directory,
    database: join(im.directory, 'stride.sidb'),
    start: (port = 0, env = {}) => startTarget(program, port, { env: { STRIDE_TIMEOUT_MS: '60000', ...env } }),
  };
}
