/** `npm run bench [-- name...]`: prints the figures of e2e/bench/<name>.bench.ts beside their targets. */
import { readdirSync } from 'node:fs';
import { installDebianPackages } from './install.js';
import { ROOT, runOrExit } from './shell.js';

installDebianPackages('bench');
runOrExit(process.execPath, ['scripts/build.js']);
process.chdir(ROOT);

function verdict({ value, target }) {
  if (!target) return '';
  const met = 'atMost' in target ? value <= target.atMost : value >= target.atLeast;
  return `${met ? 'meets' : 'MISSES'} ${'atMost' in target ? `<= ${target.atMost}` : `>= ${target.atLeast}`}`;
}

const { createServer } = await import('vite');
const loader = await createServer({
  configFile: false,
  logLevel: 'warn',
  server: { middlewareMode: true, ws: false, watch: null },
  optimizeDeps: { noDiscovery: true },
});
const all = readdirSync('e2e/bench').flatMap((file) => /^(.*)\.bench\.ts$/.exec(file)?.[1] ?? []);
for (const name of process.argv.length > 2 ? process.argv.slice(2) : all) {
  console.log(`\n${name}`);
  for (const figure of await (await loader.ssrLoadModule(`/e2e/bench/${name}.bench.ts`)).default()) {
    const value = `${Number.isInteger(figure.value) ? figure.value : figure.value.toFixed(2)} ${figure.unit}`;
    console.log(
      `  ${figure.name.padEnd(68)} ${value.padEnd(22)} ${verdict(figure).padEnd(17)}${figure.detail ?? ''}`.trimEnd(),
    );
  }
}
await loader.close();
