import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sampleProjectFiles } from '../../board/sample';
import { RTT_PORT, SAMPLE_PROJECT } from '../../board/survey/board';
import { Board, QEMU } from '../sample/board';
import { defineCommand, Failure } from '../support/command';
import { nodeFiles, writeAll } from '../support/files';
import { SERVING_FLAGS, type Serving, serveStudio } from '../support/serve';

const TOOLS = { make: 'make', 'arm-none-eabi-gcc': 'gcc-arm-none-eabi libnewlib-arm-none-eabi', [QEMU]: QEMU };
const LOOK_MS = 250;

const say = (text: string): void => void process.stdout.write(`${text}\n`);

function requireTools(): void {
  const missing = Object.entries(TOOLS).filter(([tool]) => spawnSync(tool, ['--version']).error);
  if (missing.length === 0) return;
  const [names, packages] = [missing.map(([tool]) => tool).join(' and '), missing.map(([, each]) => each).join(' ')];
  throw new Failure(`It needs ${names} on the PATH. On Debian or Ubuntu: sudo apt install ${packages}`);
}

/** A folder that has the project already stays as it is. */
function unpack(folder: string): void {
  if (existsSync(join(folder, `${SAMPLE_PROJECT}.ld`))) return;
  if (nodeFiles.list(folder).length > 0)
    throw new Failure(`'${folder}' holds other files than the sample project's. Name a new folder.`);
  writeAll(sampleProjectFiles().map(([path, text]) => [join(folder, path), text]));
}

/** Changes when a file that the build reads does. */
function stampOf(folder: string): string {
  try {
    const paths = readdirSync(folder, { recursive: true, encoding: 'utf8' });
    const inputs = paths.filter((path) => /\.(?:[chS]|cpp|ld\w*)$|^Makefile$/.test(path));
    return inputs.map((path) => `${path} ${statSync(join(folder, path)).ctimeMs}`).join();
  } catch {
    return '';
  }
}

async function buildAndRun(folder: string, board: Board): Promise<void> {
  // Files from a zip may seem older than what was built.
  const [status] = await once(spawn('make', ['-s', '-B'], { cwd: folder, stdio: ['ignore', 2, 2] }), 'close');
  if (status !== 0) return say('The firmware was not built. Mend that, and it is built again.');
  board.run(join(folder, 'build', `${SAMPLE_PROJECT}.elf`));
  say('The firmware is built, and running under QEMU.');
}

/** It waits for the files to stay as they are, since a save or an unzip changes several. */
async function follow(folder: string, board: Board): Promise<never> {
  for (let [built, seen] = ['', stampOf(folder)]; ; await sleep(LOOK_MS)) {
    const now = stampOf(folder);
    if (now === seen && now !== built) {
      built = now;
      await buildAndRun(folder, board);
    }
    seen = now;
  }
}

export default defineCommand<Serving>({
  operands: ['[folder]'],
  options: SERVING_FLAGS,
  examples: ['', 'my-oven --port 7300'],
  async run({ operands: [given = SAMPLE_PROJECT], options }) {
    requireTools();
    const folder = resolve(given);
    unpack(folder);
    const board = new Board();
    process.once('exit', () => board.close());
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.once(signal, () => process.exit(0));
    try {
      await serveStudio(options, await board.listen(options.port === '0' ? 0 : RTT_PORT));
    } catch (error) {
      board.close();
      throw error;
    }
    say(`Drop the folder ${folder} on the Studio. It is built and run again whenever it changes.`);
    return follow(folder, board);
  },
});
