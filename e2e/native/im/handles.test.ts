import { expect, it } from 'vitest';
import type { OpaqueNode } from '../../../src/scl';
import { connected } from '../../support/connected';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost } from '../../support/make';

// A long is narrower on the board, so elements and members lie elsewhere than on the host.
const im = generate({ files: fixture('handles'), options: { target: 'cortex-m-gcc' } });
const firmware = buildServingFirmware(im.directory, ['-Wno-unknown-pragmas', 'sources/handles.c']);
const startBoard = async () => (await startFirmware(await firmware)).device;

it.each(['0', '1'])('a C host with STANDALONE=%s passes handles by name, and knows them again', async (STANDALONE) => {
  const { stdout, stderr } = await runHost(await im.make('host', ['main.c'], { STANDALONE }), await startBoard());
  expect(lines(stdout), stderr).toEqual(['10 12 99 22 30 42', '1 1 1 1']);
});

it('the host library takes and shows the same names, and only for their own type', async () => {
  const { target, value, failure } = await connected(im.database, await startBoard());
  for (const [bus, state] of Object.entries({ bus0: 10, bus2: 12, FIXED: 99, '&spares[0]': 20, '&spares[2]': 22 }))
    expect([await value('bus_state', { bus }), await value('bus_find', { state })]).toEqual([state, bus]);
  expect([await value('bus_state', { bus: '&spares' }), await value('reveal', { secret: '&secret' })]).toEqual([
    20, 42,
  ]);
  expect(await failure('uart_state', { uart: 'bus0' })).toBe(
    "'uart' takes a pointer to 'Uart', but 'bus0' is 'Bus'. Try &uart1.",
  );
  expect(await failure('bus_state', { bus: '&spares[3]' })).toBe(
    "'bus' cannot take element 3 of 'spares', which has 3.",
  );
  expect(await failure('uart_state', { uart: '&uart1[1]' })).toContain('which is no array');

  const { catalog } = target;
  const node = catalog.nodes[catalog.find('bus_state').parameters[0].node] as OpaqueNode;
  expect(catalog.objects.namesFor(node).join(' ')).toBe('bus0 bus2 FIXED &bus0_inst &spares[0] &spares[1] &spares[2]');
});

it('firmware that was built before an object was published is not sent an address for it', async () => {
  const files = fixture('handles', 'reporting');
  const newer = generate({
    files: { ...files, 'handles.h': `${files['handles.h']}#pragma scl_object(later, Uart)\n` },
    options: { target: 'cortex-m-gcc' },
  });
  const device = await startBoard();
  const { stdout } = await runHost(await newer.make('host', ['later.c', 'reporting.c']), device);
  expect(stdout).toContain("('uart' is an object that the target does not define, or was built without)");
  const { failure } = await connected(newer.database, device);
  expect(await failure('uart_state', { uart: '&later' })).toContain('The target was built without it.');
});
