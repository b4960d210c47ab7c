/**
 * `npm run fuzz [-- libFuzzer options]`: fuzzes the runtime's decoders under sanitizers, for ten minutes by default.
 * The PC's and the bare-metal build of the runtime run side by side.
 */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { installDebianPackages } from './install.js';
import { ROOT, runOrExit } from './shell.js';

const HOSTILE = 'e2e/native/fixtures/hostile/hostile';
const VARIABLES = 'e2e/native/platforms/fuzz/variables';
const FUZZ = 'e2e/native/platforms/fuzz';
/** Calls that make an object and pass it, which a fuzzer would be slow to find. */
const SEEDS = [
  [1, 100, 3, 5, 0, 8, 0, 1, 4, 1, 2, 7, 7, 0, 2, 4, 2, 4, 2, 0, 0],
  [1, 101, 3, 5, 1, 1, 0, 1, 4, 1, 1, 9, 0, 2, 2, 4, 0, 0, 0],
  [1, 102, 3, 5, 2, 4, 0, 1, 4, 0, 2, 65, 66, 0, 2, 2, 4, 0, 0, 0],
  [1, 103, 0, 2],
  // A pointer in an object makes that very object anew, so large that the arena takes the old one back.
  [1, 101, 3, 5, 1, 1, 0, 3, 5, 1, 1, 0, 1, 4, 0, 1, 2, 5, 0, 128, 14, 0, 0, 0, 0, 0, 0],
];
const options = process.argv.length > 2 ? process.argv.slice(2) : ['-max_total_time=600'];

if (!process.env.VITEST) {
  installDebianPackages('fuzz');
  runOrExit(process.execPath, ['scripts/build.js', 'cli']);
}
const im = mkdtempSync(join(tmpdir(), 'scl-fuzz-'));
const scl = join(process.env.SCL_CLI ?? 'dist/cli', 'scl.js');
runOrExit(process.execPath, [
  scl,
  'build',
  '--target=x86-64',
  '--mode=P(ask)',
  `${HOSTILE}.h`,
  `${FUZZ}/replies.h`,
  `${VARIABLES}.h`,
  `--output=${im}`,
]);

runOrExit(process.execPath, [
  scl,
  'build',
  '--target=x86-64',
  '--im_name=sharing',
  `${FUZZ}/sharing.h`,
  `--output=${im}/sharing`,
]);

/** For each variable a get, a set, and a watch with its renewal: their ids and hashes cannot be guessed either. */
const varint = (value) => (value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))]);
const rows = readFileSync(`${im}/strideIM.c`, 'utf8').matchAll(/\{(0x\w{8})UL, (0x\w{8})UL, (\d+)UL,/g);
for (const [, id, hash, leaves] of rows) {
  const span = (count) => [id, hash, 0, count].flatMap((each) => varint(Number(each)));
  const call = (operation, ...command) => [command.length + 4, 1, ...varint(operation * 2 ** 24), ...command];
  SEEDS.push(
    [2, ...call(10, ...span(leaves))],
    [2, ...call(11, 1, ...span(1), 1)],
    [2, ...call(12, 1, ...varint(1000), ...span(leaves)), ...call(13)],
  );
}

async function succeeds(command, args) {
  const [status] = await once(spawn(command, args, { cwd: ROOT, stdio: 'inherit' }), 'exit');
  return status === 0;
}

async function fuzz(name, setting) {
  const runtime = readdirSync(`${im}/runtime`).flatMap((file) =>
    file.endsWith('.c') ? [`${im}/runtime/${file}`] : [],
  );
  const sources = [
    `${FUZZ}/harness.c`,
    `${FUZZ}/sharing.c`,
    `${VARIABLES}.c`,
    `${HOSTILE}.c`,
    `${im}/strideIM.c`,
    ...runtime,
  ];
  const flags = [
    '-g',
    '-O1',
    '-fsanitize=fuzzer,address,undefined',
    '-fno-sanitize-recover=all',
    '-DSTRIDE_ENABLED',
    '-DSR_ARENA_SIZE=4096',
    setting,
  ];
  mkdirSync(`${im}/${name}-corpus`);
  for (const [index, seed] of SEEDS.entries()) writeFileSync(`${im}/${name}-corpus/${index}`, Buffer.from(seed));
  return (
    (await succeeds('clang', [
      ...flags,
      `-I${im}`,
      `-I${im}/runtime`,
      `-I${im}/include`,
      `-I${im}/sharing`,
      `-I${im}/sharing/include`,
      ...sources,
      '-o',
      `${im}/${name}`,
    ])) &&
    succeeds(`${im}/${name}`, [
      `${im}/${name}-corpus`,
      `-artifact_prefix=${im}/`,
      '-timeout=30',
      '-verbosity=0',
      '-print_funcs=0',
      '-print_final_stats=1',
      ...options,
    ])
  );
}

const passed = await Promise.all([fuzz('pc', '-USR_BARE_METAL'), fuzz('bare-metal', '-DSR_BARE_METAL')]);
if (passed.every(Boolean)) rmSync(im, { recursive: true });
else {
  console.error(`The harnesses, and the input that failed, are in ${im}`);
  process.exitCode = 1;
}
