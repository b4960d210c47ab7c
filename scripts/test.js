/** `npm test`, or with an argument one of the other runs below. */
import { existsSync } from 'node:fs';
import { installDebianPackages, installNodePackages } from './install.js';
import { run, runOrExit } from './shell.js';

/** Debian's, which has Debian's packages. */
const PYTHON = existsSync('/usr/bin/python3') ? '/usr/bin/python3' : 'python3';

const QUICK = {
  lint: ['biome', 'check', '--error-on-warnings', '.'],
  'unused code': ['knip', '--no-progress'],
  types: ['tsc', '--noEmit'],
  'unit tests': ['vitest', 'run', '--project=unit'],
};
const EVERYDAY = {
  ...QUICK,
  'Python lint': [PYTHON, '-m', 'flake8', 'src/python', 'e2e', 'samples'],
  'Python types': [
    PYTHON,
    '-m',
    'mypy',
    '--strict',
    '--python-version=3.9',
    '--cache-dir=node_modules/.cache/mypy',
    'src/python/scl_studio',
  ],
  'C tests': ['vitest', 'run', '--project=native'],
  'browser tests': ['playwright', 'test', '--project=everyday'],
};
const PLATFORMS = {
  'platform and long tests': ['vitest', 'run', '--project=platforms', '--project=long'],
  'long browser tests': ['playwright', 'test', '--project=long'],
};

/** `packages` name lists in debian-packages.json. */
const RUNS = {
  '--quick': { checks: QUICK, packages: [] },
  '--everyday': { checks: EVERYDAY, packages: ['test'] },
  '--platforms': { checks: PLATFORMS, packages: ['test', 'platforms'] },
  '--soak': { checks: { ...EVERYDAY, ...PLATFORMS }, packages: ['test', 'platforms'] },
};

const chosen = process.argv.findLast((argument) => Object.hasOwn(RUNS, argument)) ?? '--everyday';
const { checks, packages } = RUNS[chosen];
if (process.argv.includes('--soak')) process.env.SCL_SOAK = '1';

installNodePackages();
if (packages.length > 0) {
  installDebianPackages(...packages);
  runOrExit(process.execPath, ['scripts/build.js']);
}

const results = Object.entries(checks).map(([name, command]) => {
  const started = Date.now();
  const passed = (command[0] === PYTHON ? run(PYTHON, command.slice(1)) : run('npx', ['--no', '--', ...command])) === 0;
  return { passed, line: `${passed ? 'passed' : 'FAILED'}  ${name} (${Math.round((Date.now() - started) / 1000)} s)` };
});
console.log(`\n${results.map(({ line }) => line).join('\n')}`);
process.exitCode = results.every(({ passed }) => passed) ? 0 : 1;
