/** Installs what a fresh clone lacks. */
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run, runOrExit } from './shell.js';

const readJson = (path) => JSON.parse(readFileSync(join(ROOT, path), 'utf8'));

function hasNodePackages() {
  return Object.entries(readJson('package-lock.json').packages).every(([folder, { version, optional }]) => {
    const manifest = `${folder}/package.json`;
    return !folder || optional || (existsSync(join(ROOT, manifest)) && readJson(manifest).version === version);
  });
}

export function installNodePackages() {
  if (hasNodePackages()) return;
  console.log('Installing npm packages...');
  runOrExit('npm', ['ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund']);
}

/** `commands` name lists in debian-packages.json. */
export function installDebianPackages(...commands) {
  const lists = readJson('scripts/debian-packages.json');
  const wanted = [...new Set(commands.flatMap((command) => lists[command]))];
  const query = spawnSync('dpkg-query', ['--show', `--showformat=\${Package} \${db:Status-Status}\n`], {
    encoding: 'utf8',
  });
  if (query.error) {
    console.log(`This is not Debian. The tests need what these packages hold: ${wanted.join(' ')}`);
    return;
  }
  const installed = new Set(query.stdout.split('\n'));
  const missing = wanted.filter((name) => !installed.has(`${name} installed`));
  if (missing.length === 0) return;

  const install = ['install', '--yes', '--no-install-recommends', ...missing];
  const isRoot = process.getuid() === 0;
  if (isRoot || run('sudo', ['--non-interactive', 'true'], { stdio: 'ignore' }) === 0) {
    console.log(`Installing Debian packages: ${missing.join(' ')}`);
    const words = ['env', 'DEBIAN_FRONTEND=noninteractive', 'apt-get', '-qq', '-o', 'DPkg::Lock::Timeout=300'];
    const [command, ...first] = isRoot ? words : ['sudo', ...words];
    run(command, [...first, 'update']);
    if (run(command, [...first, ...install], { stdio: ['ignore', 'ignore', 'inherit'] }) === 0) return;
  }
  console.error(`The tests need packages that are not installed. Run:\n\n  sudo apt-get ${install.join(' ')}\n`);
  process.exit(1);
}
