/** The small libraries of e2e/native/suggest, with no pragma typed, on targets that differ from the host. */
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { buildServingFirmware, startFirmware } from '../../../support/firmware';
import { FIXTURES, fixture } from '../../../support/fixtures';
import { make, runHost, runPair } from '../../../support/make';
import { POWERPC } from '../../../support/powerpc';
import { runOk, scl, scratch } from '../../../support/run';

const NAMES = readdirSync(join(FIXTURES, 'patterns')).filter((name) => name !== 'varargs');

async function suggested(name: string, target: string) {
  const cwd = scratch(fixture(`patterns/${name}`));
  await scl(['suggest', `--target=${target}`, '--source=impl.c', 'api.h', '-o', 'api_scl.h'], { cwd });
  await scl(['build', `--target=${target}`, 'api_scl.h', '--output=im'], { cwd });
  await runOk('gcc', ['user.c', 'impl.c', '-o', 'direct'], { cwd });
  const im = join(cwd, 'im');
  return { im, host: await make(im, 'host', { SOURCES: '../user.c' }), direct: await runOk(join(cwd, 'direct')) };
}

describe.each(NAMES)('%s prints what it prints when linked directly', (name) => {
  it('on a Cortex-M4', async () => {
    const { im, host, direct } = await suggested(name, 'cortex-m-gcc');
    const board = await startFirmware(
      await buildServingFirmware(im, [
        '-Wno-unknown-pragmas',
        '../impl.c',
        '--specs=nosys.specs',
        '-Wl,--defsym=end=bss_end',
      ]),
    );
    const { stdout, stderr } = await runHost(host, board.device);
    await board.stop();
    expect(stdout, stderr).toBe(direct);
  });

  it('on PowerPC', async () => {
    const { im, host, direct } = await suggested(name, 'ppc32');
    expect(await runPair(['qemu-ppc', await make(im, 'target', { ...POWERPC, SOURCES: '../impl.c' })], host)).toBe(
      direct,
    );
  });
});
