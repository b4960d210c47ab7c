/**
 * Loads the bundled command line together with the bytecode that the build saved for it, so that V8 need not parse and
 * compile it again on every run. V8 accepts bytecode from other builds of Node that it cannot run, and crashes, so only
 * the very program that saved it gets it.
 */
import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type { main } from './main';

const chunks = new Map<string, { exports: unknown; script: Script }>();
const bytecodeOf = (path: string): string => path.replace(/\.js$/, '.bytecode');

const MAKER = join(__dirname, 'bytecode-maker.json');

function thisNode(): string {
  const { size, mtimeMs } = statSync(process.execPath, { throwIfNoEntry: false }) ?? {};
  return JSON.stringify([process.platform, process.arch, size, mtimeMs, process.versions]);
}

const isOwnBytecode = existsSync(MAKER) && readFileSync(MAKER, 'utf8') === thisNode();

function load(name: string): unknown {
  if (!name.startsWith('./')) return require(name);
  const filename = join(__dirname, name);
  let chunk = chunks.get(filename);
  if (!chunk) {
    const cachedData =
      isOwnBytecode && existsSync(bytecodeOf(filename)) ? readFileSync(bytecodeOf(filename)) : undefined;
    const source = `(function (exports, require, module, __filename) {${readFileSync(filename, 'utf8')}\n})`;
    chunk = { exports: {}, script: new Script(source, { filename, cachedData }) };
    chunks.set(filename, chunk);
    chunk.script.runInThisContext()(chunk.exports, load, chunk, filename);
  }
  return chunk.exports;
}

export async function launch(...args: Parameters<typeof main>): Promise<void> {
  process.exitCode = await (load('./main.js') as { main: typeof main }).main(...args);
}

/** For the build. It holds the functions that have run so far. */
export function saveBytecode(): void {
  for (const [path, { script }] of chunks) writeFileSync(bytecodeOf(path), script.createCachedData());
  writeFileSync(MAKER, thisNode());
}
