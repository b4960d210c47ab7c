/** The fixture `devices`: an IM, and the two PC targets and the simulated board that one host program uses. */
import { buildServingFirmware, startFirmware } from './firmware';
import { fixture } from './fixtures';
import { generate } from './im';
import { startTarget } from './make';

const SOURCES = ['node.c', 'sense.c'];

export async function threeDevices() {
  const files = fixture('devices', 'reporting');
  const im = generate({ files, options: { target: 'cortex-m-gcc' }, im: { modes: { sense: 'PI' } } });
  const [target, firmware] = await Promise.all([
    im.make('target', SOURCES),
    buildServingFirmware(im.directory, [...SOURCES.map((name) => `sources/${name}`), '@strideIM.ldflags']),
  ]);
  const start = async () =>
    (await Promise.all([startTarget(target), startTarget(target), startFirmware(firmware)])).map(
      ({ device }) => device,
    );
  return { im, start };
}
