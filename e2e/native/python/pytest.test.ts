/** The zip's Python package, installed into a new environment, against a PC target and two simulated boards. */
import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, vi } from 'vitest';
import { version } from '../../../package.json';
import { buildServingFirmware } from '../../support/firmware';
import { fixture } from '../../support/fixtures';
import { make, startTarget } from '../../support/make';
import { folderWithScl, PACKAGE, PYTHON, withScl } from '../../support/python';
import { run, runOk, scl, scratch, start } from '../../support/run';

const files = fixture('pytest');
const cwd = scratch(files);
const env = withScl();
const python = join(cwd, 'venv/bin/python');

async function build(folder: string, target: string) {
  const words = ['build', `--target=${target}`, '--python', '--mode=SPIT(read_sensor)', 'plant.h', `-o${folder}`];
  expect(await scl(words, { cwd })).toMatchObject({ status: 0 });
  return join(cwd, folder);
}

async function install() {
  await runOk(PYTHON, ['-m', 'venv', '--system-site-packages', '--without-pip', 'venv'], { cwd });
  await runOk(python, ['-m', 'pip', 'install', '--no-index', '--no-build-isolation', 'pc/python'], { cwd });
}

const [pc, board] = await Promise.all([build('pc', 'x86-64'), build('board', 'cortex-m-gcc')]);
const [program, firmware] = await Promise.all([
  make(pc, 'target', { SOURCES: '../plant.c ../sensor.c' }),
  buildServingFirmware(board, ['../plant.c', '../sensor.c', '@strideIM.ldflags']),
  install(),
]);
symlinkSync(firmware, join(cwd, 'firmware.elf'));

const OPTIONS = ['--scl-timeout=60', '--scl-database=pc/stride.sidb', '--scl-device=TCP:127.0.0.1:1'];
const onBoard = (name: string) => [`--scl-database=${name}=board/stride.sidb`, `--scl-device=${name}=TCP:127.0.0.1:1`];
const pytest = (...words: string[]) =>
  run(python, ['-m', 'pytest', '-pno:cacheprovider', ...OPTIONS, ...words], { cwd, env });

it('passes a suite in which one board crashes and is reset', async () => {
  const { stdout, status } = await pytest(...onBoard('left'), ...onBoard('right'), 'test_plant.py');
  expect(status, stdout).toBe(0);
  expect(stdout).toContain('28 passed');
});

it("explains failures, and runs the target's own tests", async () => {
  const { stdout } = await pytest(...onBoard('left'), '--scl-units=yes', 'failing.py');
  expect(stdout).toMatch(/last calls of left.*\nannounce\(\) -> None\nregulate\(zone=4\) -> 3\n/);
  expect(stdout).toMatch(
    /trace of left.*\n.* call read_sensor arguments=\{'zone': 4\}\n.* return read_sensor .*value=24/,
  );
  expect(stdout).toMatch(/console of left.*\nvalve stuck/);
  expect(stdout).toContain('ZeroDivisionError');
  expect(stdout).toContain(`read_sensor was not answered: 'return' takes an integer, not "warm"`);
  expect(stdout).toMatch(/plant\.c:\d+: failure: .*add\(1, 1\)/);
  expect(stdout).toContain('FAILED stride.sidb[left]::checks::fails');
  expect(stdout).toContain('5 failed, 2 passed');
});

it('has a stub by which mypy rejects what is wrong, with the comments as text', async () => {
  const { stdout } = await run(python, ['-m', 'mypy', '--strict', '--cache-dir=/dev/null', 'typed.py'], { cwd });
  const marked = files['typed.py'].split('\n').flatMap((line, index) => (line.endsWith('# wrong') ? index + 1 : []));
  expect(
    [...new Set([...stdout.matchAll(/^typed\.py:(\d+): error/gm)].map(([, line]) => Number(line)))],
    stdout,
  ).toEqual(marked);
  const reading = `import ast, sys
for node in ast.walk(ast.parse(open(sys.argv[1]).read())):
    if getattr(node, "name", "") == "add": print(ast.get_docstring(node))`;
  expect(await runOk(PYTHON, ['-c', reading, 'pc/python/scl_studio/api.pyi'], { cwd })).toBe(
    `${/\/\*\* (Adds.*) \*\//.exec(files['plant.h'])[1]}\n`,
  );
});

it("spells the package's own names, and its version, as the package does", async () => {
  const own =
    'import scl_studio as s; print(*sorted(n for n in dir(s.Target) + ["types", "constants"] if n[0] != "_"))';
  const listed = 'from scl_studio.names import OF_TARGET; print(*OF_TARGET)';
  expect(await runOk(python, ['-c', own])).toBe(await runOk(python, ['-c', listed]));
  expect(readFileSync(join(PACKAGE, 'scl_studio/version.py'), 'utf8')).toContain(`"${version}"`);
});

it.each([
  ['missing', () => scratch(), 'There is no `scl` on the PATH.'],
  ['of another release', () => folderWithScl('echo 9.1.0'), "gives its version as '9.1.0'"],
])('says how to install an scl that is %s', async (_, folder, cause) => {
  const { stderr } = await run(python, ['-c', 'import scl_studio; scl_studio.connect("x.sidb")'], {
    env: { PATH: folder() },
  });
  expect(stderr).toContain(cause);
  expect(stderr).toContain('npm install --global');
});

it('leaves no scl behind when Python is killed', async () => {
  const { device } = await startTarget(program);
  const script = `import scl_studio, time
target = scl_studio.connect("pc/stride.sidb", "${device}", 600)
target.apply(lambda n: print(target._scl_session.child._process.pid, flush=True) or time.sleep(600), 1)`;
  const running = start(python, ['-c', script], { cwd, env });
  const [pid] = await running.printed(/^\d+(?=\n)/);
  await running.stop('SIGKILL');
  const isRunning = async () => /^[^Z]/.test((await run('ps', ['-ostat=', pid])).stdout);
  await vi.waitFor(async () => expect(await isRunning()).toBe(false), { timeout: 30_000 });
});

it('answers in order from a pipe, and goes on after what is malformed', async () => {
  const { device } = await startTarget(program);
  const request = (id: number, method: string, params: object) =>
    JSON.stringify({ jsonrpc: '2.0', id, method, params });
  const input = [
    '{"jsonrpc": ',
    'null',
    '{"jsonrpc": "2.0", "id": 1, "method": 5}',
    request(2, 'cal', {}),
    request(3, 'call', { name: 7 }),
    request(4, 'call', { name: 'add', args: { a: 1, b: 'x' } }),
    request(5, 'stand', { name: 'read_sensor', label: 'hot', rules: [{ answer: { return: 99 } }] }),
    `[${request(6, 'call', { name: 'regulate', args: { zone: 0 } })}]`,
    '{"jsonrpc": "2.0", "id": 7, "method": "call", "params": {"name": "next", "args": {"number": 9007199254740993}}}',
  ].join('\n');
  const { stdout, status } = await scl(['rpc', '--database=pc/stride.sidb', `--device=${device}`], { cwd, input });
  const answers = stdout
    .trim()
    .split('\n')
    .flatMap((line) => JSON.parse(line))
    .filter((each) => 'id' in each);
  const outcomes = answers.map(({ id, error, result }) => `${id} ${error?.code ?? result?.return}`);
  expect([status, ...outcomes.sort()]).toEqual([
    0,
    '1 -32600',
    '2 -32601',
    '3 -32602',
    '4 1',
    '5 undefined',
    '6 -1',
    '7 9007199254740994',
    'null -32600',
    'null -32700',
  ]);
});
