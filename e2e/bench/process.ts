/** Each measurement gets a fresh process that runs bundled code, as the command line and the worker do. */
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { build } from 'vite';

export function timed(program: string, args: string[]): { ms: number; output: string } {
  const start = performance.now();
  const output = execFileSync(program, args, { encoding: 'utf8', maxBuffer: 2 ** 28 });
  return { ms: performance.now() - start, output };
}

/** Gives the script's path. */
export async function bundled(entry: string, directory: string): Promise<string> {
  await build({
    configFile: false,
    logLevel: 'error',
    publicDir: false,
    ssr: { noExternal: true },
    build: { ssr: entry, outDir: directory, rollupOptions: { output: { entryFileNames: 'run.mjs' } } },
  });
  return join(directory, 'run.mjs');
}
