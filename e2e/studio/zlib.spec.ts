/** The main job, on a library that knows nothing of us: from its headers to calls through the IM. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { make, runPair, SANITIZED } from '../support/make';
import { runOk, scl, scratch } from '../support/run';
import { expect, type Studio, test } from './support/studio';

const HEADERS = ['/usr/include/zlib.h', '/usr/include/zconf.h'];

const PROGRAM = readFileSync(new URL('fixtures/zlib.c', import.meta.url), 'utf8');

async function qualifyBuffer(studio: Studio, direction: string, count: string) {
  await studio.page.keyboard.press('Alt+Q');
  await studio.check('Sized', direction);
  await studio.press('Next');
  await studio.browse('Size Field', count);
  await studio.wizard.getByRole('textbox', { name: 'Maximum Size' }).fill('1024');
  await studio.finish();
}

test("zlib's headers give an IM through which a program prints what it prints when linked to zlib", async ({
  studio,
  page,
}) => {
  await studio.openHeaders(HEADERS);
  await studio.setTarget('x86-64');
  for (const name of ['zlibVersion', 'crc32', 'compress2', 'uncompress']) {
    await studio.find(name);
    await page.keyboard.press('Alt+C');
    await expect(studio.row(name)).toHaveCount(2);
  }

  await studio.selectField('zlibVersion', 'ReturnValue');
  await page.keyboard.press('Alt+S');
  await studio.wizard.getByRole('textbox', { name: 'Maximum Size' }).fill('32');
  await studio.finish();
  await studio.selectField('crc32', 'buf');
  await qualifyBuffer(studio, 'IN', 'len');
  for (const name of ['compress2', 'uncompress']) {
    await studio.selectField(name, 'destLen');
    await page.keyboard.press('Alt+Q');
    await studio.check('INOUT');
    await studio.finish();
    await studio.row('dest').first().click();
    await qualifyBuffer(studio, 'OUT', '*destLen');
    await studio.row('source').first().click();
    await qualifyBuffer(studio, 'IN', 'sourceLen');
  }

  await studio.saved();
  await page.reload();
  await studio.compiled();
  await expect(studio.status).toContainText('0 errors, 0 warnings');
  const zip = await studio.downloadIm();

  const im = scratch({ ...unzipSync(zip), 'program.c': PROGRAM });
  const target = await make(im, 'target', { LDLIBS: '-lz' });
  const host = await make(im, 'host', { SOURCES: 'program.c' });
  await runOk('gcc', [...SANITIZED.split(' '), 'program.c', '-lz', '-o', 'direct'], { cwd: im });
  const direct = await runOk(join(im, 'direct'));
  expect(direct).toContain('uncompress 0 900 0');
  expect(await runPair(target, host)).toBe(direct);

  const cwd = scratch({ 'zlib.h': await studio.fileText('zlib.h'), 'zconf.h': readFileSync(HEADERS[1]) });
  const built = await scl(['build', '--target=x86-64', 'zlib.h', 'zconf.h', '--output=im.zip'], { cwd });
  expect(built).toMatchObject({ status: 0 });
  expect(readFileSync(join(cwd, 'im.zip')).equals(zip)).toBe(true);
});
