/** `npm run sample`: builds the sample target, keeps it running, and serves the Studio bridged to it. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { availableParallelism } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { parseArgs } from 'node:util';
import { ROOT, run, runOrExit } from './shell.js';

const USAGE = 'Usage: npm run sample -- [WORKSPACE.zip] [--c++] [--port N] [--output DIR] [--build-only]';
const MODES = ['--mode=P(f_confirm)', '--mode=SPIT(f_read_sensor)'];
/** `npm start` may hold the Studio's. The sample workspace is there on any other. */
const [STUDIO_PORT, TARGET_PORT] = [7250, 8000];
const RESTART_MS = 500;
/** A person needs longer to answer a call than a program does. */
const ANSWER_MS = '600000';

function fail(text, status = 1) {
  console.error(text);
  process.exit(status);
}

function readArguments() {
  const [flag, text] = [{ type: 'boolean' }, { type: 'string' }];
  try {
    const options = { 'c++': flag, 'build-only': flag, port: text, output: text };
    return parseArgs({ options, allowPositionals: true });
  } catch (error) {
    return fail(`${error.message}\n${USAGE}`, 2);
  }
}

const { values, positionals } = readArguments();
const typed = (path) => resolve(process.env.INIT_CWD ?? '.', path);
const output = values.output ? typed(values.output) : join(ROOT, 'build/sample');
const scl = join(process.env.SCL_CLI ?? join(ROOT, 'dist/cli'), 'scl.js');

/** In the order of the Studio's sample workspace, on which the SUIDs depend. */
const samples = (suffix) =>
  readdirSync(join(ROOT, 'samples'), { recursive: true })
    .filter((path) => path.endsWith(suffix) && !path.startsWith('oven'))
    .sort()
    .map((path) => join(ROOT, 'samples', path));

function build() {
  const preset = process.platform === 'win32' ? 'mingw64' : process.arch === 'arm64' ? 'aarch64' : 'x86-64';
  const inputs = positionals.length > 0 ? positionals.map(typed) : samples('.h');
  const options = [`--target=${preset}`, '--no_warning', '--im_name=stride', ...(values['c++'] ? ['--c++'] : [])];
  runOrExit(process.execPath, [scl, 'build', ...inputs, ...options, ...MODES, `--output=${output}`]);
  // Copied, since make cannot take a path with a space.
  const sources = samples('.c').filter((path) => basename(path) !== 'operator.c');
  for (const path of sources) cpSync(path, join(output, 'sources', basename(path)));
  const list = sources.map((path) => `sources/${basename(path)}`).join(' ');
  const make = ['-s', `-j${availableParallelism()}`, 'target', `SOURCES=${list}`, 'CFLAGS=-g -Wall'];
  if (run('make', make, { cwd: output }) !== 0)
    fail('The sample target was not built. It needs make, and gcc or clang.');
}

/** Gives its port. When it ends, as a crash or a kill makes it do, it is started again there. */
function startTarget(port) {
  const env = { STRIDE_TIMEOUT_MS: ANSWER_MS, ...process.env };
  const target = spawn(join(output, 'build/target'), ['--port', `${port}`], {
    env,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const stop = () => target.kill('SIGKILL');
  process.once('exit', stop);
  return new Promise((resolvePort) => {
    let listening;
    target.stdout.on('data', (text) => {
      if (listening) return process.stdout.write(text);
      listening = /listening on [\d.]+:(\d+)/.exec(text)?.[1];
      if (listening) console.log(`The sample target (process ${target.pid}) is at TCP:127.0.0.1:${listening}.`);
      return listening && resolvePort(listening);
    });
    target.on('close', () => {
      process.off('exit', stop);
      if (!listening) fail('The sample target did not start.');
      setTimeout(() => startTarget(listening), RESTART_MS);
    });
  });
}

/** The port if it is free, and otherwise 0, which picks one. */
async function ifFree(port) {
  const probe = createServer();
  try {
    await once(probe.listen(port, '127.0.0.1'), 'listening');
    await once(probe.close(), 'close');
    return port;
  } catch {
    console.log(`Port ${port} is in use, so another is taken.`);
    return 0;
  }
}

if (!process.env.SCL_CLI) runOrExit(process.execPath, ['scripts/build.js']);
console.log(`Building the sample target in ${output}...`);
build();
if (!values['build-only']) {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => process.exit(0));
  const device = `TCP:127.0.0.1:${await startTarget(values.port === '0' ? 0 : await ifFree(TARGET_PORT))}`;
  const site = process.env.SCL_SITE ? [`--site=${process.env.SCL_SITE}`] : [];
  const { launch } = await import(pathToFileURL(join(scl, '../launch.js')));
  await launch(['studio', `--port=${values.port ?? (await ifFree(STUDIO_PORT))}`, `--device=${device}`, ...site]);
  // The Studio ends only if it could not start.
  process.exit();
}
