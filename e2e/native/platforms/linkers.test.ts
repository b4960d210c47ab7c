/** Interception at link time with other linkers than GNU's. */
import { expect, it } from 'vitest';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runOk } from '../../support/run';

const im = generate({ files: fixture('wrapped'), im: { modes: { adc_read: 'I' } } });
const SOURCES = ['alone.c', 'control.c', 'doubles.c', 'vendor.c'];

it('works with lld, and fails its link under LTO', async () => {
  const link = (CFLAGS: string) => im.make('target', SOURCES, { CC: 'clang', CFLAGS, LDFLAGS: '-fuse-ld=lld' });
  await runOk(await link('-O0'));
  await expect(link('-O1 -flto')).rejects.toThrow('cannot_intercept_under_LTO');
});

it("names its wrappers as Arm's linker wants them", async () => {
  const flags = '-c -D__ARMCC_VERSION=6180000 -DSTRIDE_ENABLED -Iruntime -Iinclude strideIM.c'.split(' ');
  await runOk('clang', flags, { cwd: im.directory });
  const symbols = await runOk('nm', ['strideIM.o'], { cwd: im.directory });
  expect(symbols).toMatch(/T \$Sub\$\$adc_read\n.*U \$Super\$\$adc_read\n/);
  expect(symbols).not.toMatch(/__wrap_|ldflags/);
});
