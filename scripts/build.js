/** `npm run build [-- cli|host|site]`: builds the command line, the host library and the Studio, where their sources have changed. */
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installNodePackages } from './install.js';
import { ROOT, runOrExit } from './shell.js';

const SOURCES = ['src', 'workers', 'public', 'samples', 'index.html', 'package.json', 'package-lock.json'];
const PARTS = {
  cli: { config: 'vite.cli.config.ts', output: 'dist/cli' },
  host: { config: 'vite.host.config.ts', output: 'dist/host' },
  site: { config: 'vite.config.ts', output: 'dist/site' },
};

function digest(paths, hash = createHash('sha256')) {
  for (const path of paths.filter((each) => existsSync(join(ROOT, each)))) {
    const full = join(ROOT, path);
    if (statSync(full).isDirectory())
      digest(
        readdirSync(full)
          .sort()
          .map((name) => `${path}/${name}`),
        hash,
      );
    else hash.update(`${path}\0`).update(readFileSync(full));
  }
  return hash;
}

installNodePackages();
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
  const { config, output } = PARTS[name];
  const stamp = join(ROOT, output, '.sources');
  const current = digest([...SOURCES, config])
    .update(process.version)
    .digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === current) continue;
  // Standard output is left to the caller: `npm pack --json` runs this too.
  console.error(`Building ${output}...`);
  const vite = ['node_modules/vite/bin/vite.js', 'build', '--logLevel=warn', `--config=${config}`];
  runOrExit(process.execPath, vite, { env: { ...process.env, NODE_ENV: 'production' }, stdio: ['ignore', 2, 2] });
  if (name === 'cli') {
    runOrExit(process.execPath, ['scripts/bytecode.js'], { stdio: ['ignore', 'ignore', 2] });
    for (const program of Object.values(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).bin))
      chmodSync(join(ROOT, program), 0o755);
  }
  writeFileSync(stamp, current);
}
